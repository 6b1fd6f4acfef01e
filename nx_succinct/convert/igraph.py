"""To and from python-igraph, by its own conventions for NetworkX."""

from collections.abc import Hashable
from itertools import chain, groupby
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_succinct._extras import require
from nx_succinct.bits.compiled import inverse
from nx_succinct.classes.graph import SuccinctGraph
from nx_succinct.columns.choose import Values, from_list
from nx_succinct.columns.compiled import object_array
from nx_succinct.columns.groups import Group, from_columns, moved
from nx_succinct.compression.arrays import Ends, edge_arrays, pair_codes
from nx_succinct.compression.limits import check_size
from nx_succinct.compression.options import Options
from nx_succinct.convert.assembly import assemble
from nx_succinct.convert.listing import dense_columns, list_graph
from nx_succinct.records.compiled import Collector

__all__ = ["from_igraph", "to_igraph"]

NAME, KEY, INDEX = "_nx_name", "_nx_multiedge_key", "_igraph_index"


def from_igraph(
    g: Any,
    *,
    multigraph: bool | None = None,
    keep_index: bool | None = None,
    keep_order: bool = True,
    relabel: bool = False,
    label_attribute: Hashable | None = None,
    optimize: str = "balanced",
    progress: bool = False,
) -> SuccinctGraph:
    """Compress an igraph graph, without building a NetworkX graph.

    The result equals ``g.to_networkx()``: the vertex attribute ``_nx_name`` names the
    nodes, and the edge attribute ``_nx_multiedge_key``, or else ``key``, gives a
    multigraph's keys. Parallel edges with the same ``key`` become one, as they do there;
    a repeated ``_nx_name`` or ``_nx_multiedge_key`` is refused.

    Parameters
    ----------
    g : igraph.Graph
    multigraph : bool, optional
        By default, whether `g` has parallel edges.
    keep_index : bool, optional
        Keep igraph's ids of the vertices and edges as the attribute ``_igraph_index``,
        as igraph does, so that `to_igraph` restores them. That costs about log2(m) bits
        per edge. By default it follows `keep_order`.
    keep_order, relabel, label_attribute, optimize, progress
        As in `from_networkx`.

    Returns
    -------
    SuccinctGraph

    Examples
    --------
    >>> import igraph
    >>> S = nxs.from_igraph(igraph.Graph([(0, 1), (0, 1)], directed=True))
    >>> type(S).__name__, list(S.edges)
    ('SuccinctMultiDiGraph', [(0, 1, 0), (0, 1, 1)])
    """
    options = Options(keep_order, relabel, label_attribute, optimize, progress)
    if not isinstance(g, require("igraph", "from_igraph").Graph):
        raise TypeError(f"from_igraph needs an igraph.Graph, not {type(g).__name__}")
    count, edges = g.vcount(), g.ecount()
    check_size(count, edges)
    multigraph = g.has_multiple() if multigraph is None else multigraph
    node_data = {key: from_list(g.vs[key]) for key in g.vs.attributes()}
    edge_data = {key: from_list(g.es[key]) for key in g.es.attributes()}
    if keep_order if keep_index is None else keep_index:
        node_data[INDEX] = Values(int, np.arange(count, dtype=np.int64))
        edge_data[INDEX] = Values(int, np.arange(edges, dtype=np.int64))
    nodes = Values(int, np.arange(count, dtype=np.int64))
    if node_data.pop(NAME, None) is not None:
        nodes = _names(g.vs[NAME])
    pairs = np.fromiter(chain.from_iterable(g.get_edgelist()), np.uint32, 2 * edges)
    ends = pairs[0::2].copy(), pairs[1::2].copy()
    keys: list[Group] = []
    if multigraph and edge_data.keys() & {KEY, "key"}:
        merge = KEY not in edge_data
        given = edge_data.pop(KEY, edge_data.pop("key", None))
        assert given is not None
        keys, places, rows = _keys(given.tolist(), ends, g.is_directed(), merge)
        ends, edges = (ends[0][places], ends[1][places]), len(places)
        edge_data = {name: values.take(rows) for name, values in edge_data.items()}
    arrays = edge_arrays(
        nodes,
        ends,
        g.is_directed(),
        multigraph,
        from_columns(node_data, count),
        from_columns(edge_data, edges),
    )
    arrays = arrays._replace(edge_keys=tuple(keys))
    return assemble(arrays, options, {key: g[key] for key in g.attributes()})


