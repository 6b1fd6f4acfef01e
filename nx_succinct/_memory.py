"""Give freed memory back to the system."""

import ctypes
from contextlib import suppress
from functools import cache
from typing import Any

__all__ = ["release"]

WORTH_RELEASING = 200_000  # edges


@cache
def _trim() -> Any:
    with suppress(OSError, TypeError):
        return getattr(ctypes.CDLL(None), "malloc_trim", None)
    return None


def release(edges: int) -> None:
    """glibc keeps freed blocks of up to 32 MiB, which would dwarf the compressed graph."""
    if edges >= WORTH_RELEASING and (trim := _trim()):
        trim(0)
