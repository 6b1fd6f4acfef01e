from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_succinct.kernel.compiled import Graph

class Entries:
    starts: NDArray[np.uint64]
    edges: NDArray[np.uint32]
    count: int
    def __init__(self, graph: Graph) -> None: ...
    def edge_dict(self, values: NDArray[np.float64]) -> dict[Any, float]: ...
