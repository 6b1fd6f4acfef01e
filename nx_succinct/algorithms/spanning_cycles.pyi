from collections.abc import Hashable, Iterator
from typing import Any

from nx_succinct.kernel.compiled import Graph

def basis(graph: Graph, root: Hashable | None) -> list[list[Any]]: ...
def chains(graph: Graph, root: Hashable | None) -> Iterator[list[tuple[Any, Any]]]: ...
