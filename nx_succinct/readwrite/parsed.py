"""What a reader is told, and what it finds."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nx_succinct.columns.choose import Values
from nx_succinct.columns.groups import Group
from nx_succinct.compression.arrays import Ends

__all__ = ["Parsed", "Settings", "numbered"]


class Settings(NamedTuple):
    """The arguments of `read` that concern the file."""

    first_node: int
    delimiter: str | None
    header: bool | Sequence[str] | None
    comments: str | None
    decimal: str | None
    nodetype: type | None
    source: str | int | None
    target: str | int | None


class Parsed(NamedTuple):
    nodes: Values
    ends: Ends
    directed: bool
    node_data: list[Group]
    edge_data: list[Group]
    symmetric: bool = False  # the format says that each edge goes both ways
    faces: tuple[NDArray[np.int64], NDArray[np.int64]] | None = None  # corners, sizes


def numbered(count: int, settings: Settings) -> Values:
    """The nodes of a format that knows them only by their position."""
    return Values(int, np.arange(count, dtype=np.int64) + settings.first_node)
