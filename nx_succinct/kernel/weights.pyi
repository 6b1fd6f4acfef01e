from collections.abc import Hashable

from nx_succinct.dynamic.graph import DynamicGraph

class Weights:
    def __init__(self, dynamic: DynamicGraph, key: Hashable, summed: bool) -> None: ...
