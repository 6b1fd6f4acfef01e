"""The betweenness of nodes and of edges."""

from types import SimpleNamespace
from typing import Any

import networkx as nx
import numpy as np
from networkx.utils import py_random_state
from numpy.typing import NDArray

from nx_succinct._networkx import in_place, rescale_betweenness
from nx_succinct.adapters.opening import least
from nx_succinct.algorithms.centrality.entries import Entries
from nx_succinct.algorithms.parallel import Searches
from nx_succinct.algorithms.registry import native, slow_in_networkx
from nx_succinct.kernel.compiled import Unsupported

__all__ = ["betweenness_centrality", "edge_betweenness_centrality"]

# Without weights, the order of the rows decides only the rounding. For more nodes that is
# not NetworkX's in any case, since each task has its own sums.
FEW_NODES = 1500


def _summed(searches: Searches, size: int, *arguments: Any) -> NDArray[np.float64]:
    totals = np.zeros(size)
    for part in searches.run("betweenness", *arguments):
        totals += part
        del part
    return totals


def _repeating(seed: Any, sample: list[Any] | None) -> Any:
    """The seed for NetworkX's code, once it may have moved on."""
    return seed if sample is None else SimpleNamespace(sample=lambda *_: sample)


@native(slow_in_networkx)
@py_random_state("seed")
def betweenness_centrality(
    G: nx.Graph,
    k: int | None = None,
    normalized: bool = True,
    weight: Any = None,
    endpoints: bool = False,
    seed: Any = None,
) -> dict[Any, float]:
    """Return each node's betweenness: NetworkX's, on a large graph up to rounding."""
    usual, nodes = in_place("betweenness_centrality"), None
    try:
        ordered = weight is not None or len(G) <= FEW_NODES
        searches = Searches(G, least(weight), ordered=ordered)
        graph = searches.graph
        if k not in (None, graph.count):
            nodes = seed.sample(graph.nodes(), k)
        totals = graph.node_dict(_summed(searches, graph.size, nodes, endpoints))
    except Unsupported:
        return usual(G, k, normalized, weight, endpoints, _repeating(seed, nodes))
    return rescale_betweenness(
        totals,
        graph.count,
        normalized=normalized,
        directed=G.is_directed(),
        endpoints=endpoints,
        sampled_nodes=nodes,
    )


@native(slow_in_networkx)
@py_random_state("seed")
def edge_betweenness_centrality(
    G: nx.Graph,
    k: int | None = None,
    normalized: bool = True,
    weight: Any = None,
    seed: Any = None,
) -> dict[Any, float]:
    """Return each edge's betweenness: NetworkX's, on a large graph up to rounding."""
    usual, nodes = in_place("edge_betweenness_centrality"), None
    try:
        searches = Searches(G, least(weight), ordered=True)
        graph = searches.graph
        if not graph.consistent:
            raise Unsupported
        if k is not None:
            nodes = seed.sample(graph.nodes(), k)
        entries = Entries(graph)
        numbering = entries.starts, entries.edges
        totals = _summed(searches, max(entries.count, 1), nodes, False, *numbering)
    except Unsupported:
        return usual(G, k, normalized, weight, _repeating(seed, nodes))
    scaled = rescale_betweenness(
        {None: totals},
        graph.count,
        normalized=normalized,
        directed=G.is_directed(),
        sampled_nodes=nodes,
    )
    return entries.edge_dict(scaled[None])
