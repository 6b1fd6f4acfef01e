"""A succinct graph's nodes and edges in order, as arrays, with the numbers of their records."""

from typing import Any, NamedTuple

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from nx_succinct._memory import release
from nx_succinct.classes.opening import whole_graph
from nx_succinct.columns.choose import Values, from_list
from nx_succinct.compression.arrays import Ends, Ids
from nx_succinct.dynamic.compiled import DynamicGraph
from nx_succinct.dynamic.rebuild import names_of
from nx_succinct.kernel.compiled import Graph, edge_list

__all__ = ["Inventory", "inventory_of", "is_standard", "list_nodes"]

FEW_NAMES = 3000  # making each takes less than unpacking them all


class Inventory(NamedTuple):
    dynamic: DynamicGraph  # has the records
    nodes: list[Any] | Values
    slots: Ids
    ends: Ends  # places among the nodes
    edges: Ids
    keys: list[Any] | None

    def names(self) -> list[Any]:
        return self.nodes if isinstance(self.nodes, list) else self.nodes.tolist()

    def typed_names(self) -> Values:
        return from_list(self.nodes) if isinstance(self.nodes, list) else self.nodes

    def reversed(self) -> "Inventory":
        return self._replace(ends=self.ends[::-1])

    def having(self, kept: NDArray[np.bool_]) -> "Inventory":
        """With only some of the edges."""
        return self._replace(
            ends=(self.ends[0][kept], self.ends[1][kept]),
            edges=self.edges[kept],
            keys=self.keys and [self.keys[j] for j in np.flatnonzero(kept).tolist()],
        )

    def has_opposite(self) -> NDArray[np.bool_]:
        """For each edge, whether there is one the other way."""
        sources, targets = (ends.astype(np.int64) for ends in self.ends)
        pairs, opposites = np.sort(sources << 32 | targets), targets << 32 | sources
        return pairs[np.searchsorted(pairs[:-1], opposites)] == opposites


def is_standard(kind: Any) -> bool:
    """Whether a class is one of our four. A subclass may do anything as edges are added."""
    return "_plain" in vars(kind) and not kind._embedded


def inventory_of(G: nx.Graph, both_ways: bool = False) -> Inventory | None:
    """None unless it is of a standard class and a kernel can read it."""
    graph = whole_graph(G) if is_standard(type(G)) else None
    if graph is None or graph.handle.dynamic.rotation is not None:
        return None
    release(3 * graph.count)
    vertices, once = graph.vertices(), not (graph.directed or both_ways)
    ends, edges, keys = edge_list(graph, vertices, once)
    nodes, slots = list_nodes(graph, vertices)
    return Inventory(graph.handle.dynamic, nodes, slots, ends, edges, keys)


def list_nodes(graph: Graph, vertices: Ids) -> tuple[list[Any] | Values, Ids]:
    """The names and the slots."""
    dynamic, slots = graph.handle.dynamic, graph.slots(vertices)
    if graph.lists_aliases or graph.count <= max(FEW_NAMES, dynamic.edits.size // 8):
        return graph.nodes(), slots
    return names_of(dynamic, slots), slots
