"""Our settings of sizes, in NetworkX's configuration."""

import re
from collections.abc import Callable
from numbers import Integral
from typing import Any, cast

from nx_succinct._info import get_info
from nx_succinct._networkx import watch_setting

__all__ = ["ByteSetting", "as_bytes"]

UNITS = {"": 1, "k": 10**3, "m": 10**6, "g": 10**9}
MOST = 2**48
DEFAULTS = cast(dict[str, int], get_info()["default_config"])


def as_bytes(size: Any, name: str = "a size") -> int:
    """Of a number, or of text such as "64M" or "1.5 GB"."""
    if isinstance(size, str):
        if found := re.fullmatch(r"(\d+(?:\.\d+)?) ?([kmg]?)b?", size.strip().lower()):
            return min(int(min(float(found[1]), MOST) * UNITS[found[2]]), MOST)
    elif (
        isinstance(size, Integral | float)
        and type(size) is not bool
        and float(size) >= 0
    ):
        return int(min(float(size), MOST))
    raise ValueError(
        f"{name} must be a number of bytes from 0 on, or a size such as '64M', not {size!r}"
    )


class ByteSetting:
    """Keeps a setting's `value` at hand, and has a function `follow` it."""

    def __init__(self, name: str, follow: Callable[[int], object] = int) -> None:
        self._name, self._follow = name, follow
        self._set(DEFAULTS[name])  # in case NetworkX does not know of the backend
        watch_setting(name, self._set)

    def _set(self, size: Any) -> int:
        nbytes = as_bytes(size, self._name)
        self._follow(nbytes)
        self.value = nbytes
        return nbytes
