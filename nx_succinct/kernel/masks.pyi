from collections.abc import Collection
from typing import Any

from nx_succinct.kernel.graph import Graph

class NodeMask:
    def __init__(self, graph: Graph, listed: Collection[Any], shows: bool) -> None: ...

class EdgeMask:
    def __init__(
        self, graph: Graph, listed: Collection[Any], shows: bool, memo: dict[str, Any]
    ) -> None: ...