def _names(names: list[Any]) -> Values:
    first: dict[Hashable, int] = {}
    for vertex, name in enumerate(names):
        if name is None:
            raise ValueError(f"vertex {vertex} has no {NAME}: None cannot be a node")
        if first.setdefault(name, vertex) != vertex:
            raise ValueError(
                f"vertices {first[name]} and {vertex} have the same {NAME}, {name!r}"
            )
    return from_list(names)


def _keys(
    keys: list[Any], ends: Ends, directed: bool, merge: bool
) -> tuple[list[Group], NDArray[np.intp], NDArray[np.intp]]:
    """The keys that are not their edge's place, the edges that stay, and whose attributes
    each has. A missing key is NetworkX's next. A repeated one is refused, or with `merge`
    overwrites the attributes of the first.
    """
    links = pair_codes(ends, directed)
    order = np.argsort(links, kind="stable")
    unusual, rows = Collector(), []
    last = np.full(len(keys), -1, np.int64)
    for _, keydict in groupby(order.tolist(), links.__getitem__):
        first: dict[Hashable, int] = {}
        for edge in keydict:
            key, place = keys[edge], len(first)
            if key is None:
                key = next(k for k in range(place, 2 * place + 1) if k not in first)
            if key in first and not merge:
                raise ValueError(
                    f"edge {edge} repeats the {KEY} {key!r} of a parallel one"
                )
            if key not in first and (type(key) is not int or key != place):
                unusual.add({None: key})
                rows.append(edge)
            last[first.setdefault(key, edge)] = edge
    kept = np.flatnonzero(last >= 0)
    return moved(unusual.groups(), np.searchsorted(kept, rows)), kept, last[kept]


def to_igraph(S: SuccinctGraph) -> Any:
    """Expand a succinct graph into an igraph graph.

    The result equals ``igraph.Graph.from_networkx(S)``. An attribute that some nodes or
    edges lack is None there. Nodes and edges that all have an ``_igraph_index`` are
    numbered by it.

    Parameters
    ----------
    S : SuccinctGraph

    Returns
    -------
    igraph.Graph

    Examples
    --------
    >>> g = nxs.to_igraph(nxs.SuccinctGraph([("a", "b", {"km": 2})]))
    >>> g.vs["_nx_name"], g.es["km"]
    (['a', 'b'], [2])
    """
    igraph = require("igraph", "to_igraph")
    if not isinstance(S, SuccinctGraph):
        raise TypeError(f"to_igraph needs a succinct graph, not {type(S).__name__}")
    listing = list_graph(S.to_undirected() if S._embedded else S)
    count, edges = len(listing.nodes.array), len(listing.ends[0])
    node_data = {NAME: object_array(listing.nodes.tolist())}
    node_data |= dense_columns(listing.node_data, count)
    edge_data = dense_columns(listing.edge_data, edges)
    if listing.keys is not None:
        edge_data[KEY] = listing.keys
    vertices, order = _by_index(node_data, count), _by_index(edge_data, edges)
    pairs = inverse(vertices)[np.column_stack(listing.ends)[order]]
    return igraph.Graph(
        count,
        zip(*pairs.T.tolist(), strict=True),
        S.is_directed(),
        dict(S.graph),
        {key: values[vertices].tolist() for key, values in node_data.items()},
        {key: values[order].tolist() for key, values in edge_data.items()},
    )


def _by_index(columns: dict[Any, NDArray[Any]], count: int) -> NDArray[np.int64]:
    odd = [key for key in columns if not isinstance(key, str)]
    if odd:
        raise TypeError(
            f"igraph's attribute names are strings, which {odd[0]!r} is not"
        )
    indices = from_list(
        columns.pop(INDEX, np.arange(count, dtype=np.int64)).tolist()
    ).array
    return (
        np.arange(count, dtype=np.int64)
        if indices.dtype == object
        else np.argsort(indices, kind="stable")
    )
