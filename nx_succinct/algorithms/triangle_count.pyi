import numpy as np
from numpy.typing import NDArray

from nx_succinct.kernel.compiled import Graph

def count_triangles(graph: Graph) -> list[NDArray[np.int64]]: ...
def count_transitive(graph: Graph) -> tuple[int, int]: ...
