import numpy as np
from numpy.typing import NDArray

from nx_succinct.store.lists import Ids, Lists
from nx_succinct.store.topology import Pieces

def sorted_skeleton(
    out: Lists, into: Lists | None
) -> tuple[Lists, NDArray[np.uint8] | None]: ...
def encode(
    rows: Lists, arcs: NDArray[np.uint8] | None, starts: Ids
) -> tuple[Pieces, Ids, int]: ...
