"""Communities by the Louvain method of Blondel, Guillaume, Lambiotte and Lefebvre."""

from array import array
from collections import deque
from collections.abc import Iterator
from itertools import islice
from typing import Any

import networkx as nx
import numpy as np
from networkx.utils import py_random_state

from nx_succinct._networkx import LOUVAIN_DIVIDES, in_place
from nx_succinct.adapters.opening import summed
from nx_succinct.algorithms.community.labels import communities
from nx_succinct.algorithms.community.levels import Level, first_level
from nx_succinct.algorithms.community.local_moves import move_nodes
from nx_succinct.algorithms.registry import lazy, native, slow_in_networkx
from nx_succinct.classes.opening import whole_graph
from nx_succinct.compression.arrays import Ids
from nx_succinct.kernel.compiled import Graph, Unsupported

__all__ = ["louvain_communities", "louvain_partitions"]


@native(slow_in_networkx)
@py_random_state("seed")
def louvain_communities(
    G: nx.Graph,
    weight: Any = "weight",
    resolution: float = 1,
    threshold: float = 0.0000001,
    max_level: int | None = None,
    seed: Any = None,
) -> list[set[Any]]:
    """Return the best partition: for the same seed, NetworkX's."""
    try:
        if max_level is not None and max_level <= 0:
            raise Unsupported
        graph, labelings = _start(G, weight, resolution, threshold, seed)
    except Unsupported:
        usual = in_place("louvain_communities")
        return usual(G, weight, resolution, threshold, max_level, seed)
    labels = deque(islice(labelings, max_level), maxlen=1).pop()
    del labelings
    return _partition(graph.nodes(), labels)


@native(lazy)
@py_random_state("seed")
def louvain_partitions(
    G: nx.Graph,
    weight: Any = "weight",
    resolution: float = 1,
    threshold: float = 0.0000001,
    seed: Any = None,
) -> Iterator[list[set[Any]]]:
    """Iterate over the partitions of all levels: for the same seed, NetworkX's."""
    try:
        graph, labelings = _start(G, weight, resolution, threshold, seed)
    except Unsupported:
        yield from in_place("louvain_partitions")(
            G, weight, resolution, threshold, seed
        )
        return
    nodes = graph.nodes()
    for labels in labelings:
        yield _partition(nodes, labels)


def _partition(nodes: list[Any], labels: Ids) -> list[set[Any]]:
    found = communities(nodes, labels)
    return [found[label] for label in range(len(found))]


def _start(
    G: nx.Graph, weight: Any, resolution: Any, threshold: Any, seed: Any
) -> tuple[Graph, Iterator[Ids]]:
    """Whatever is unsupported shows here, before the seed has moved on."""
    graph = whole_graph(G, summed(weight))
    if (
        graph is None
        or G._embedded
        or isinstance(weight, bool)
        or not isinstance(resolution, int | float)
        or not isinstance(threshold, int | float)
    ):
        raise Unsupported
    level = first_level(graph)
    size = level.size() if LOUVAIN_DIVIDES or level.whole else G.size(weight)
    return graph, _labelings(level, size, resolution, threshold, seed)


def _labelings(
    level: Level, size: float, resolution: float, threshold: float, seed: Any
) -> Iterator[Ids]:
    """At each level, the number of each node's community."""
    labels = np.arange(level.count, dtype=np.uint32)
    quality, first = level.modularity(labels, resolution), True
    while True:
        order = array("I", range(level.count))
        seed.shuffle(order)
        merged, moved = move_nodes(
            level, np.frombuffer(order, np.uint32), size, resolution, LOUVAIN_DIVIDES
        )
        if not (moved or first):
            return
        labels, first = merged[labels], False
        yield labels
        before, quality = quality, level.modularity(merged, resolution)
        if quality - before <= threshold:
            return
        level.contract(merged)
