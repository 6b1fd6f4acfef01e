"""Share the searches from many sources out among threads, or any of joblib's workers."""

import contextlib
from collections.abc import Callable, Generator, Hashable, Iterable, Iterator
from contextlib import suppress
from functools import partial
from itertools import chain
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from nx_succinct._memory import release
from nx_succinct.adapters.opening import Selection, Weighting, open_graph
from nx_succinct.algorithms.shortest_paths import dijkstra
from nx_succinct.algorithms.shortest_paths.many_sources import (
    KeptRows,
    Searcher,
    to_dict,
)
from nx_succinct.algorithms.workers import share_out
from nx_succinct.classes.opening import local_graph, selection_of
from nx_succinct.dynamic.compiled import DynamicGraph, Handle
from nx_succinct.dynamic.watching import Watch
from nx_succinct.kernel.compiled import Graph, Unsupported

__all__ = ["Searches", "all_lengths", "near_lengths"]

# Entries of rows to be read: by one task, and in all before it pays to start workers.
TASK_WORK = 20_000_000
WORTH_SHARING = 2_000_000
MOST_RESULTS = 2_000_000  # distances that one task returns
BY_SOURCE = "lengths_from", "summary"  # the other methods sum over a task's sources
SMALL_RESULTS = "summary", "total"


class Ticket:
    """Gives a task its graph. On a worker, a file is opened only when the task runs, so
    that an error reaches the caller as any other does."""

    def __init__(self, source: Any, selection: Selection) -> None:
        self._source = source  # a handle, or the dynamic graph or the origin of one
        self.selection = selection
        self.rows: KeptRows | None = None  # for threads; they do not travel

    def __reduce__(self) -> tuple[Any, ...]:
        source = self._source
        if isinstance(source, Handle):
            # A filter's nodes have to be in one pickle with the graph's, to stay the same.
            origin = None if self.selection[3] else source.origin
            by_path = origin is not None and origin.has_the_numbers(source)
            source = origin if by_path else source.dynamic
        return Ticket, (source, self.selection)

    def handle(self) -> Handle:
        source = self._source
        if isinstance(source, Handle):
            return source
        return Handle(source) if isinstance(source, DynamicGraph) else source.reopen()


def _task(
    ticket: Ticket,
    weighting: Weighting | None,
    settings: tuple[bool, bool],
    method: str,
    args: tuple[Any, ...],
    sources: NDArray[np.uint32],
) -> Any:
    graph = open_graph(ticket.handle(), ticket.selection, weighting).whole()
    searcher = Searcher(graph, *settings, ticket.rows)
    if method in BY_SOURCE:
        return [getattr(searcher, method)(source) for source in sources.tolist()]
    return getattr(searcher, method)(sources.tolist(), *args)


class Searches:
    """The searches of one call. Raises `Unsupported` if no kernel can read the graph."""

    def __init__(
        self,
        G: nx.Graph,
        weighting: Weighting | None,
        backwards: bool = False,
        ordered: bool = False,
    ) -> None:
        found = selection_of(G, weighting)
        if found is None:
            raise Unsupported
        self.graph = open_graph(found[0], found[1], weighting).whole()
        if backwards and self.graph.directed and not self.graph.consistent:
            raise Unsupported  # NetworkX reverses the successors
        self._ticket, self._settings = Ticket(*found), (backwards, ordered)
        self._task = partial(_task, self._ticket, weighting, self._settings)

    def run(
        self, method: str, nodes: Iterable[Hashable] | None, *args: Any
    ) -> Generator[Any, None, None]:
        """Each task's result, in order. The tasks do not depend on the number of workers."""
        graph, task = self.graph, partial(self._task, method, args)
        sources = (
            graph.vertices()
            if nodes is None
            else np.array(graph.vertices_of(nodes), np.uint32)
        )
        size = _task_size(graph, len(sources))
        if method == "lengths_from":
            size = max(min(size, MOST_RESULTS // (graph.size + 1)), 1)
        runs = [sources[j : j + size] for j in range(0, len(sources), size)]
        if len(runs) < 2:
            yield from map(task, runs)
            return
        rows = self._ticket.rows = KeptRows(graph, *self._settings)
        # A few tasks at a time, or results would pile up ahead of a slow reader.
        ahead = 64 if method in SMALL_RESULTS else 1
        yield from share_out(task, runs, ahead, rows.abandon)
        self._ticket.rows = None
        del rows
        release(_work(graph))


def near_lengths(
    G: nx.Graph, weighting: Weighting | None, node: Hashable, backwards: bool = False
) -> dict[Any, Any] | None:
    """A node's distances if it reaches few others, and `Searches` would take long to set up."""
    graph = local_graph(G, weighting)
    if graph is None or (backwards and graph.directed and not graph.whole().consistent):
        raise Unsupported
    return dijkstra.near_lengths(graph, backwards, node)


def _work(graph: Graph) -> int:
    """About how many entries of rows one search reads."""
    edits = graph.handle.dynamic.edits
    return graph.size + 2 * edits.links * graph.count // max(edits.alive, 1) + 1


def _task_size(graph: Graph, sources: int) -> int:
    work = _work(graph)
    if work * sources < WORTH_SHARING:
        return max(sources, 1)
    return max(min(TASK_WORK // work, -(-sources // 8)), min(8, sources), 1)


def all_lengths(
    G: nx.Graph,
    weighting: Weighting | None,
    single: Callable[[Any], dict[Any, Any]],
    shared: bool,
) -> Iterator[tuple[Any, dict[Any, Any]]]:
    """Each node's distances. `single` does what `shared` searches cannot, or all."""
    nodes = iter(G)
    with suppress(Unsupported):
        if not shared:
            raise Unsupported
        searches = Searches(G, weighting, ordered=True)
        handle, names = searches.graph.handle, searches.graph.names_by_vertex()
        version = handle.version
        reweighted = weighting and _watch(handle.dynamic, weighting[0])
        with contextlib.closing(searches.run("lengths_from", None)) as runs:
            for found in chain.from_iterable(runs):
                node = next(nodes)
                yield node, to_dict(names, node, *found)
                if handle.version != version or (reweighted and reweighted()):
                    break
    for node in nodes:
        yield node, single(node)


def _watch(dynamic: DynamicGraph, weight: Hashable) -> Callable[[], bool]:
    """A function that says whether the weights may have changed since this call."""
    watch = Watch(dynamic.edges, weight)
    before = watch.values()

    def changed() -> bool:
        now = watch.values()
        return not watch.is_current(dynamic.edges) or any(
            now.get(at) is not value for at, value in before.items()
        )

    return changed
