from nx_succinct.bits.eliasfano import EliasFano
from nx_succinct.bits.structure import Structure
from nx_succinct.columns.table import Table
from nx_succinct.static.names import Names
from nx_succinct.static.order import Order
from nx_succinct.static.rotation import Rotation
from nx_succinct.store.topology import Topology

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
