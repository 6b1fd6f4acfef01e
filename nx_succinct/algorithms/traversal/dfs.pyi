from collections.abc import Generator, Hashable
from typing import Any

from nx_succinct.classes.adjacency import Adjacency

def orders(
    adjacency: Adjacency, report: str, source: Hashable | None, deepest: int
) -> Generator[Any, None, int | None]: ...
