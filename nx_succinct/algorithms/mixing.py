"""Which degrees or attributes the edges join. NetworkX's assortativity builds on these."""

from collections.abc import Hashable, Iterable
from contextlib import suppress
from typing import Any

import networkx as nx
import numpy as np

from nx_succinct._networkx import in_place
from nx_succinct.algorithms.neighborhoods import Neighborhoods
from nx_succinct.algorithms.registry import native, never
from nx_succinct.classes.opening import whole_graph
from nx_succinct.compression.arrays import Ids
from nx_succinct.kernel.compiled import Graph, Unsupported

__all__ = ["attribute_mixing_dict", "degree_mixing_dict"]

Mixing = dict[Any, dict[Any, Any]]

SIDES = "out", "in"


def _classes(graph: Graph, items: Iterable[tuple[Any, Any]]) -> tuple[Ids, list[Any]]:
    """By vertex, a number for each distinct value; and those values."""
    classes = np.zeros(graph.size, np.uint32)
    numbers: dict[Any, int] = {}
    try:
        values = [value for _, value in items]
        classes[graph.vertices()] = [
            numbers.setdefault(x, len(numbers)) for x in values
        ]
    except TypeError:
        raise Unsupported from None
    if len({*map(type, values)} - {str, type(None)}) > 1 or any(
        x != x for x in numbers
    ):
        raise Unsupported  # equal values may differ then, or one differ from itself
    return classes, list(numbers)


def _mixing(
    graph: Graph,
    vertices: Ids,
    sources: tuple[Ids, list[Any]],
    targets: tuple[Ids, list[Any]],
    normalized: bool,
) -> Mixing:
    counts = Neighborhoods(graph).mixing(vertices, sources[0], targets[0])
    total = float(sum(count for *_, count in counts))
    found: Mixing = {}
    for v, w, count in counts:
        x, y = sources[1][sources[0][v]], targets[1][targets[0][w]]
        found.setdefault(x, {})[y] = count / total if normalized else count
        found.setdefault(y, {})
    return found


@native(never)
def attribute_mixing_dict(
    G: nx.Graph, attribute: Hashable, nodes: Any = None, normalized: bool = False
) -> Mixing:
    """Return how many edges join each two values of a node attribute, as NetworkX does."""
    with suppress(Unsupported):
        named = nodes is None and type(attribute) is str
        if (graph := whole_graph(G) if named else None) is None:
            raise Unsupported
        classes = _classes(graph, G.nodes(data=attribute))
        return _mixing(graph, graph.vertices(), classes, classes, normalized)
    return in_place("attribute_mixing_dict")(G, attribute, nodes, normalized)


@native(never)
def degree_mixing_dict(
    G: nx.Graph,
    x: str = "out",
    y: str = "in",
    weight: Any = None,
    nodes: Any = None,
    normalized: bool = False,
) -> Mixing:
    """Return how many edges join each two degrees, as NetworkX does."""
    with suppress(Unsupported):
        of_all = nodes is None or nodes is G.nodes
        graph = whole_graph(G) if of_all and x in SIDES and y in SIDES else None
        if graph is None or G._embedded:
            raise Unsupported
        views = [getattr(G, f"{side}_degree", G.degree) for side in (x, y)]
        sources = _classes(graph, views[0](weight=weight))
        same = x == y or not graph.directed
        targets = sources if same else _classes(graph, views[1](weight=weight))
        vertices = np.array(graph.vertices_of(set(G)), np.uint32)
        return _mixing(graph, vertices, sources, targets, normalized)
    return in_place("degree_mixing_dict")(G, x, y, weight, nodes, normalized)
