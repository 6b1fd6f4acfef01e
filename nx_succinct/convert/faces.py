"""From the faces of a mesh."""

import numpy as np
from numpy.typing import NDArray

__all__ = ["next_corners"]


def next_corners(sizes: NDArray[np.int64]) -> NDArray[np.int64]:
    """For faces whose corners are listed end to end, the index of each corner's next."""
    stops = sizes.cumsum()
    following = np.arange(1, sizes.sum() + 1)
    following[stops - 1] = stops - sizes
    return following
