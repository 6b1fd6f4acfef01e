from nx_succinct.bits.packed import PackedInts
from nx_succinct.bits.structure import Structure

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
