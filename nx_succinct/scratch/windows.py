"""Writing at random places, which scratch files must be spared.

The system would write each page out again and again. So a pass writes to a *window* in
memory, and reads all of its input once for each window.
"""

import math
import sys
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from nx_succinct.scratch.allocator import resident_zeros
from nx_succinct.scratch.passes import steps
from nx_succinct.scratch.workspace import current

__all__ = ["IN_MEMORY", "lookup_table", "scatter", "window_bytes"]

IN_MEMORY = sys.maxsize  # the window when there are no scratch files
AT_ONCE = 1 << 16  # items, whose working arrays fit the processor's cache


def window_bytes() -> int:
    space = current.get()
    return (space and space.window) or IN_MEMORY


def lookup_table(count: int, dtype: DTypeLike) -> NDArray[Any]:
    """Zeros for a pass that has to have them all at hand: in memory, if they nearly fit."""
    window = window_bytes()
    if window < IN_MEMORY and 2 * count * np.dtype(dtype).itemsize <= 3 * window:
        return resident_zeros(count, dtype)
    return np.zeros(count, dtype)


def scatter(out: NDArray[Any], items: NDArray[Any], values: Any) -> None:
    """``out[items] = values``, for one value or an array of them. No item is negative."""
    window = window_bytes()
    if window == IN_MEMORY or len(items) < AT_ONCE:
        out[items] = values
        return
    size = math.ceil(len(out) / math.ceil(out.nbytes / window or 1))
    values = np.broadcast_to(values, (len(items), *out.shape[1:]))
    for low in range(0, len(out), size):
        part = resident_zeros(out[low : low + size].shape, out.dtype)
        part[:] = out[low : low + size]
        for first, stop in steps(len(items), AT_ONCE):
            places, run = items[first:stop].astype(np.intp) - low, values[first:stop]
            if size < len(out):
                inside = np.flatnonzero((places >= 0) & (places < size))
                places, run = places[inside], run[inside]
            part[places] = run
        for first, stop in steps(len(part)):
            out[low + first : low + stop] = part[first:stop]
        del part
