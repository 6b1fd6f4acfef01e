import numpy as np
from numpy.typing import NDArray

from nx_succinct.classes.adjacency import Adjacency
from nx_succinct.kernel.weights import Weights

class Matrix:
    def __init__(self, adjacency: Adjacency, weights: Weights) -> None: ...
    def times(
        self, vector: NDArray[np.float64], transposed: bool
    ) -> NDArray[np.float64]: ...
