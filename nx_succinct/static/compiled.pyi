from collections.abc import Hashable
from typing import Any

from numpy.typing import NDArray

from nx_succinct.bits.compiled import EliasFano, PackedInts, Permutation, Structure
from nx_succinct.columns.compiled import Column, Table
from nx_succinct.store.compiled import Topology
from nx_succinct.store.lists import Ids, Lists

MOST_PLACES: int

class Keys(Column):
    def position(self, name: Hashable) -> int: ...

class IntegerKeys(Keys): ...

class HashedKeys(Keys):
    def index(self) -> int: ...

class Names(Structure):
    count: int
    keys: Keys
    ranks: Permutation | None
    sequence: PackedInts | None
    positions: PackedInts | None
    named_by_rank: bool
    own: bool
    integral: bool
    def find_integers(self, numbers: NDArray[Any]) -> Ids: ...
    def objects(self, ids: Ids) -> NDArray[Any]: ...
    def integers(self, ids: Ids) -> NDArray[Any]: ...
    def unpack(self) -> tuple[type, NDArray[Any]]: ...

class Order(Structure): ...

def encode_order(topology: Topology, names: Names, lists: Lists) -> Order: ...

class Rotation(Structure): ...

def encode_rotation(topology: Topology, lists: Lists) -> Rotation: ...

class StaticGraph(Structure):
    topology: Topology
    names: Names
    out_order: Order | None
    in_order: Order | None
    parallel: EliasFano | None
    edge_keys: Table | None
    rotation: Rotation | None
    multigraph: bool
    optimize: str
    edges: int
    def edge_ends(self, most: int) -> tuple[Ids, Ids]: ...
