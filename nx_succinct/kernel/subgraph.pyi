from nx_succinct.kernel.graph import Graph
from nx_succinct.kernel.masks import EdgeMask, NodeMask

class Subgraph(Graph):
    def __init__(
        self,
        inner: Graph,
        nodes: NodeMask | None,
        edges: EdgeMask | None,
        backwards: tuple[bool, bool],
    ) -> None: ...
