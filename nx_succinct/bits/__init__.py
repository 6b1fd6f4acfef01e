"""Bit streams, packed integers, rank and select, prefix codes. Knows no graphs."""

from nx_succinct import _reserve  # noqa: F401
from nx_succinct._tags import alias_old_modules

alias_old_modules(__name__)
