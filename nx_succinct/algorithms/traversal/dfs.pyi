from collections.abc import Hashable, Iterator
from typing import Any

from nx_succinct.kernel.compiled import Graph

def orders(
    graph: Graph, report: str, source: Hashable | None, deepest: int
) -> Iterator[Any]: ...
