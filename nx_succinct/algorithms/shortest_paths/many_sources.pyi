from collections.abc import Hashable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_succinct.kernel.compiled import Graph

class KeptRows:
    nbytes: int
    def __init__(
        self, graph: Graph, side: int, ordered: bool, lasting: bool = False
    ) -> None: ...
    def abandon(self) -> None: ...

class Searcher:
    def __init__(
        self, graph: Graph, side: bool, ordered: bool, rows: KeptRows | None = None
    ) -> None: ...
    def total(self, sources: list[int]) -> Any: ...
    def harmonic(
        self, sources: list[int], among: NDArray[np.uint8] | None
    ) -> tuple[NDArray[np.float64], NDArray[np.uint8]]: ...
    def lengths_from(self, source: int) -> list[NDArray[Any]]: ...
    def summary(self, source: int) -> tuple[int, Any, Any]: ...
    def betweenness(
        self,
        sources: list[int],
        endpoints: bool,
        starts: NDArray[np.uint64] | None = None,
        edges: NDArray[np.uint32] | None = None,
    ) -> NDArray[np.float64]: ...

def to_dict(
    names: list[Any],
    source: Hashable,
    vertices: NDArray[Any],
    distances: NDArray[Any],
    kinds: NDArray[Any],
) -> dict[Any, Any]: ...
