"""Make a graph of other succinct graphs, as arrays.

NetworkX derives a graph by adding the nodes and the edges of others in turn. A *listing* has
those, with only the numbers of their attributes, and `fill` gives what adding them would.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from nx_succinct._memory import release
from nx_succinct.bits.compiled import inverse
from nx_succinct.classes.opening import whole_graph
from nx_succinct.columns.choose import Values, from_list, joined
from nx_succinct.columns.compiled import Table, deep_copy, number_values
from nx_succinct.columns.excerpts import Sharing, concatenated, gather
from nx_succinct.columns.groups import Group, from_columns, moved
from nx_succinct.compression.arrays import Ends, Ids, edge_arrays
from nx_succinct.compression.compress import compress, links_of, number_edges
from nx_succinct.compression.options import Options
from nx_succinct.dynamic.compiled import DynamicGraph
from nx_succinct.dynamic.rebuild import dynamic_graph, names_of
from nx_succinct.kernel.compiled import Graph, edge_list
from nx_succinct.records.compiled import Records

__all__ = [
    "FEW",
    "Listing",
    "fill",
    "first_appearances",
    "is_standard",
    "list_nodes",
    "listing_of",
]

FEW = (
    3000  # nodes and edges; for no more, compression's fixed costs outweigh adding them
)


class Listing(NamedTuple):
    dynamic: DynamicGraph  # has the attributes
    nodes: list[Any] | Values
    slots: Ids
    sources: Ids  # places among the nodes
    targets: Ids
    edges: Ids
    keys: list[Any] | None

    @property
    def names(self) -> list[Any]:
        return self.nodes if isinstance(self.nodes, list) else self.nodes.tolist()

    def reversed(self) -> "Listing":
        return self._replace(sources=self.targets, targets=self.sources)

    def having(self, kept: NDArray[np.bool_]) -> "Listing":
        """With only some of the edges."""
        keys = self.keys and [self.keys[j] for j in np.flatnonzero(kept).tolist()]
        edges = (array[kept] for array in (self.sources, self.targets, self.edges))
        return Listing(*self[:3], *edges, keys)  # type: ignore[call-arg,arg-type]

    def has_opposite(self) -> NDArray[np.bool_]:
        """For each edge, whether there is one the other way."""
        sources, targets = (ends.astype(np.uint64) for ends in self[3:5])  # type: ignore[union-attr]
        pairs = np.sort(sources << np.uint64(32) | targets)
        opposites = targets << np.uint64(32) | sources
        return pairs[np.searchsorted(pairs[:-1], opposites)] == opposites


def is_standard(kind: type) -> bool:
    """Whether a class is one of our four. A subclass may do anything as edges are added."""
    return "_plain" in vars(kind) and not kind._embedded  # type: ignore[attr-defined]


def listing_of(G: nx.Graph, both_ways: bool = False) -> Listing | None:
    """A graph's nodes and edges as it iterates them, or None if no kernel can read it."""
    graph = whole_graph(G) if is_standard(type(G)) else None
    if graph is None or graph.handle.dynamic.rotation is not None:
        return None
    release(3 * graph.count)
    vertices = graph.vertices()
    edges = edge_list(graph, vertices, not (graph.directed or both_ways))
    return Listing(graph.handle.dynamic, *list_nodes(graph, vertices), *edges)


