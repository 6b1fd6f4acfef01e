"""The pool's budget, which is a setting of NetworkX's."""

import re
from numbers import Integral
from typing import Any, cast

from nx_succinct._info import get_info
from nx_succinct._networkx import watch_setting
from nx_succinct.pool.compiled import set_budget

__all__ = ["as_bytes", "follow_setting"]

UNITS = {"": 1, "k": 10**3, "m": 10**6, "g": 10**9}
MOST = 2**48
DEFAULT = cast(dict[str, int], get_info()["default_config"])["pool_bytes"]


def as_bytes(size: Any) -> int:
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
        f"pool_bytes must be a number of bytes from 0 on, or a size such as '64M', not {size!r}"
    )


def _follow(size: Any) -> int:
    set_budget(nbytes := as_bytes(size))
    return nbytes


def follow_setting() -> None:
    _follow(DEFAULT)  # in case NetworkX does not know of the backend
    watch_setting("pool_bytes", _follow)
