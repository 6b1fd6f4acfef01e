from collections.abc import Iterator
from typing import Any

from nx_succinct.kernel.compiled import Graph

def components(graph: Graph) -> Iterator[set[Any]]: ...
def count(graph: Graph) -> int: ...
