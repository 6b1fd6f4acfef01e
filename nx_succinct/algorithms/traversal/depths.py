"""NetworkX's limits on a search, as a number of edges."""

import math
from numbers import Real
from typing import Any

__all__ = ["ANY_DEPTH", "depth_for", "is_depth"]

ANY_DEPTH = 1 << 32


def is_depth(limit: Any) -> bool:
    return limit is None or isinstance(limit, int | Real)


def depth_for(cutoff: Any) -> int:
    """The depth that NetworkX's ``while cutoff > level`` reaches."""
    if cutoff is None:
        return ANY_DEPTH
    if not cutoff > 0:
        return 0
    return ANY_DEPTH if cutoff >= ANY_DEPTH else math.ceil(cutoff)
