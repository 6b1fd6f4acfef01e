from collections.abc import Hashable
from typing import Any

from nx_succinct.classes.adjacency import Adjacency

def lengths(adjacency: Adjacency, source: Hashable, depth: int) -> dict[Any, int]: ...
def paths(
    adjacency: Adjacency, source: Hashable, depth: int, backwards: bool
) -> dict[Any, list[Any]]: ...
def between(
    out: Adjacency, into: Adjacency, source: Hashable, target: Hashable, most: int
) -> list[Any] | None: ...
