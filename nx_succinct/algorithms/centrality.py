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
from nx_succinct.algorithms.counting import by_node
from nx_succinct.algorithms.parallel import Searches, fan_out, sources_of
from nx_succinct.algorithms.registry import (
    is_attribute,
    native,
    slow_in_networkx,
    stored,
    whole,
)
from nx_succinct.kernel.weights import Unsupported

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
        adjacency = whole(G, reverse=True)
        if known not in ({}, {"sp": None}) or not is_attribute(distance):
            raise Unsupported
        if u is not None and u not in G:
            raise Unsupported
        searches = Searches(adjacency.side, distance, distance is not None)
        sources = sources_of(adjacency, None if u is None else [u])
        values, others = [], len(G) - 1
        for reached, total, _ in chain.from_iterable(
            fan_out(adjacency, searches, "summary", sources)
        ):
            value = (reached - 1.0) / total if total > 0 and others else 0.0
            values.append(
                value * ((reached - 1.0) / others) if wf_improved and value else value
            )
        return dict(zip(G, values, strict=True)) if u is None else values[0]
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
    usual, adjacency = in_place("betweenness_centrality"), stored(G)
    if adjacency is None or not is_attribute(weight):
        return usual(G, k, normalized, weight, endpoints, seed)
    nodes = None if k in (None, len(G)) else seed.sample(list(G), k)
    dynamic = adjacency.handle.dynamic
    searches = Searches(adjacency.side, weight, weight is not None)
    try:
        parts = fan_out(
            adjacency, searches, "betweenness", sources_of(adjacency, nodes), endpoints
        )
        totals = by_node(dynamic, sum(parts, np.zeros(dynamic.edits.size)))
    except Unsupported:
        return usual(
            G,
            k,
            normalized,
            weight,
            endpoints,
            SimpleNamespace(sample=lambda *_: nodes),
        )
    return rescale_betweenness(
        totals,
        len(G),
        normalized=normalized,
        directed=G.is_directed(),
        endpoints=endpoints,
        sampled_nodes=nodes,
    )
