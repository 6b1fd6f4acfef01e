from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_succinct.kernel.compiled import Graph
from nx_succinct.store.lists import Ids

def by_hops(
    graph: Graph, sources: Ids, cutoff: float, queue: Ids, layers: Ids | None
) -> Ids: ...
def by_weight(
    graph: Graph,
    sources: Ids,
    cutoff: float,
    length_of: Callable[[Any, Any, list[int]], float],
) -> tuple[Ids, NDArray[np.float64]]: ...
