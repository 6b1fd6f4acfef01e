from collections.abc import Generator, Hashable, Iterator
from typing import Any

from nx_succinct.classes.adjacency import Adjacency

def components(
    adjacency: Adjacency,
) -> Generator[set[Any], None, tuple[Iterator[Any], set[Any]] | None]: ...
def component(adjacency: Adjacency, node: Hashable) -> set[Any]: ...
def count(adjacency: Adjacency) -> int: ...
