"""Eccentricity. NetworkX's diameter, radius, center and periphery build on it."""

from contextlib import suppress
from itertools import chain
from typing import Any

import networkx as nx

from nx_succinct._networkx import in_place
from nx_succinct.adapters.opening import least
from nx_succinct.algorithms.parallel import Searches, near_lengths
from nx_succinct.algorithms.registry import native, slow_in_networkx
from nx_succinct.kernel.compiled import Unsupported

__all__ = ["diameter", "eccentricity"]


def _not_connected(G: nx.Graph) -> Exception:
    what = "digraph is not strongly" if G.is_directed() else "graph is not"
    return nx.NetworkXError(f"Found infinite path length because the {what} connected")


@native(slow_in_networkx)
def eccentricity(G: nx.Graph, v: Any = None, sp: Any = None, weight: Any = None) -> Any:
    """Return each node's greatest distance, or that of v, as NetworkX does."""
    with suppress(Unsupported):
        if sp is not None or not len(G):
            raise Unsupported
        nodes = None if v is None else list(G.nbunch_iter(v))
        if v is not None and v not in G:
            v = nodes  # it may have been an iterator
        near = near_lengths(G, least(weight), nodes[0]) if nodes else None
        if near is not None and len(near) < len(G):
            raise _not_connected(G)
        searches = Searches(G, least(weight), ordered=weight is not None)
        graph, found = searches.graph, []
        nodes = graph.nodes() if nodes is None else nodes
        # One search mostly shows that a graph is not connected, before all are started.
        for part in (nodes[:1], nodes[1:]):
            for reached, _, farthest in chain.from_iterable(
                searches.run("summary", part)
            ):
                if reached < graph.count:
                    raise _not_connected(G)
                found.append(farthest)
        return found[0] if v in G else dict(zip(nodes, found, strict=True))
    return in_place("eccentricity")(G, v, sp, weight)


@native(slow_in_networkx)
def diameter(
    G: nx.Graph, e: Any = None, usebounds: bool = False, weight: Any = None
) -> Any:
    """Return the greatest eccentricity, as NetworkX does."""
    if e is None and not (usebounds is True and not G.is_directed()):
        e = eccentricity(G, weight=weight)
    return in_place("diameter")(G, e, usebounds, weight)
