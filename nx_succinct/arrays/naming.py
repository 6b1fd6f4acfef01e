"""Between arrays of nodes and arrays of vertices."""

import math
from collections.abc import Iterable
from functools import cached_property
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from nx_succinct.arrays import order
from nx_succinct.arrays.arguments import as_nodes
from nx_succinct.arrays.opening import Opened
from nx_succinct.columns.choose import Values
from nx_succinct.columns.compiled import object_array
from nx_succinct.compression.arrays import Ids
from nx_succinct.kernel.compiled import Graph

__all__ = ["Naming", "given_nodes", "is_integer", "node_type"]

# Not all subclasses of `np.integer`, since `np.timedelta64` is one.
INTEGER_TYPES = {int, *(np.dtype(code).type for code in np.typecodes["AllInteger"])}
NOBODY = 2**32 - 1
# Nodes; fewer take less time than starting threads.
SHARED_FINDING, SHARED_NAMING = 1 << 15, 1 << 17


def is_integer(node: Any) -> bool:
    """Whether an array of int64 can hold it."""
    return type(node) in INTEGER_TYPES and (-(2**63) <= int(node) < 2**63)


def node_type(nodes: Iterable[Any]) -> type:
    """The dtype for the nodes of a graph that has these."""
    return np.int64 if all(map(is_integer, nodes)) else object


def _not_found(nodes: NDArray[Any], j: int) -> nx.NodeNotFound:
    [node] = nodes[j : j + 1].tolist()
    return nx.NodeNotFound(f"node {node!r:.80} is not in the graph")


def given_nodes(S: nx.Graph, given: Any, label: str) -> tuple[NDArray[Any], bool]:
    """As `Naming.given`, for a graph that no kernel reads. It gives the nodes as objects."""
    nodes, single = as_nodes(S, given, label, lambda: node_type(S))
    nodes = nodes.astype(object, copy=False)
    for j, node in enumerate(nodes):
        if node not in S:
            raise _not_found(nodes, j)
    return nodes, single


class Naming:
    def __init__(self, S: nx.Graph, opened: Opened) -> None:
        self._S, self._opened = S, opened
        self._stored = opened.dynamic.static.names

    def given(self, given: Any, label: str) -> tuple[Ids, bool]:
        """The vertices of an argument, and whether it was one node."""
        nodes, single = as_nodes(self._S, given, label, lambda: self.dtype)
        vertices = np.empty(len(nodes), np.uint32)

        def find(graph: Graph, run: slice) -> None:
            vertices[run] = graph.find_all(nodes[run])

        self._opened.in_runs(find, len(nodes), self._worth_sharing(SHARED_FINDING))
        if vertices.max(initial=0) == NOBODY:
            raise _not_found(nodes, int(vertices.argmax()))
        return vertices, single

    def nodes(self, vertices: Ids) -> NDArray[Any]:
        nodes: NDArray[Any] = np.empty(len(vertices), self.dtype)

        def name(graph: Graph, run: slice) -> None:
            nodes[run] = self._named(graph, vertices[run])

        self._opened.in_runs(name, len(nodes), self._worth_sharing(SHARED_NAMING))
        return nodes

    def _worth_sharing(self, count: int) -> float:
        return count if self._stored.integral else math.inf  # objects need the GIL

    @cached_property
    def dtype(self) -> type:
        if not self._stored.integral:
            return node_type(self._S)
        return object if self._added is None else np.int64

    @cached_property
    def _added(self) -> NDArray[np.int64] | None:
        """The names that were added to a store of integers, unless one of them is none."""
        added = self._opened.dynamic.added_names
        if not added:
            return np.empty(0, np.int64)
        kind, names = added.values()
        if kind is not bool and names.dtype == np.int64:
            return names
        nodes, graph = Values(kind, names).tolist(), self._opened.graph
        if any(not is_integer(x) and x in graph for x in nodes):
            return None
        return np.array([x if is_integer(x) else 0 for x in nodes], np.int64)

    def _named(self, graph: Graph, vertices: Ids) -> NDArray[Any]:
        if not self._stored.integral or self._added is None:
            return object_array(order.names(graph, vertices))
        slots, base = graph.slots(vertices), self._stored.count
        if not len(self._added):
            return self._stored.integers(slots)
        nodes, stored = np.empty(len(slots), np.int64), slots < base
        nodes[stored] = self._stored.integers(slots[stored])
        nodes[~stored] = self._added[slots[~stored] - base]
        return nodes
