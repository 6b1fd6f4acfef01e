from collections.abc import Hashable, Iterator
from typing import Any

from nx_succinct.kernel.compiled import Graph
from nx_succinct.store.lists import Ids

class Neighborhoods:
    def __init__(self, graph: Graph) -> None: ...
    def boundary(
        self, inside: set[Any], outside: set[Any] | None
    ) -> Iterator[tuple[Any, Any]]: ...
    def common(self, u: Hashable, v: Hashable) -> tuple[list[Any], int]: ...
    def mixing(
        self, vertices: Ids, source_classes: Ids, target_classes: Ids
    ) -> list[tuple[int, int, int]]: ...

def is_bipartite(graph: Graph) -> bool: ...
