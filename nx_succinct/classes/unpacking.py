"""Unpacking as Python does it, whose errors Cython words otherwise."""

from typing import Any

__all__ = ["two"]


def two(items: Any) -> tuple[Any, Any]:
    first, second = items
    return first, second
