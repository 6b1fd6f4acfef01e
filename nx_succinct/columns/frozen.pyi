from nx_succinct.bits.eliasfano import EliasFano
from nx_succinct.bits.structure import Structure
from nx_succinct.columns.names import Names
from nx_succinct.columns.order import Order
from nx_succinct.columns.rotation import Rotation
from nx_succinct.columns.table import Table
from nx_succinct.store.topology import Topology

class Frozen(Structure):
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
