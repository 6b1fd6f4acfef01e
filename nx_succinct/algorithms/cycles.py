"""Cycles and chains of an undirected graph."""

from collections.abc import Hashable, Iterator
from functools import partial
from typing import Any

import networkx as nx
from networkx.utils import not_implemented_for

from nx_succinct._networkx import in_place
from nx_succinct.algorithms import spanning_cycles
from nx_succinct.algorithms.registry import lazy, native
from nx_succinct.classes.opening import whole_graph
from nx_succinct.kernel.compiled import Resumable

__all__ = ["chain_decomposition", "cycle_basis"]


@native()
@not_implemented_for("directed")
@not_implemented_for("multigraph")
def cycle_basis(G: nx.Graph, root: Hashable | None = None) -> list[list[Any]]:
    """Return cycles of which every other is a sum, as NetworkX does."""
    graph = whole_graph(G)
    if graph is None or not (root is None or root in graph):
        return in_place("cycle_basis")(G, root)
    return spanning_cycles.basis(graph, root)


@native(lazy)
@not_implemented_for("directed")
@not_implemented_for("multigraph")
def chain_decomposition(
    G: nx.Graph, root: Hashable | None = None
) -> Iterator[list[tuple[Any, Any]]]:
    """Iterate over the chains of a depth-first search, as NetworkX does."""
    graph, usual = whole_graph(G), partial(in_place("chain_decomposition"), G, root)
    if graph is None or not (root is None or root in graph):
        yield from usual()
    else:
        yield from Resumable(graph, spanning_cycles.chains(graph, root), usual)
