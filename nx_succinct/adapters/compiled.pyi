from collections.abc import Callable, Collection, Hashable
from typing import Any

from nx_succinct.dynamic.compiled import DynamicGraph, Handle
from nx_succinct.kernel.compiled import Graph

class Weights:
    def __init__(
        self, dynamic: DynamicGraph, key: Hashable, summed: bool, default: float = 1
    ) -> None: ...

class StoredGraph(Graph):
    def __init__(
        self,
        handle: Handle,
        directed: bool,
        out: int,
        into: int,
        weights: Weights | None,
    ) -> None: ...

class NodeMask:
    def __init__(self, graph: Graph, listed: Collection[Any], shows: bool) -> None: ...

class EdgeMask:
    def __init__(
        self,
        graph: Graph,
        listed: Collection[Any],
        shows: bool,
        memo: dict[str, Any],
        backwards: tuple[bool, bool],
    ) -> None: ...

class Subgraph(Graph):
    def __init__(
        self,
        inner: Graph,
        nodes: NodeMask | None,
        edges: EdgeMask | None,
    ) -> None: ...

class Pruned(Graph):
    def __init__(self, inner: Graph) -> None: ...
    def hide(self, node: Hashable) -> None: ...
    def cut(self, node: Hashable, successors: Collection[Any]) -> None: ...

class CallingGraph(Graph):
    def __init__(
        self,
        G: Any,
        rows: tuple[Callable[[Any], Any], Callable[[Any], Any]],
        weight: tuple[Any] | None = None,
        signed: bool = False,
    ) -> None: ...
