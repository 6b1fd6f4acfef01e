"""Give freed memory back to the system."""

import ctypes
import mmap
import time
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from nx_succinct._interrupts import ignoring, is_interrupt

__all__ = ["mapped_zeros", "release"]

WORTH_RELEASING = 200_000  # edges
WORTH_TRYING = 4000
WORTH_MAPPING = 1 << 16  # bytes

_rested = 0.0  # when


@cache
def _trim() -> Any:
    with ignoring(OSError, TypeError):
        return getattr(ctypes.CDLL(None), "malloc_trim", None)
    return None


def release(edges: int) -> None:
    """glibc keeps freed blocks of up to 32 MiB, which would dwarf the compressed graph.

    After work on a small graph they are given back only now and then, so that it takes a
    small share of the time.
    """
    global _rested
    start = time.monotonic()
    if edges >= (WORTH_TRYING if start > _rested else WORTH_RELEASING) and (
        trim := _trim()
    ):
        trim(0)
        _rested = start + 30 * (time.monotonic() - start)


def mapped_zeros(count: int, dtype: DTypeLike = np.float64) -> NDArray[Any]:
    """An array for a worker thread, whose freed memory not even `release` would get back."""
    nbytes = count * np.dtype(dtype).itemsize
    if nbytes < WORTH_MAPPING:
        return np.zeros(count, dtype)
    try:
        return np.frombuffer(mmap.mmap(-1, nbytes, access=mmap.ACCESS_COPY), dtype)
    except OSError as error:
        if is_interrupt(error):
            raise
        raise MemoryError(f"there is no room for {nbytes:,} bytes") from error
