from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_succinct.classes.adjacency import Adjacency
from nx_succinct.dynamic.graph import DynamicGraph

def by_node(
    dynamic: DynamicGraph, values: NDArray[Any], whole_zeros: bool = False
) -> dict[Any, Any]: ...
def triangles(adjacency: Adjacency) -> tuple[NDArray[np.int64], NDArray[np.int64]]: ...
def cores(adjacency: Adjacency) -> NDArray[np.int64]: ...
