"""Make a graph of other succinct graphs, as arrays.

NetworkX derives a graph by adding the nodes and the edges of others in turn. `fill` gives what
that would, for their inventories.
"""

from collections.abc import Callable, Iterator, Sequence
from copy import deepcopy
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from nx_succinct._memory import release
from nx_succinct.bits.compiled import inverse
from nx_succinct.classes.inventory import Inventory, inventory_of, is_standard
from nx_succinct.classes.ownership import mount
from nx_succinct.columns.choose import Values, from_list, joined
from nx_succinct.columns.compiled import Table, deep_copy, number_values
from nx_succinct.columns.excerpts import Sharing, concatenated, gather
from nx_succinct.columns.groups import Group, from_columns, moved, stable_order
from nx_succinct.compression.arrays import Ends, Ids, edge_arrays
from nx_succinct.compression.compress import compress, links_of, number_edges
from nx_succinct.compression.options import Options
from nx_succinct.dynamic.compiled import DynamicGraph
from nx_succinct.dynamic.rebuild import dynamic_graph
from nx_succinct.records.compiled import Records

__all__ = ["FEW", "both_ways", "convert", "derive", "fill", "first_appearances"]

# Nodes and edges. For no more, compression's fixed costs outweigh adding them.
FEW = 3000

Change = Callable[[Inventory], Inventory]


def derive(
    G: nx.Graph, kind: Any, deep: bool = False, change: Change | None = None
) -> Any:
    """A graph of G's nodes and edges, or None if NetworkX's code has to make it."""
    H = kind() if is_standard(kind) else None
    return H if H is not None and _take(H, G, deep, change) else None


def convert(H: nx.Graph, G: Any) -> bool:
    """Fill an empty graph as NetworkX's constructor would from G, and say if that could be."""
    if not (is_standard(type(H)) and is_standard(type(G))):
        return False
    skips = G.is_directed() > H.is_directed() and (
        G.is_multigraph() or H.is_multigraph()
    )
    return _take(H, G, False, _first_way if skips else None)


def _first_way(arcs: Inventory) -> Inventory:
    return arcs.having(~arcs.has_opposite() | (arcs.ends[0] <= arcs.ends[1]))


def both_ways(arcs: Inventory) -> Inventory:
    return arcs.having(arcs.has_opposite())


def _take(H: nx.Graph, G: nx.Graph, deep: bool, change: Change | None) -> bool:
    inventory = inventory_of(G, H.is_directed())
    if inventory is None:
        return False
    parts = [inventory if change is None else change(inventory)]
    del inventory
    H.graph.update(deepcopy(G.graph) if deep else G.graph)
    fill(H, parts, deep)
    return True


def fill(H: nx.Graph, parts: list[Inventory], deep: bool = False) -> None:
    """Add inventories to an empty graph. Their list is emptied, to keep the peak down."""
    edges = sum(len(part.edges) for part in parts)
    few = edges + sum(len(part.slots) for part in parts) <= FEW
    if few or any(part.dynamic.ragged() for part in parts):
        while parts:
            _add(H, parts.pop(0), deep)
        return
    release(edges)
    shares: Sharing = "nothing" if deep else "columns"
    mount(H, _compress(parts, H.is_directed(), H.is_multigraph(), shares))
    release(edges)


def _add(H: nx.Graph, part: Inventory, deep: bool) -> None:
    def records(source: Records, items: Ids) -> Iterator[Any]:
        return map(deep_copy, source.copies(items)) if deep else source.copies(items)

    names = part.names()
    H.add_nodes_from(zip(names, records(part.dynamic.nodes, part.slots), strict=True))
    columns: list[Any] = [map(names.__getitem__, ends.tolist()) for ends in part.ends]
    if H.is_multigraph():
        columns.append(part.keys or [0] * len(part.edges))
    H.add_edges_from(
        zip(*columns, records(part.dynamic.edges, part.edges), strict=True)
    )


