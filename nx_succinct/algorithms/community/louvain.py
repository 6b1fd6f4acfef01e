"""Communities by the Louvain method of Blondel, Guillaume, Lambiotte and Lefebvre."""

from array import array
from collections.abc import Iterable, Iterator
from itertools import islice, pairwise
from typing import Any

import networkx as nx
import numpy as np
from networkx.utils import py_random_state

from nx_succinct._networkx import LOUVAIN_DIVIDES, in_place
from nx_succinct.adapters.opening import summed
from nx_succinct.algorithms.community.history import History
from nx_succinct.algorithms.community.levels import Level, first_level
from nx_succinct.algorithms.community.local_moves import move_nodes
from nx_succinct.algorithms.registry import lazy, native, slow_in_networkx
from nx_succinct.classes.opening import whole_graph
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
        graph, levels = _start(G, weight, resolution, threshold, seed)
    except Unsupported:
        usual = in_place("louvain_communities")
        return usual(G, weight, resolution, threshold, max_level, seed)
    histories = list(islice(levels, max_level))
    del levels  # the sets need the room
    for above, below in pairwise(histories[::-1]):
        below.serve_only(above)
    last = next(islice(_partitions(graph.nodes(), histories), len(histories) - 1, None))
    return [last.pop(number).copy() for number in range(len(last))]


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
        graph, levels = _start(G, weight, resolution, threshold, seed)
    except Unsupported:
        yield from in_place("louvain_partitions")(
            G, weight, resolution, threshold, seed
        )
        return
    for partition in _partitions(graph.nodes(), levels):
        yield [community.copy() for community in partition.values()]


def _partitions(
    nodes: list[Any], levels: Iterable[History]
) -> Iterator[dict[int, set[Any]]]:
    """Each one's sets go on to make the next. NetworkX gives copies, in their own order."""
    partition = members = None
    for history in levels:
        partition = history.partition(nodes, members, partition)
        yield partition
        members = history.members(nodes, members)


def _start(
    G: nx.Graph, weight: Any, resolution: Any, threshold: Any, seed: Any
) -> tuple[Graph, Iterator[History]]:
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
    return graph, _levels(level, size, resolution, threshold, seed)


def _levels(
    level: Level, size: float, resolution: float, threshold: float, seed: Any
) -> Iterator[History]:
    alone = np.arange(level.count, dtype=np.uint32)
    quality, first = level.modularity(alone, resolution), True
    while True:
        order = array("I", range(level.count))
        seed.shuffle(order)
        history = History(
            *move_nodes(
                level,
                np.frombuffer(order, np.uint32),
                size,
                resolution,
                LOUVAIN_DIVIDES,
            )
        )
        if not (history.moved or first):
            return
        yield history
        before, quality = quality, level.modularity(history.labels, resolution)
        if quality - before <= threshold:
            return
        level.contract(history.labels)
        first = False
