from collections.abc import Hashable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_succinct.kernel.compiled import Graph

class Searcher:
    def __init__(self, graph: Graph, side: bool, ordered: bool) -> None: ...
    def lengths_from(self, source: int) -> list[NDArray[Any]]: ...
    def summary(self, source: int) -> tuple[int, Any, Any]: ...
    def betweenness(
        self, sources: list[int], endpoints: bool
    ) -> NDArray[np.float64]: ...

def to_dict(
    names: list[Any],
    source: Hashable,
    vertices: NDArray[Any],
    distances: NDArray[Any],
    kinds: NDArray[Any],
) -> dict[Any, Any]: ...