def _compress(
    parts: list[Inventory], directed: bool, multigraph: bool, shares: Sharing
) -> DynamicGraph:
    options = Options(optimize=parts[0].dynamic.static.optimize)
    node_records = [(part.dynamic.nodes, part.slots) for part in parts]
    edge_records = [(part.dynamic.edges, part.edges) for part in parts]
    nodes, places, ends = _merge_nodes(parts)
    edges = None
    unusual: tuple[Group, ...] = ()
    if multigraph:
        edges, ends, unusual = _merge_edges(
            len(nodes.array), ends, _keys(parts), directed
        )
    parts.clear()
    arrays = edge_arrays(nodes, ends, directed, multigraph, [], [])
    compressed = compress(arrays._replace(edge_keys=unusual), options)
    ids, numbers = compressed.ids, compressed.edges
    del arrays, nodes
    if not all(records.bare() for records, _ in edge_records):
        if numbers is None:
            numbers = links_of(*number_edges(ids, *ends, directed, True))
        del ends
        table = _table(
            edge_records, numbers if edges is None else numbers[edges], shares
        )
        compressed = compressed._replace(edge_table=table)
    table = _table(node_records, ids if places is None else ids[places], shares)
    return dynamic_graph(compressed._replace(node_table=table))


def first_appearances(values: Values) -> tuple[Ids, NDArray[Any]] | None:
    """Each value's number, as they first come, and where each first is. None if all differ."""
    if len(values.array) <= FEW and len(set(values.tolist())) == len(values.array):
        return None
    if values.array.dtype == np.int64 and values.array.ndim == 1:
        ordered = np.sort(values.array)
        if (ordered[1:] != ordered[:-1]).all():
            return None
        _, firsts, ranks = np.unique(values.array, True, True)
        order = firsts.argsort()
        return inverse(order)[ranks], firsts[order]
    codes = number_values(values.tolist(), False)
    firsts = np.flatnonzero(np.diff(np.maximum.accumulate(codes), prepend=-1))
    return None if len(firsts) == len(codes) else (codes, firsts)


def _merge_nodes(parts: Sequence[Inventory]) -> tuple[Values, Ids | None, Ends]:
    """The distinct nodes, the place of each listed one if some repeat, and the edges' ends."""
    nodes = joined([part.typed_names() for part in parts])
    if len(parts) == 1:
        return nodes, None, parts[0].ends
    firsts = np.cumsum([0, *(len(part.slots) for part in parts)], dtype=np.uint32)
    sources, targets = (
        np.concatenate([part.ends[side] + firsts[j] for j, part in enumerate(parts)])
        for side in (0, 1)
    )
    if (repeats := first_appearances(nodes)) is None:
        return nodes, None, (sources, targets)
    places, distinct = repeats
    return nodes.thinned(distinct), places, (places[sources], places[targets])


def _keys(parts: Sequence[Inventory]) -> Values:
    return joined([from_list(part.keys or [0] * len(part.edges)) for part in parts])


def _merge_edges(
    count: int, ends: Ends, keys: Values, directed: bool
) -> tuple[Ids | None, Ends, tuple[Group, ...]]:
    """Make one edge of those with the same ends and key.

    Returns the place of each listed one if some repeat, the ends, and the unusual keys.
    """
    ids, edges = np.arange(count, dtype=np.uint32), None
    numbers, extra = number_edges(ids, *ends, directed, True)
    if len(extra):
        found = first_appearances(keys)
        links = links_of(numbers, extra).astype(np.int64)
        found = found and first_appearances(Values(int, links << 32 | found[0]))
        if found:
            edges, firsts = found
            ends, keys = (ends[0][firsts], ends[1][firsts]), keys.take(firsts)
            numbers, extra = number_edges(ids, *ends, directed, True)
    links = links_of(numbers, extra)
    places = numbers - links - np.searchsorted(extra, links)
    if keys.kind is int:
        odd = np.flatnonzero(keys.array != places)
    else:
        pairs = enumerate(zip(keys.tolist(), places.tolist(), strict=True))
        odd = np.array(
            [j for j, (key, place) in pairs if type(key) is not int or key != place],
            int,
        )
    return (
        edges,
        ends,
        tuple(moved(from_columns({None: keys.take(odd)}, len(odd)), odd)),
    )


def _table(
    parts: list[tuple[Records, Ids]], targets: NDArray[Any], shares: Sharing
) -> Table | None:
    """That in which each listed record has updated its target, in turn."""
    if not len(targets) or all(records.bare() for records, _ in parts):
        return None
    repeats = int(targets.max()) + 1 < len(targets)
    order = stable_order(targets) if repeats else inverse(targets)
    merged = targets[order].astype(np.uint32) if repeats else None
    if len(parts) == 1:
        records, items = parts.pop()
        excerpt = records.excerpt(items[order])
    else:
        excerpt = concatenated(
            [records.excerpt(items) for records, items in parts]
        ).take(order)
    return gather(excerpt, merged, shares)
