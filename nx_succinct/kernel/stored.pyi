from nx_succinct.dynamic.handle import Handle
from nx_succinct.kernel.graph import Graph
from nx_succinct.kernel.weights import Weights

class StoredGraph(Graph):
    def __init__(
        self,
        handle: Handle,
        directed: bool,
        out: int,
        into: int,
        weights: Weights | None,
    ) -> None: ...
