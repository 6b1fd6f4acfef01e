import numpy as np
from numpy.typing import NDArray

from nx_succinct.kernel.graph import Graph

def edge_list(graph: Graph, once: bool) -> NDArray[np.uint32]: ...
