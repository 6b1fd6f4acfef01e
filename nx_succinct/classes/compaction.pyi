from typing import Any

from nx_succinct.dynamic.graph import DynamicGraph
from nx_succinct.dynamic.handle import Handle

def compact(
    handle: Handle, optimize: str | None = None, keep_edges: bool = True
) -> int: ...
def start_over(handle: Handle, dynamic: DynamicGraph) -> None: ...
def hand_over(
    handle: Handle, empty: DynamicGraph, dicts: tuple[dict[Any, Any], ...]
) -> None: ...
