from typing import Any

from nx_succinct.dynamic.graph import DynamicGraph

def adopt(dynamic: DynamicGraph, G: Any) -> None: ...
