import numpy as np
from numpy.typing import NDArray

from nx_succinct.kernel.compiled import Graph

def core_numbers(graph: Graph) -> NDArray[np.int64]: ...
