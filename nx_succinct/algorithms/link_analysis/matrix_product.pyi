import numpy as np
from numpy.typing import NDArray

from nx_succinct.kernel.compiled import Graph

class Matrix:
    of_numpy: bool
    def __init__(self, graph: Graph) -> None: ...
    def times(
        self, vector: NDArray[np.float64], transposed: bool
    ) -> NDArray[np.float64]: ...
