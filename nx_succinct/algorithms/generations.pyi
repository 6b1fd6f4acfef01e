from collections.abc import Iterator
from typing import Any

from nx_succinct.kernel.compiled import Graph

def generations(graph: Graph, cycle: Exception) -> Iterator[list[Any]]: ...
