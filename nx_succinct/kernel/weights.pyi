from collections.abc import Hashable

from nx_succinct.dynamic.graph import DynamicGraph

class Unsupported(Exception): ...

class Weights:
    unit: bool
    packed: bool
    positive: bool
    def __init__(
        self,
        dynamic: DynamicGraph,
        key: Hashable,
        summed: bool = False,
    ) -> None: ...
