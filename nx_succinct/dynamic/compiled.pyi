from collections.abc import Callable, Hashable, Iterator
from typing import Any

from nx_succinct.bits.compiled import Structure
from nx_succinct.columns.choose import Values
from nx_succinct.columns.compiled import Buffer
from nx_succinct.columns.groups import Group
from nx_succinct.records.compiled import Records
from nx_succinct.static.compiled import Names, StaticGraph
from nx_succinct.store.lists import Ids, Lists

class Edits(Structure):
    static: StaticGraph
    directed: bool
    changed: bool
    base: int
    size: int
    alive: int
    links: int
    next_link: int

class ParallelEdges:
    count: int

class AddedNames(Buffer):
    def values(self) -> Values: ...

class DynamicGraph(Structure):
    static: StaticGraph
    edits: Edits
    nodes: Records
    edges: Records
    parallel_edges: ParallelEdges | None
    rotation: object | None
    added_names: AddedNames | None
    mostly_added: bool
    swapped: bool
    edit_bytes: int
    cache_bytes: int
    edge_count: int
    def vertex_of_node(self, node: Hashable) -> int: ...
    def node_of(self, v: int) -> Any: ...
    def dicts_in_use(self) -> dict[int, dict[Any, Any]]: ...
    def ragged(self) -> bool: ...
    def estimated_bytes(self) -> int: ...
    def position_of(self, node: Hashable) -> int: ...

class Handle:
    def tell_of_change(self, listener: Any, additions: bool = True) -> None: ...
    dynamic: DynamicGraph
    version: int
    indexes: dict[Any, Any]
    origin: Any
    graph: Any
    dicts: tuple[dict[Any, Any], ...] | None
    def expand(self, cause: str) -> int: ...
    def __init__(self, dynamic: DynamicGraph) -> None: ...

def on_expand(function: Callable[[Handle, str], None]) -> None: ...
def list_vertices(dynamic: DynamicGraph) -> tuple[Ids, Ids]: ...
def list_sides(edits: Edits) -> list[Lists]: ...
def list_links(edits: Edits, rows: Lists) -> list[Ids]: ...
def list_edges(
    parallel_edges: ParallelEdges, links: Ids
) -> tuple[Ids, Ids, tuple[Group, ...]]: ...
def list_rotations(dynamic: DynamicGraph) -> Lists: ...
def long_rows(edits: Edits, longest: int) -> list[int]: ...
def copy_dynamic(dynamic: DynamicGraph, names: Names | None = None) -> DynamicGraph: ...

class OneWayError(KeyError):
    half_edge: tuple[Any, Any]

def face_of(dynamic: DynamicGraph, u: Hashable, v: Hashable) -> list[Any]: ...
def all_faces(handle: Handle) -> Iterator[list[Any]]: ...
def count_faces(dynamic: DynamicGraph) -> tuple[int, int]: ...
def number_faces(dynamic: DynamicGraph) -> tuple[int, Ids]: ...
