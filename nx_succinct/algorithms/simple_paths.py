"""Simple paths in the order of their lengths, by Yen's method."""

from array import array
from collections import defaultdict
from collections.abc import Hashable, Iterator
from contextlib import suppress
from heapq import heappop, heappush
from itertools import count, islice
from typing import Any

import networkx as nx
from networkx.utils import not_implemented_for

from nx_succinct._networkx import in_place
from nx_succinct.adapters.compiled import Pruned
from nx_succinct.adapters.opening import least
from nx_succinct.algorithms.registry import lazy, native
from nx_succinct.algorithms.shortest_paths import dijkstra
from nx_succinct.algorithms.traversal import bfs
from nx_succinct.algorithms.traversal.depths import ANY_DEPTH
from nx_succinct.classes.opening import searched_graph
from nx_succinct.kernel.compiled import Graph, Unsupported

__all__ = ["shortest_simple_paths"]

Path = list[Any]
Found = tuple[Any, Path]  # with its length


class Candidates:
    """A heap of distinct paths. They are many, so each node in them is a 4-byte number."""

    def __init__(self) -> None:
        self.heap: list[tuple[Any, int, bytes, Any, Any]] = []
        self.waiting: set[bytes] = set()
        self.serials = count()
        self.numbers: dict[Any, int] = defaultdict(count().__next__)

    def push(self, length: Any, path: Path) -> None:
        code = array("I", map(self.numbers.__getitem__, path)).tobytes()
        if code not in self.waiting:
            self.waiting.add(code)
            heappush(self.heap, (length, next(self.serials), code, path[0], path[-1]))

    def pop(self) -> Path:
        # The ends may be the caller's own objects, which only equal the graph's.
        *_, code, first, last = heappop(self.heap)
        self.waiting.remove(code)
        nodes = list(self.numbers)
        return [first, *(nodes[number] for number in array("I", code)[1:-1]), last]


@native(lazy)
@not_implemented_for("multigraph")
def shortest_simple_paths(
    G: nx.Graph, source: Hashable, target: Hashable, weight: Any = None
) -> Iterator[Path]:
    """Iterate over the simple paths between two nodes, shortest first, as NetworkX does."""
    paths: list[Path] = []
    with suppress(Unsupported):
        graph = searched_graph(G, least(weight), source, target)
        if source is target or source == target:
            raise Unsupported
        if not (first := _shortest(graph, source, target, weight)):
            raise nx.NetworkXNoPath(f"No path between {source} and {target}.")
        candidates = Candidates()
        candidates.push(*first)
        while candidates.heap:
            paths.append(candidates.pop())
            yield paths[-1].copy()
            for found in _deviations(G, paths, target, weight):
                candidates.push(*found)
        return
    usual = in_place("shortest_simple_paths")(G, source, target, weight)
    yield from islice(usual, len(paths), None)


def _shortest(graph: Graph, source: Any, target: Any, weight: Any) -> Found | None:
    if weight is not None:
        return dijkstra.bidirectional(graph, source, target, True)
    path = bfs.between(graph, source, target, ANY_DEPTH)
    return None if path is None else (len(path), path)


def _deviations(
    G: nx.Graph, paths: list[Path], target: Hashable, weight: Any
) -> Iterator[Found]:
    """For each node of the last path, the shortest new path that follows it until there."""
    path = paths[-1]
    # The graph is opened anew, since the caller may have changed it.
    graph = Pruned(searched_graph(G, least(weight), *path))
    weights = []
    for i, node in enumerate(path[:-1]):
        if i and weight is not None:
            weights.append(G.get_edge_data(path[i - 1], node).get(weight, 1))
        paths = [other for other in paths if other[i] is node or other[i] == node]
        graph.cut(node, [other[i + 1] for other in paths if other[i + 1] in graph])
        if found := _shortest(graph, node, target, weight):
            before = i if weight is None else sum(weights)
            yield before + found[0], path[:i] + found[1]
        graph.hide(node)
