"""From book embeddings."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from nx_succinct.bits.compiled import MOST_KINDS, inverse
from nx_succinct.classes.arrays import graph_arrays
from nx_succinct.classes.graph import SuccinctGraph
from nx_succinct.classes.wrapping import wrap
from nx_succinct.compression.compress import compress
from nx_succinct.compression.options import Options
from nx_succinct.dynamic.rebuild import dynamic_graph
from nx_succinct.store.build import NumberedTopology
from nx_succinct.store.compiled import CrossingError, bind
from nx_succinct.store.lists import renumber

__all__ = ["from_book_embedding"]


def from_book_embedding(
    G: nx.Graph,
    spine: Iterable[Hashable],
    pages: Mapping[Any, Hashable],
    *,
    keep_order: bool = True,
    relabel: bool = False,
    label_attribute: Hashable | None = None,
    optimize: str = "balanced",
    progress: bool = False,
) -> SuccinctGraph:
    """Compress a graph that is drawn on k pages, as multiple parentheses.

    It takes about n + 2m(log2 k + 2.5) bits, whether or not it has small separators.
    The result is an ordinary succinct graph. Edits that are compacted move it to the
    separator store, since a new edge has no page.

    Parameters
    ----------
    G : networkx.Graph
        Undirected.
    spine : iterable
        All nodes, in their order along the spine. That is the store's own order.
    pages : mapping
        From each edge ``(u, v)``, either way round, to any name for its page. Self-loops
        need none, and parallel edges share one.
    keep_order, relabel, label_attribute, optimize, progress
        As in `from_networkx`.

    Raises
    ------
    ValueError
        If two edges cross on a page, an edge has no page, or `spine` is not the nodes.

    Examples
    --------
    >>> G = nx.complete_graph(4)
    >>> S = nxs.from_book_embedding(G, range(4), {e: e == (1, 3) for e in G.edges})
    >>> list(S[1])
    [0, 2, 3]
    """
    options = Options(keep_order, relabel, label_attribute, optimize, progress)
    if (
        not isinstance(G, nx.Graph)
        or G.is_directed()
        or isinstance(G, nx.PlanarEmbedding)
    ):
        raise TypeError(
            f"from_book_embedding needs an undirected graph, not {type(G).__name__}"
        )
    arrays = graph_arrays(G)
    nodes, rows = arrays.nodes.tolist(), arrays.sides[0]
    vertices = _positions(nodes, spine)
    sources, targets = rows.sources(), rows.targets
    sources, targets = sources[sources <= targets], targets[sources <= targets]
    names: dict[Hashable, int] = {}

    def page(u: Hashable, v: Hashable) -> int:
        for edge in ((u, v), (v, u), frozenset((u, v)), (u, v, 0), (v, u, 0)):
            if edge in pages:
                return names.setdefault(pages[edge], len(names))
        if u is v:
            return 0
        raise ValueError(f"the edge {(u, v)} has no page")

    named = (map(nodes.__getitem__, end) for end in (sources, targets))
    numbers = np.fromiter(map(page, *named), np.uint32, len(sources))
    if len(names) > MOST_KINDS:
        raise ValueError(f"a book has at most {MOST_KINDS:,} pages, not {len(names):,}")
    places = inverse(vertices)
    try:
        topology = bind(
            len(G), places[sources], places[targets], numbers, len(names) or 1
        )
    except CrossingError as err:
        first, second = ((nodes[sources[e]], nodes[targets[e]]) for e in err.args)
        name = list(names)[numbers[err.args[0]]]
        raise ValueError(
            f"the edges {first} and {second} cross on page {name!r}"
        ) from None
    store = NumberedTopology(topology, vertices, [renumber(rows, vertices)])
    return wrap(dynamic_graph(compress(arrays, options, store)), G.graph)


def _positions(nodes: list[Any], spine: Iterable[Hashable]) -> NDArray[np.uint32]:
    left = {node: position for position, node in enumerate(nodes)}
    positions = []
    for node in spine:
        if node not in left:
            raise ValueError(f"the spine has {node!r} twice, or it is not a node")
        positions.append(left.pop(node))
    for node in left:
        raise ValueError(f"the node {node!r} is not on the spine")
    return np.array(positions, np.uint32)
