from collections.abc import Hashable
from typing import Any

from nx_succinct.bits.structure import Structure
from nx_succinct.dynamic.edits import Edits
from nx_succinct.dynamic.parallel_edges import ParallelEdges
from nx_succinct.records.records import Records
from nx_succinct.static.graph import StaticGraph

class DynamicGraph(Structure):
    static: StaticGraph
    edits: Edits
    nodes: Records
    edges: Records
    parallel_edges: ParallelEdges | None
    rotation: object | None
    added_names: list[Hashable] | None
    swapped: bool
    edit_bytes: int
    cache_bytes: int
    edge_count: int
    def vertex_of_node(self, node: Hashable) -> int: ...
    def node_of(self, v: int) -> Any: ...
    def dicts_in_use(self) -> dict[int, dict[Any, Any]]: ...
    def estimated_bytes(self) -> int: ...
    def position_of(self, node: Hashable) -> int: ...
