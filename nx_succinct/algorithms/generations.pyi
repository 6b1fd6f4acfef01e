from collections.abc import Generator
from typing import Any

from nx_succinct.classes.adjacency import Adjacency

def generations(
    adjacency: Adjacency, cycle: Exception
) -> Generator[list[Any], None, int | None]: ...
