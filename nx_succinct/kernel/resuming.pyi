from collections.abc import Callable, Iterator
from typing import Any

from nx_succinct.kernel.graph import Graph

class Resumable(Iterator[Any]):
    def __init__(
        self, graph: Graph, items: Iterator[Any], usual: Callable[[], Iterator[Any]]
    ) -> None: ...
    def __next__(self) -> Any: ...
