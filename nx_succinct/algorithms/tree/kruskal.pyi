from typing import Any

from numpy.typing import NDArray

from nx_succinct.classes.adjacency import Adjacency
from nx_succinct.kernel.weights import Weights
from nx_succinct.store.lists import Ids

def spanning_forest(
    adjacency: Adjacency, weights: Weights, positions: Ids
) -> NDArray[Any]: ...
