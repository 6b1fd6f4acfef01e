"""Where a graph's bytes go."""

import sys
from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import networkx as nx

from nx_succinct._networkx import viewed
from nx_succinct._tags import reduce_to_state
from nx_succinct.bits.compiled import added_bytes
from nx_succinct.classes.compiled import is_compressed
from nx_succinct.classes.ownership import is_succinct
from nx_succinct.columns.compiled import Table, count_unsized, deep_size
from nx_succinct.dynamic.watching import kept_objects

__all__ = ["SpaceReport", "space"]

PARTS = (
    "topology",
    "names",
    "order",
    "attributes",
    "embedding",
    "indexes",
    "edits",
    "cache",
)
MOST_LISTED = 24  # attributes


@dataclass(frozen=True, repr=False)
class SpaceReport:
    """The bytes that a graph holds, by purpose. It prints as a table.

    Attributes
    ----------
    nodes, edges : int
        The size of the graph. Two half-edges of an embedding count as one edge.
    topology : int
        Which nodes are joined, with the codebook and the directory.
    names : int
        The node names, and the keys of parallel edges.
    order : int
        The order in which nodes and neighbours iterate.
    attributes : int
        The attributes of the graph, its nodes and its edges.
    embedding : int
        The rotation of the edges around each node.
    indexes : int
        Optional indexes.
    edits : int
        Changes that have not been compacted yet, or all the dicts of an expanded graph.
    cache : int
        Decoded pieces, up to a fixed size, and the tables of the dicts and rows that you hold.
    unsized : int
        How many objects the graph holds that may take more memory than Python is told of,
        such as geometries that are not packed yet. The total leaves that out.
    pool : int
        What the graph has at the moment in the buffer pool, which all graphs share and which
        has a budget of its own. The total leaves it out.
    hits, misses : int
        How often a dict, row, list or geometry of the graph was ready, and had to be made.
    node_attributes, edge_attributes : dict
        By key, the bytes of each compressed attribute, the largest first. They are part of
        `attributes`, whose rest is shared by all: which node or edge has which keys, and which
        are alike. An attribute that another predicts takes more if that one is dropped.
    """

    nodes: int
    edges: int
    topology: int
    names: int
    order: int
    attributes: int
    embedding: int
    indexes: int
    edits: int
    cache: int
    unsized: int = 0
    pool: int = 0
    hits: int = 0
    misses: int = 0
    _by_key: tuple[tuple[str, Hashable, int], ...] = ()

    __reduce_ex__ = reduce_to_state

    @property
    def total(self) -> int:
        """The sum of all parts."""
        return sum(getattr(self, part) for part in PARTS)

    @property
    def node_attributes(self) -> dict[Hashable, int]:
        """The bytes of each attribute of the nodes."""
        return {key: nbytes for of, key, nbytes in self._by_key if of == "node"}

    @property
    def edge_attributes(self) -> dict[Hashable, int]:
        """The bytes of each attribute of the edges."""
        return {key: nbytes for of, key, nbytes in self._by_key if of == "edge"}

    @property
    def bits_per_edge(self) -> float:
        """All but the cache, in bits for each edge; infinite if there is none."""
        return (
            8 * (self.total - self.cache) / self.edges if self.edges else float("inf")
        )

    @property
    def hit_rate(self) -> float:
        """The share of the hits, from 0 to 1; 0 if nothing was asked for."""
        return self.hits / max(self.hits + self.misses, 1)

    def __repr__(self) -> str:
        lines = [
            f"{self.nodes:,} nodes, {self.edges:,} edges",
            f"{'':10}{'bytes':>15}{'bits/edge':>11}",
        ]
        for part in (*PARTS, "total"):
            nbytes = getattr(self, part)
            bits = (
                self.bits_per_edge
                if part == "total"
                else 8 * nbytes / (self.edges or 1)
            )
            shown = f"{bits:.2f}" if self.edges and part != "cache" else "-"
            lines.append(f"{part:10}{nbytes:>15,}{shown:>11}")
        if self._by_key and self.edges:
            lines.append("by attribute")
            for of, key, nbytes in self._by_key[:MOST_LISTED]:
                bits = 8 * nbytes / self.edges
                lines.append(f"{of:10}{nbytes:>15,}{bits:>11.2f}  {key!r:.40}")
            if (more := len(self._by_key) - MOST_LISTED) > 0:
                lines.append(f"and {more:,} smaller ones")
        if self.unsized:
            lines.append(
                f"and an unknown amount within {self.unsized:,} objects of other libraries"
            )
        if self.hits or self.misses:
            lines.append(
                f"and {self.pool:,} bytes of the shared pool, with {self.hit_rate:.1%} hits"
            )
        return "\n".join(lines)


