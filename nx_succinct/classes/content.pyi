from collections.abc import Hashable
from typing import Any

from nx_succinct.bits.structure import Structure
from nx_succinct.classes.bundles import Bundles
from nx_succinct.classes.edits import Edits
from nx_succinct.classes.records import Records
from nx_succinct.columns.frozen import Frozen

class Content(Structure):
    frozen: Frozen
    edits: Edits
    nodes: Records
    edges: Records
    bundles: Bundles | None
    turns: object | None
    added_names: list[Hashable] | None
    swapped: bool
    edit_bytes: int
    cache_bytes: int
    edge_count: int
    def vertex_of_node(self, node: Hashable) -> int: ...
    def node_of(self, v: int) -> Any: ...
    def dicts_in_use(self) -> dict[int, dict[Any, Any]]: ...
    def weight(self) -> int: ...
    def position_of(self, node: Hashable) -> int: ...

class Core:
    content: Content
    version: int
    indexes: dict[Any, Any]
    origin: Any
    graph: Any
    dicts: tuple[dict[Any, Any], ...] | None
    def expand(self, cause: str) -> int: ...
    def __init__(self, content: Content) -> None: ...
