from collections.abc import Iterable, Iterator
from typing import Any

from nx_succinct.kernel.compiled import Graph

def generations(graph: Graph, cycle: Exception) -> Iterator[list[Any]]: ...
def longest_path(graph: Graph, nodes: Iterable[Any]) -> list[Any]: ...
