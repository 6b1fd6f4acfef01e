from collections.abc import Generator
from typing import Any

from nx_succinct.classes.adjacency import Adjacency

def strong_components(
    adjacency: Adjacency,
) -> Generator[set[Any], None, int | None]: ...
def articulation_points(adjacency: Adjacency) -> Generator[Any, None, int | None]: ...
def bridges(adjacency: Adjacency) -> Generator[tuple[Any, Any], None, int | None]: ...
