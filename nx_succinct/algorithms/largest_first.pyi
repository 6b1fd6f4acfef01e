from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_succinct.kernel.compiled import Graph

class Coloring:
    colors: NDArray[np.uint32]
    def __init__(self, graph: Graph) -> None: ...
    def as_dict(self) -> dict[Any, int]: ...
