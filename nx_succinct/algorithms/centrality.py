"""Closeness and betweenness."""

from collections.abc import Hashable
from contextlib import suppress
from itertools import chain
from types import SimpleNamespace
from typing import Any

import networkx as nx
import numpy as np
from networkx.utils import py_random_state

from nx_succinct._networkx import in_place, rescale_betweenness
from nx_succinct.adapters.opening import least
from nx_succinct.algorithms.parallel import Searches
from nx_succinct.algorithms.registry import native, slow_in_networkx
from nx_succinct.kernel.compiled import Unsupported

__all__ = ["betweenness_centrality", "closeness_centrality"]


@native(slow_in_networkx)
def closeness_centrality(
    G: nx.Graph,
    u: Hashable | None = None,
    distance: Any = None,
    wf_improved: bool = True,
    **known: Any,
) -> Any:
    """Return each node's closeness, or that of u, as NetworkX does."""
    with suppress(Unsupported):
        if known not in ({}, {"sp": None}) or (u is not None and u not in G):
            raise Unsupported
        searches = Searches(G, least(distance), backwards=True)
        nodes = searches.graph.nodes() if u is None else [u]
        values, others = [], searches.graph.count - 1
        for reached, total, _ in chain.from_iterable(
            searches.run("summary", None if u is None else nodes)
        ):
            value = (reached - 1.0) / total if total > 0 and others else 0.0
            values.append(
                value * ((reached - 1.0) / others) if wf_improved and value else value
            )
        return dict(zip(nodes, values, strict=True)) if u is None else values[0]
    return in_place("closeness_centrality")(G, u, distance, wf_improved, **known)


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
    """Return each node's betweenness: NetworkX's, up to rounding."""
    usual, nodes = in_place("betweenness_centrality"), None
    try:
        searches = Searches(G, least(weight))
        graph = searches.graph
        if k not in (None, graph.count):
            nodes = seed.sample(graph.nodes(), k)
        parts = searches.run("betweenness", nodes, endpoints)
        totals = graph.node_dict(sum(parts, np.zeros(graph.size)))
    except Unsupported:
        if nodes is not None:  # the seed has moved on
            seed = SimpleNamespace(sample=lambda *_: nodes)
        return usual(G, k, normalized, weight, endpoints, seed)
    return rescale_betweenness(
        totals,
        graph.count,
        normalized=normalized,
        directed=G.is_directed(),
        endpoints=endpoints,
        sampled_nodes=nodes,
    )
