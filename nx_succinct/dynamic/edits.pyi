from nx_succinct.bits.structure import Structure
from nx_succinct.static.graph import StaticGraph

class Edits(Structure):
    static: StaticGraph
    directed: bool
    changed: bool
    base: int
    size: int
    alive: int
    links: int
    next_link: int
