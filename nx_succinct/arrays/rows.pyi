from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from nx_succinct.kernel.compiled import Graph
from nx_succinct.store.lists import Ids

def degrees(graph: Graph, vertices: Ids, split: bool) -> NDArray[np.int64]: ...
def row_bounds(graph: Graph, vertices: Ids) -> NDArray[np.int64]: ...
def adjacent(graph: Graph, sources: Ids, targets: Ids) -> NDArray[np.int64]: ...

class Listed:
    def __init__(self, graph: Graph) -> None: ...
    def add(self, v: int) -> None: ...
    def firsts(
        self, vertices: Ids, counts: NDArray[np.int64], targets: Ids
    ) -> NDArray[np.bool_]: ...

class Rows:
    def __init__(
        self,
        graph: Graph,
        vertices: Ids,
        split: bool,
        of_edges: bool,
        numbered: bool,
        listed: Listed | None,
    ) -> None: ...
    def read(self) -> NDArray[np.int64]: ...
    def copy_to(
        self, starts: NDArray[np.int64], targets: Ids, edges: Ids | None
    ) -> None: ...

def row_parts(
    graph: Graph, v: int, split: bool, listed: Listed | None, most: int
) -> Iterator[tuple[Ids, Ids]]: ...
