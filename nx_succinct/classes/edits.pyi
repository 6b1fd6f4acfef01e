from nx_succinct.bits.structure import Structure
from nx_succinct.columns.frozen import Frozen

class Edits(Structure):
    frozen: Frozen
    directed: bool
    changed: bool
    base: int
    size: int
    alive: int
    links: int
    next_link: int
