from collections.abc import Callable
from typing import Any

from nx_succinct.dynamic.graph import DynamicGraph

class Handle:
    dynamic: DynamicGraph
    version: int
    indexes: dict[Any, Any]
    origin: Any
    graph: Any
    dicts: tuple[dict[Any, Any], ...] | None
    def expand(self, cause: str) -> int: ...
    def __init__(self, dynamic: DynamicGraph) -> None: ...

def on_expand(function: Callable[[Handle, str], None]) -> None: ...
