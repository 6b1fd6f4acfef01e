from collections.abc import Callable, Collection, Hashable, Iterable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_succinct.dynamic.compiled import Handle
from nx_succinct.store.lists import Ids

class Unsupported(Exception): ...

class Graph:
    size: int
    count: int
    directed: bool
    multigraph: bool
    consistent: bool
    lists_aliases: bool
    links: int
    spent: int
    unit: bool
    never_negative: bool
    calls: bool
    handle: Handle
    def __contains__(self, node: object) -> bool: ...
    def whole(self) -> Graph: ...
    def vertices_of(self, nodes: Iterable[Hashable]) -> list[int]: ...
    def find_all(self, nodes: NDArray[Any]) -> Ids: ...
    def vertices(self) -> NDArray[np.uint32]: ...
    def slots(self, vertices: NDArray[np.uint32]) -> NDArray[np.uint32]: ...
    def nodes(self) -> list[Any]: ...
    def names_by_vertex(self) -> list[Any]: ...
    def typed_dict(
        self,
        nodes: Collection[Any],
        values: NDArray[np.float64],
        kinds: NDArray[np.uint8],
    ) -> dict[Any, Any]: ...
    def node_dict(
        self, values: NDArray[Any], whole_zeros: bool = False
    ) -> dict[Any, Any]: ...

class Resumable(Iterator[Any]):
    def __init__(
        self, graph: Graph, items: Iterator[Any], usual: Callable[[], Iterator[Any]]
    ) -> None: ...
    def __next__(self) -> Any: ...

def edge_list(
    graph: Graph, vertices: Ids, once: bool
) -> tuple[tuple[Ids, Ids], Ids, list[Any] | None]: ...
def recorded(function: Any) -> Any: ...
