import numpy as np
from numpy.typing import NDArray

from nx_succinct.bits.compiled import EliasFano, PackedInts, Structure
from nx_succinct.store.lists import Ids, Lists

MOST_VERTICES: int
MOST_LINKS: int

class Pieces(Structure):
    starts: PackedInts
    count: int

class Hubs(Structure): ...

class Topology(Structure):
    size: int
    hubs: int
    links: int
    loops: int
    directed: bool
    mutual: bool
    pieces: Pieces

class CrossingError(ValueError): ...
class Book(Structure): ...

def bind(
    count: int, sources: Ids, targets: Ids, pages: Ids, page_count: int
) -> Topology: ...

class Level:
    sizes: Ids
    def __init__(
        self, lists: Lists, sizes: Ids, weights: Ids | None = None
    ) -> None: ...
    def contract(self, clusters: Ids, count: int) -> Level: ...

def partition(
    graph: Level, capacity: int, passes: int, cycles: int
) -> tuple[Ids, int]: ...
def group(sizes: Ids, capacity: int) -> Ids: ...
def lay_out(lists: Lists, pieces: Ids, starts: Ids, rotations: bool) -> Ids: ...
def sorted_skeleton(
    out: Lists, into: Lists | None
) -> tuple[Lists, NDArray[np.uint8] | None]: ...
def encode(
    rows: Lists, arcs: NDArray[np.uint8] | None, starts: Ids
) -> tuple[Pieces, Ids, int]: ...
def encode_hubs(
    lists: Lists, hubs: int, first_links: EliasFano | None = None
) -> Hubs | None: ...
def first_links_of(lists: Lists) -> EliasFano: ...
def no_pieces(count: int, directed: bool) -> Pieces: ...