def space(S: nx.Graph) -> SpaceReport:
    """Report the memory that a succinct graph holds.

    Every resident byte is counted: buffers, the objects around them, and names and
    attribute values that stay Python objects. What a graph shares with its copies is
    counted for each. A view reports the graph that it looks at.

    Parameters
    ----------
    S : SuccinctGraph

    Returns
    -------
    SpaceReport

    Examples
    --------
    >>> G = nx.grid_2d_graph(100, 100)
    >>> report = nxs.space(nxs.from_networkx(G, relabel=True, keep_order=False))
    >>> report.names, report.order, report.bits_per_edge < 4
    (0, 0, True)
    """
    S = viewed(S)
    if not is_succinct(S):
        raise TypeError(
            f"space needs a succinct graph, not {type(S).__name__}: see from_networkx"
        )
    if not is_compressed(S._adj):
        return _expanded(S)
    dynamic = S._adj.handle.dynamic
    edits = dynamic.edit_bytes  # first, as it writes back and may fold
    static, names = dynamic.static, dynamic.static.names
    frames = dynamic.frames()
    named = _bytes(static.edge_keys) + (0 if names.own else names.keys.nbytes)
    ordered = _bytes(static.out_order, static.in_order, names.sequence)
    if names.named_by_rank:
        named += names.ranks.nbytes
    else:
        ordered += _bytes(names.ranks)
    tables = {"node": dynamic.nodes.table, "edge": dynamic.edges.table}
    counted: dict[int, Any] = {}
    by_key = _by_key(tables, counted)
    packed = sum(size for *_, size in by_key) + added_bytes(
        (*tables.values(),), counted
    )
    return SpaceReport(
        nodes=dynamic.edits.alive,
        edges=dynamic.edge_count // (1 if static.rotation is None else 2),
        topology=_bytes(static.topology, static.parallel) + sys.getsizeof(static),
        names=named,
        order=ordered,
        attributes=packed + (deep_size(S.graph) if S.graph else 0),
        embedding=_bytes(static.rotation),
        indexes=_bytes(names.positions, *S._adj.handle.indexes.copy().values()),
        edits=edits,
        cache=dynamic.cache_bytes,
        unsized=count_unsized((S.graph, kept_objects(dynamic))),
        pool=sum(part.pooled_bytes for part in frames),
        hits=sum(part.hits for part in frames),
        misses=sum(part.misses for part in frames),
        _by_key=by_key,
    )


def _by_key(
    tables: dict[str, Table | None], counted: dict[int, Any]
) -> tuple[tuple[str, Hashable, int], ...]:
    """The nodes come first, so that their coordinates count for them, and only once."""
    sizes = Counter[tuple[str, Hashable]]()
    for of, table in tables.items():
        for c, key in enumerate(table.keys if table else ()):
            assert table is not None
            sizes[of, key] += added_bytes(
                (table.columns[c], table.presence[c]), counted
            )
    return tuple((of, key, nbytes) for (of, key), nbytes in sizes.most_common())


def _expanded(S: nx.Graph) -> SpaceReport:
    mappings = S.graph, S._node, S._adj, getattr(S, "_pred", None)
    sizes: dict[str, Any] = dict.fromkeys(PARTS, 0) | {"edits": deep_size(mappings)}
    return SpaceReport(
        len(S), S.number_of_edges(), **sizes, unsized=count_unsized(mappings)
    )


def _bytes(*structures: Any) -> int:
    return sum(part.nbytes for part in structures if part is not None)
