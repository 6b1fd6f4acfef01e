"""The edges that leave a set of nodes. NetworkX's measures of a cut build on them."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

import networkx as nx

from nx_succinct._networkx import in_place
from nx_succinct.algorithms.neighborhoods import Neighborhoods
from nx_succinct.algorithms.registry import lazy, native
from nx_succinct.classes.opening import local_graph
from nx_succinct.kernel.compiled import Resumable

__all__ = ["edge_boundary"]

FEW_NODES = 12  # whose rows are read sooner than a kernel is set up


@native(lazy)
def edge_boundary(
    G: nx.Graph,
    nbunch1: Iterable[Any],
    nbunch2: Iterable[Any] | None = None,
    data: Any = False,
    keys: bool = False,
    default: Any = None,
) -> Iterator[Any]:
    """Iterate over the edges from some nodes to others or to the rest, as NetworkX does."""
    usual, nodes = in_place("edge_boundary"), list(nbunch1)
    graph = local_graph(G) if len(nodes) > FEW_NODES else None
    if graph is None or G._embedded:
        return usual(G, nodes, nbunch2, data, keys, default)
    inside = {node for node in nodes if node in graph}
    outside = None if nbunch2 is None else set(nbunch2)
    links = Neighborhoods(graph).boundary(inside, outside)
    return Resumable(
        graph,
        _edges(G, links, data, keys is True, default),
        partial(usual, G, nodes, outside, data, keys, default),
    )


def _edges(
    G: nx.Graph, links: Iterator[tuple[Any, Any]], data: Any, keys: bool, default: Any
) -> Iterator[Any]:
    rows, multigraph = G._adj, G.is_multigraph()
    if data is False and not multigraph:
        yield from links
    for u, v in links:
        for key, record in rows[u][v].items() if multigraph else [(None, rows[u][v])]:
            edge: Any = (u, v, key) if keys and multigraph else (u, v)
            if data is not False:
                edge += (record if data is True else record.get(data, default),)
            yield edge
