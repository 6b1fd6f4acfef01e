"""Line graphs."""

from collections.abc import Iterator
from typing import Any

import networkx as nx
import numpy as np

from nx_succinct._networkx import in_place
from nx_succinct.algorithms.line_edges import in_set_order
from nx_succinct.algorithms.registry import native, never
from nx_succinct.bits.compiled import inverse
from nx_succinct.classes.inventory import Inventory, inventory_of
from nx_succinct.classes.wrapping import wrap
from nx_succinct.columns.choose import Values, from_list
from nx_succinct.columns.compiled import object_array
from nx_succinct.compression.arrays import Ends, Ids, edge_arrays
from nx_succinct.compression.compress import compress
from nx_succinct.compression.limits import check_size
from nx_succinct.compression.options import Options
from nx_succinct.dynamic.rebuild import dynamic_graph

__all__ = ["line_graph"]

FEW_EDGES = 100  # NetworkX's code then takes less than compression's fixed costs


@native(never)
def line_graph(G: nx.Graph, create_using: Any = None) -> nx.Graph:
    """Return the graph whose nodes are G's edges, as NetworkX does."""
    rows = inventory_of(G, both_ways=True) if create_using is None else None
    if rows is None or len(rows.edges) <= FEW_EDGES:
        return in_place("line_graph")(G, create_using)
    edges, added, ends = (_directed if G.is_directed() else _undirected)(rows)
    # The nodes come in the order in which they are first `added`.
    firsts = np.full(len(edges.edges), len(added), np.int64)
    np.minimum.at(firsts, added, np.arange(len(added), dtype=np.int64))
    order = firsts.argsort()
    places = inverse(order)
    arrays = edge_arrays(
        _names(edges).take(order),
        (places[ends[0]], places[ends[1]]),
        G.is_directed(),
        G.is_multigraph(),
        [],
        [],
    )
    del added, ends
    options = Options(optimize=rows.dynamic.static.optimize)
    return wrap(dynamic_graph(compress(arrays, options)))


def _starts(rows: Inventory) -> Any:
    return np.searchsorted(
        rows.ends[0], np.arange(len(rows.slots) + 1, dtype=np.uint32)
    )


def _directed(arcs: Inventory) -> tuple[Inventory, Ids, Ends]:
    """The edges, the order in which they are added, and the line graph's edges."""
    starts = _starts(arcs)
    counts = np.diff(starts)[arcs.ends[1]]
    check_size(len(counts), int(counts.sum()))
    firsts, own = counts.cumsum() - counts, np.arange(len(counts), dtype=np.uint32)
    sources = own.repeat(counts)
    targets = (
        np.arange(len(sources), dtype=np.int64)
        + (starts[arcs.ends[1]] - firsts)[sources]
    )
    ends = sources, targets.astype(np.uint32)
    return arcs, np.insert(ends[1], firsts, own), ends


def _undirected(rows: Inventory) -> tuple[Inventory, Ids, Ends]:
    """The same, given each edge from both of its ends."""
    starts, once = _starts(rows), rows.ends[0] <= rows.ends[1]
    degrees, edges = np.diff(starts), rows.having(once)
    check_size(len(edges.edges), int((degrees * (degrees - 1.0)).sum() / 2))
    order = edges.edges.argsort()
    members = order[np.searchsorted(edges.edges[order], rows.edges)].astype(np.uint32)
    hashes = np.fromiter(map(hash, _tuples(edges)), np.int64, len(order))
    ranks = edges.ends[0].astype(np.uint64) << np.uint64(32) | edges.ends[1]
    ends = in_set_order(starts, members, hashes, ranks)
    lone = members[starts[:-1][degrees == 1]]
    return edges, np.concatenate([lone, np.column_stack(ends).ravel()]), ends


def _tuples(edges: Inventory) -> Iterator[tuple[Any, ...]]:
    names = object_array(edges.names())
    keys = [] if edges.keys is None else [edges.keys]
    return zip(names[edges.ends[0]], names[edges.ends[1]], *keys, strict=True)


def _names(edges: Inventory) -> Values:
    nodes = edges.typed_names()
    keys = [] if edges.keys is None else [from_list(edges.keys)]
    if any(part.kind is not int for part in (nodes, *keys)):
        return Values(tuple, object_array(list(_tuples(edges))))
    columns = nodes.array[edges.ends[0]], nodes.array[edges.ends[1]]
    return Values(tuple, np.column_stack([*columns, *(key.array for key in keys)]))
