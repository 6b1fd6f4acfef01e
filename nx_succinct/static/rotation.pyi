from nx_succinct.bits.structure import Structure
from nx_succinct.store.lists import Lists
from nx_succinct.store.topology import Topology

class Rotation(Structure): ...

def encode_rotation(topology: Topology, lists: Lists) -> Rotation: ...
