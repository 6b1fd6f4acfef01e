"""To and from NetworkX's own graph classes."""

from collections.abc import Hashable
from typing import Any

import networkx as nx

from nx_succinct._networkx import is_view
from nx_succinct.classes.arrays import graph_arrays
from nx_succinct.classes.expansion import plain_dicts
from nx_succinct.classes.graph import SuccinctGraph
from nx_succinct.classes.ownership import bind
from nx_succinct.compression.options import Options
from nx_succinct.convert.assembly import assemble

__all__ = ["from_networkx", "to_networkx"]


def from_networkx(
    G: nx.Graph,
    *,
    keep_order: bool = True,
    relabel: bool = False,
    label_attribute: Hashable | None = None,
    optimize: str = "balanced",
    progress: bool = False,
) -> SuccinctGraph:
    """Compress a NetworkX graph.

    The result is independent of `G`. As with ``G.copy()``, attribute values that are
    containers may be shared.

    Parameters
    ----------
    G : networkx.Graph
        A graph of any of NetworkX's classes, a view, or a succinct graph.
    keep_order : bool, default True
        Nodes and neighbours iterate exactly as in NetworkX, so that ties break the
        same way. If False they iterate in the store's own order, which costs no bits.
    relabel : bool, default False
        If True the nodes become 0..n-1 in the store's own numbering, and names cost
        no bits.
    label_attribute : hashable, optional
        With `relabel`, the node attribute that keeps each old name.
    optimize : {"balanced", "space"}, default "balanced"
        "space" uses larger pieces: fewer bits, and slower random access.
    progress : bool, default False
        Show a progress bar on standard error.

    Returns
    -------
    SuccinctGraph
        Of the subclass that matches `G`.

    Examples
    --------
    >>> S = nxs.from_networkx(nx.karate_club_graph())
    >>> S.degree(0), S[0][1]
    (16, {'weight': 4})
    """
    options = Options(keep_order, relabel, label_attribute, optimize, progress)
    if not isinstance(G, nx.Graph):
        raise TypeError(
            f"from_networkx needs a NetworkX graph, not {type(G).__name__}; "
            "from_edges takes an array of edges"
        )
    return assemble(graph_arrays(G), options, G.graph)


def to_networkx(S: SuccinctGraph) -> nx.Graph:
    """Expand a succinct graph into NetworkX's own class.

    Nodes, neighbours and keys iterate exactly as they do in `S`.

    Parameters
    ----------
    S : SuccinctGraph
        A succinct graph or a view of one.

    Returns
    -------
    networkx.Graph
        Of the class that matches `S`, and independent of it.

    Examples
    --------
    >>> G = nxs.to_networkx(nxs.from_edges([[0, 1], [1, 2]], directed=True))
    >>> type(G).__name__, list(G.edges)
    ('DiGraph', [(0, 1), (1, 2)])
    """
    if not isinstance(S, SuccinctGraph):
        raise TypeError(f"to_networkx needs a succinct graph, not {type(S).__name__}")
    G = object.__new__(S._plain)  # whichever backend has the priority for classes
    G.__init__()
    G.graph.update(S.graph)
    if isinstance(S._adj, dict):  # expanded, and perhaps no longer consistent
        bind(G, *_copied(S))
        return G
    into = getattr(S, "_pred", None)
    if S._embedded and is_view(S):  # NetworkX gives its views no predecessors
        into = {v: [u for u in S._adj[v] if v in S._adj[u]] for v in S}
    bind(G, *plain_dicts(S._node, S._adj, into, S.is_multigraph()))
    return G


def _copied(S: SuccinctGraph) -> list[dict[Any, Any]]:
    """An expanded graph's dicts, each copied once however often it is referred to."""
    copies: dict[int, dict[Any, Any]] = {}

    def copy(mapping: Any, levels: int) -> dict[Any, Any]:
        if id(mapping) not in copies:
            copies[id(mapping)] = {
                key: copy(value, levels - 1) if levels else value
                for key, value in mapping.items()
            }
        return copies[id(mapping)]

    sides = (S._adj, S._pred) if hasattr(S, "_pred") else (S._adj,)
    return [copy(S._node, 1), *(copy(side, 2 + S.is_multigraph()) for side in sides)]
