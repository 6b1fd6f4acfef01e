from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_succinct.kernel.compiled import Graph

def spanning_forest(graph: Graph, vertices: NDArray[np.uint32]) -> NDArray[Any]: ...
