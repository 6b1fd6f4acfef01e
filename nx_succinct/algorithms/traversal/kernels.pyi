from collections.abc import Generator, Hashable
from typing import Any

from nx_succinct.classes.adjacency import Adjacency

def edges(
    adjacency: Adjacency, source: Hashable, depth: int
) -> Generator[tuple[Any, Any], None, int | None]: ...
def layers(
    adjacency: Adjacency, sources: list[Any]
) -> Generator[list[Any], None, tuple[list[Any], set[Any]] | None]: ...
def layer_at(adjacency: Adjacency, source: Hashable, depth: int) -> list[Any]: ...
