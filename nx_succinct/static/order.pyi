from nx_succinct.bits.structure import Structure
from nx_succinct.static.names import Names
from nx_succinct.store.lists import Lists
from nx_succinct.store.topology import Topology

class Order(Structure): ...

def encode_order(topology: Topology, names: Names, lists: Lists) -> Order: ...
