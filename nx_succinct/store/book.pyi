from nx_succinct.bits.structure import Structure
from nx_succinct.store.lists import Ids
from nx_succinct.store.topology import Topology

class CrossingError(ValueError): ...
class Book(Structure): ...

def bind(
    count: int, sources: Ids, targets: Ids, pages: Ids, page_count: int
) -> Topology: ...
