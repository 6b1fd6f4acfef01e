"""What the searches share: the rule for a weight, the slow path, a kernel for each thread."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import networkx as nx

from nx_succinct._networkx import in_place
from nx_succinct._threads import thread_map
from nx_succinct.arrays.arguments import is_number
from nx_succinct.arrays.opening import Opened
from nx_succinct.arrays.reach import Survey
from nx_succinct.columns.compiled import check_key
from nx_succinct.store.lists import OUT

__all__ = ["general_search", "length_of", "survey"]


def length_of(opened: Opened) -> Callable[..., float]:
    """For the weights that a kernel cannot read itself."""

    def length(u: Any, v: Any, edges: list[int]) -> float:
        records = opened.dynamic.edges
        return _least(u, v, [records.value(e, opened.weight, 1) for e in edges])

    return length


def general_search(
    S: nx.Graph, starts: list[Any], weight: Any, limit: float, backwards: bool = False
) -> dict[Any, float]:
    """The distances from some nodes or to them, on a graph that no kernel reads."""
    backwards &= S.is_directed()

    def length(u: Any, v: Any, data: Any) -> float:
        u, v = (v, u) if backwards else (u, v)
        if weight is None:
            return 1
        if callable(weight):
            return _least(u, v, [weight(u, v, data)])
        records = data.values() if S.is_multigraph() else [data]
        return _least(u, v, [record.get(weight, 1) for record in records])

    if not callable(weight):
        check_key(weight)
    search = in_place("multi_source_dijkstra_path_length")
    searched = nx.reverse_view(S) if backwards else S
    return search(searched, starts, limit, length) if starts else {}


def survey(
    opened: Opened,
    limit: float,
    task: Callable[[Survey, Any], None],
    items: Sequence[Any],
    side: int = OUT,
) -> None:
    """Do a task for each item, on all cores if the graph allows."""
    idle: list[Survey] = []

    def run(item: Any) -> None:
        try:
            kernel = idle.pop()
        except IndexError:
            graph = opened.reopen(True) if opened.shared else opened.graph
            kernel = Survey(graph, length_of(opened), limit, side)
        task(kernel, item)
        idle.append(kernel)
        opened.check_unchanged()

    thread_map(run, items, most=len(items) if opened.shared else 1)


def _least(u: Any, v: Any, weights: Iterable[Any]) -> float:
    """Of the weights of the edges between two nodes."""
    least = math.inf
    for weight in weights:
        if weight is None:
            continue
        if not is_number(weight):
            raise TypeError(
                f"the edge {(u, v)!r} weighs {weight!r:.40}, which is no number"
            )
        if not float(weight) >= 0:
            raise ValueError(
                f"the edge {(u, v)!r} weighs {weight}, and must weigh 0 or more"
            )
        least = min(least, float(weight))
    return least
