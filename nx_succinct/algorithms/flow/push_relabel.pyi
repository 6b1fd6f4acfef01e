from collections.abc import Hashable
from typing import Any

from nx_succinct.kernel.compiled import Graph

class Preflow:
    def __init__(
        self, graph: Graph, source: Hashable, sink: Hashable, for_a_cut: bool
    ) -> None: ...
    def value(self) -> Any: ...
    def near_side(self, sink: Hashable, over_overfull: bool) -> list[Any]: ...