def list_nodes(graph: Graph, vertices: Ids) -> tuple[list[Any] | Values, Ids]:
    """The names and the slots. The names are objects unless they are many, and most of all."""
    dynamic, slots = graph.handle.dynamic, graph.slots(vertices)
    if graph.lists_aliases or graph.count <= max(FEW, dynamic.edits.size // 8):
        return graph.nodes(), slots
    return names_of(dynamic, slots), slots


def fill(H: Any, listings: list[Listing], deep: bool = False) -> None:
    """Add the listings, which are used up, to an empty graph. `deep` copies the values too."""
    if sum(len(part.slots) + len(part.edges) for part in listings) <= FEW:
        for listing in listings:
            _add(H, listing, deep)
    else:
        shares: Sharing = "nothing" if deep else "columns"
        release(len(listings[0].edges))
        H._mount(_compress(listings, H.is_directed(), H.is_multigraph(), shares))
        release(H.size())


def _add(H: Any, listing: Listing, deep: bool) -> None:
    def records(source: Records, items: Ids) -> Any:
        return map(deep_copy, source.copies(items)) if deep else source.copies(items)

    dynamic, _, slots, sources, targets, edges, keys = listing
    names = listing.names
    H.add_nodes_from(zip(names, records(dynamic.nodes, slots), strict=True))
    columns = [map(names.__getitem__, ends.tolist()) for ends in (sources, targets)]
    if H.is_multigraph():
        columns.append(keys or [0] * len(edges))  # type: ignore[arg-type]
    H.add_edges_from(zip(*columns, records(dynamic.edges, edges), strict=True))


def _compress(
    listings: list[Listing], directed: bool, multigraph: bool, shares: Sharing
) -> DynamicGraph:
    options = Options(optimize=listings[0].dynamic.static.optimize)
    node_parts = [(part.dynamic.nodes, part.slots) for part in listings]
    edge_parts = [(part.dynamic.edges, part.edges) for part in listings]
    nodes, places, ends = _merge_nodes(listings)
    keys = _keys(listings) if multigraph else None
    listings.clear()
    edges, unusual = None, ()
    if multigraph:
        edges, ends, unusual = _merge_edges(len(nodes.array), ends, keys, directed)
    arrays = edge_arrays(nodes, ends, directed, multigraph, [], [])
    compressed = compress(arrays._replace(edge_keys=unusual), options)
    ids, numbers = compressed.ids, compressed.edges
    del arrays, nodes
    edge_table = None
    if not all(records.bare() for records, _ in edge_parts):
        if numbers is None:
            numbers = links_of(*number_edges(ids, *ends, directed, True))
        del ends
        edge_table = _table(
            edge_parts, numbers if edges is None else numbers[edges], shares
        )
    node_table = _table(node_parts, ids if places is None else ids[places], shares)
    return dynamic_graph(
        compressed._replace(node_table=node_table, edge_table=edge_table)
    )


def first_appearances(values: Values) -> tuple[Ids, NDArray[Any]] | None:
    """Each value's number, as they first come, and where each first is. None if all differ."""
    if len(values.array) <= FEW and len(set(values.tolist())) == len(values.array):
        return None
    if values.array.dtype == np.int64 and values.array.ndim == 1:
        ordered = np.sort(values.array)
        if (ordered[1:] != ordered[:-1]).all():
            return None
        _, firsts, codes = np.unique(values.array, True, True)
        order = firsts.argsort()
        return inverse(order)[codes], firsts[order]
    codes = number_values(values.tolist(), False)
    firsts = np.flatnonzero(np.diff(np.maximum.accumulate(codes), prepend=-1))
    return None if len(firsts) == len(codes) else (codes, firsts)


def _merge_nodes(listings: Sequence[Listing]) -> tuple[Values, Ids | None, Ends]:
    """The distinct nodes, the place of each listed one if some repeat, and the edges' ends."""
    runs = [part.nodes for part in listings]
    nodes = joined([from_list(run) if isinstance(run, list) else run for run in runs])
    ends = listings[0].sources, listings[0].targets
    if len(listings) == 1:
        return nodes, None, ends
    counts = np.array([len(part.slots) for part in listings], np.uint32)
    firsts = counts.cumsum(dtype=np.uint32) - counts
    sources, targets = (
        np.concatenate(
            [part[side] + first for part, first in zip(listings, firsts, strict=True)]
        )
        for side in (3, 4)
    )
    if (repeats := first_appearances(nodes)) is None:
        return nodes, None, (sources, targets)
    places, distinct = repeats
    nodes = nodes.take(distinct)
    if nodes.kind is object:  # the odd ones out may be gone
        nodes = from_list(nodes.tolist())
    return nodes, places, (places[sources], places[targets])


def _keys(listings: Sequence[Listing]) -> Values:
    zeros = (Values(int, np.zeros(len(part.edges), np.int64)) for part in listings)
    return joined(
        [
            from_list(part.keys) if part.keys else none
            for part, none in zip(listings, zeros, strict=True)
        ]
    )


def _merge_edges(
    count: int, ends: Ends, keys: Any, directed: bool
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
    order = targets.argsort(kind="stable") if repeats else inverse(targets)
    merged = targets[order].astype(np.uint32) if repeats else None
    if len(parts) == 1:
        records, items = parts.pop()
        excerpt = records.excerpt(items[order])
    else:
        excerpt = concatenated(
            [records.excerpt(items) for records, items in parts]
        ).take(order)
    return gather(excerpt, merged, shares)
