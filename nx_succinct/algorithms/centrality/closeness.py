"""Closeness, and its harmonic form."""

from collections.abc import Hashable, Iterator
from contextlib import suppress
from itertools import chain
from typing import Any

import networkx as nx
import numpy as np

from nx_succinct._networkx import in_place
from nx_succinct.adapters.opening import least
from nx_succinct.algorithms.parallel import Searches, near_lengths
from nx_succinct.algorithms.registry import native, slow_in_networkx
from nx_succinct.kernel.compiled import Unsupported

__all__ = ["closeness_centrality", "harmonic_centrality"]


def _closeness(reached: int, total: Any, count: int, wf_improved: bool) -> Any:
    value = (reached - 1.0) / total if total > 0 and count > 1 else 0.0
    return value * ((reached - 1.0) / (count - 1)) if wf_improved and value else value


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
        near = None if u is None else near_lengths(G, least(distance), u, True)
        if near is not None:
            return _closeness(len(near), sum(near.values()), len(G), wf_improved)
        searches = Searches(G, least(distance), True, ordered=distance is not None)
        nodes = searches.graph.nodes() if u is None else [u]
        runs = searches.run("summary", None if u is None else nodes)
        values = [
            _closeness(reached, total, searches.graph.count, wf_improved)
            for reached, total, _ in chain.from_iterable(runs)
        ]
        return dict(zip(nodes, values, strict=True)) if u is None else values[0]
    return in_place("closeness_centrality")(G, u, distance, wf_improved, **known)


@native(slow_in_networkx)
def harmonic_centrality(
    G: nx.Graph, nbunch: Any = None, distance: Any = None, sources: Any = None
) -> dict[Any, Any]:
    """Return each node's sum of 1 / distance to it. A large graph's may round otherwise."""
    nbunch, sources = (
        list(n) if isinstance(n, Iterator) else n for n in (nbunch, sources)
    )
    with suppress(Unsupported):
        counts = [
            len(G) if n is None else len(_set_of(G, n)) for n in (nbunch, sources)
        ]
        backwards = counts[0] < counts[1]
        if nbunch is not None and (backwards or sources is not None):
            near = _near_harmonic(G, nbunch, least(distance), sources, backwards)
            if near is not None:
                return near
        searches = Searches(G, least(distance), backwards)
        graph, among = searches.graph, None
        if backwards:
            among = np.full(graph.size, sources is None, np.uint8)
            among[
                graph.vertices_of(() if sources is None else G.nbunch_iter(sources))
            ] = 1
        starts = iter(_set_of(G, nbunch if backwards else sources))
        totals, kinds = np.zeros(graph.size), np.zeros(graph.size, np.uint8)
        for part, part_kinds in searches.run("harmonic", starts, among):
            totals += part
            kinds |= part_kinds
        return graph.typed_dict(_set_of(G, nbunch), totals, kinds)
    return in_place("harmonic_centrality")(G, nbunch, distance, sources)


def _near_harmonic(
    G: nx.Graph, nbunch: Any, weighting: Any, sources: Any, backwards: bool
) -> dict[Any, Any] | None:
    """The same, or None unless each search is local."""
    totals = dict.fromkeys(_set_of(G, nbunch), 0)
    others = G if sources is None else _set_of(G, sources)
    starts, ends = (totals, others) if backwards else (others, totals)
    for start in starts:
        if (near := near_lengths(G, weighting, start, backwards)) is None:
            return None
        for end, length in near.items():
            if length != 0 and end in ends:
                totals[start if backwards else end] += 1 / length
    return totals


def _set_of(G: nx.Graph, nodes: Any) -> set[Any]:
    """Its order is that of NetworkX's result, or of its sums."""
    return set(G.nodes if nodes is None else G.nbunch_iter(nodes))
