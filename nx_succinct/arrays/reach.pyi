from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_succinct.kernel.compiled import Graph
from nx_succinct.store.lists import Ids

LengthOf = Callable[[Any, Any, list[int]], float]

class Survey:
    def __init__(
        self, graph: Graph, length_of: LengthOf, cutoff: float, side: int
    ) -> None: ...
    def distances(self, source: int, targets: Ids) -> NDArray[np.float64]: ...
    def sums(
        self, sources: Ids, values: NDArray[np.float64]
    ) -> NDArray[np.float64]: ...

def nearest_places(
    graph: Graph, places: Ids, k: int, cutoff: float, length_of: LengthOf
) -> tuple[NDArray[np.float64], NDArray[np.int64]]: ...
def by_hops(
    graph: Graph, sources: Ids, cutoff: float, queue: Ids, layers: Ids | None
) -> Ids: ...
def by_weight(
    graph: Graph,
    sources: Ids,
    cutoff: float,
    length_of: LengthOf,
) -> tuple[Ids, NDArray[np.float64]]: ...
