"""Eccentricity. NetworkX's diameter, radius, center and periphery build on it."""

from contextlib import suppress
from itertools import chain
from typing import Any

import networkx as nx

from nx_succinct._networkx import in_place
from nx_succinct.algorithms.parallel import Searches, fan_out, sources_of
from nx_succinct.algorithms.registry import (
    is_attribute,
    native,
    slow_in_networkx,
    stored,
)
from nx_succinct.kernel.weights import Unsupported

__all__ = ["diameter", "eccentricity"]


@native(slow_in_networkx)
def eccentricity(G: nx.Graph, v: Any = None, sp: Any = None, weight: Any = None) -> Any:
    """Return each node's greatest distance, or that of v, as NetworkX does."""
    if stored(G) is None or sp is not None or not len(G) or not is_attribute(weight):
        return in_place("eccentricity")(G, v, sp, weight)
    nodes, found = list(G.nbunch_iter(v)), []
    searches = Searches(G._adj.side, weight, weight is not None, weight is not None)
    sources = sources_of(G._adj, nodes)
    with suppress(Unsupported):
        # One search mostly shows that a graph is not connected, before all are started.
        for part in (sources[:1], sources[1:]):
            for reached, _, farthest in chain.from_iterable(
                fan_out(G._adj, searches, "summary", part)
            ):
                if reached < len(G):
                    raise nx.NetworkXError(
                        "Found infinite path length because the "
                        + (
                            "digraph is not strongly"
                            if G.is_directed()
                            else "graph is not"
                        )
                        + " connected"
                    )
                found.append(farthest)
        return found[0] if v in G else dict(zip(nodes, found, strict=True))
    return in_place("eccentricity")(G, v if v in G else nodes, sp, weight)


@native(slow_in_networkx)
def diameter(
    G: nx.Graph, e: Any = None, usebounds: bool = False, weight: Any = None
) -> Any:
    """Return the greatest eccentricity, as NetworkX does."""
    if e is None and not (usebounds is True and not G.is_directed()):
        e = eccentricity(G, weight=weight)
    return in_place("diameter")(G, e, usebounds, weight)
