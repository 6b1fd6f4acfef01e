"""Distances between many nodes, from the index of routes or by plain searches."""

import math
from collections import defaultdict
from contextlib import suppress
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from nx_succinct._threads import thread_map
from nx_succinct.algorithms.indexes.routes import routes_of
from nx_succinct.algorithms.routing import compiled as routing
from nx_succinct.algorithms.routing.compiled import Metric, Undecided
from nx_succinct.arrays.arguments import as_cutoff, check_length
from nx_succinct.arrays.lengths import general_search, survey
from nx_succinct.arrays.naming import Naming, given_nodes
from nx_succinct.arrays.opening import Opened, open_local
from nx_succinct.arrays.reach import Survey
from nx_succinct.compression.arrays import Ids
from nx_succinct.kernel.compiled import Unsupported
from nx_succinct.store.lists import IN, OUT

__all__ = ["distance_matrix", "pair_distances"]

Table = NDArray[np.float64]

ANY_LENGTH = as_cutoff(None)
MOST_LABELS = 1 << 22  # of the targets that are searched from at a time
TASK_WORK = 1 << 22  # arcs of the hierarchy, after which Ctrl-C is heard
PLAIN_TASK_WORK = 1 << 17  # rows


def distance_matrix(
    S: nx.Graph, sources: Any, targets: Any, weight: Any = "weight"
) -> Table:
    """Return the distance from each source to each target.

    After `nx_succinct.index_routes` it takes a small fraction of the time. Weights that are
    not whole numbers are then added in another order, which may change the last digits.

    Parameters
    ----------
    S : graph
    sources, targets : array or iterable of nodes, or one node
    weight : hashable or function, default "weight"
        As in `distances`. With None the edges are counted.

    Returns
    -------
    ndarray of float64
        With a row for each source and a column for each target, and ``inf`` where there is
        no route.

    Raises
    ------
    networkx.NodeNotFound, ValueError, TypeError
        As `distances` does.

    Examples
    --------
    >>> S = nxs.from_edges([[0, 1], [1, 2]], num_nodes=4, edge_attrs={"km": [2, 0.5]})
    >>> nxs.arrays.distance_matrix(S, [0, 1], [2, 3], weight="km")
    array([[2.5, inf],
           [0.5, inf]])
    """
    opened = open_local(S, weight)
    if opened is None:
        starts = given_nodes(S, sources, "sources")[0].tolist()
        ends = given_nodes(S, targets, "targets")[0].tolist()
        table = np.empty((len(starts), len(ends)))
        for row, start in zip(table, starts, strict=True):
            found = general_search(S, [start], weight, ANY_LENGTH)
            row[:] = [found.get(end, math.inf) for end in ends]
        return table
    naming = Naming(S, opened)
    rows, columns = (
        naming.given(sources, "sources")[0],
        naming.given(targets, "targets")[0],
    )
    table = np.empty((len(rows), len(columns)))
    if table.size:
        metric, may_round = _metric(S, opened, min(table.shape), rows, columns)
        if metric and may_round:
            _from_index(metric, rows, columns, table)
        elif len(rows) <= 2 * len(columns):
            _by_searches(opened, rows, columns, table, OUT)
        else:
            _by_searches(opened, columns, rows, table.T, IN)
    opened.check_unchanged()
    return table


def pair_distances(
    S: nx.Graph, sources: Any, targets: Any, weight: Any = "weight"
) -> Table:
    """Return the distance from each source to the target at the same index.

    It takes what `distance_matrix` does, and uses the index likewise.

    Examples
    --------
    >>> S = nxs.from_edges([[0, 1], [1, 2]], num_nodes=4, edge_attrs={"km": [2, 0.5]})
    >>> nxs.arrays.pair_distances(S, [0, 1, 2], [2, 1, 3], weight="km")
    array([2.5, 0. , inf])
    """
    opened = open_local(S, weight)
    given = Naming(S, opened).given if opened else lambda *a: given_nodes(S, *a)
    starts, ends = given(sources, "sources")[0], given(targets, "targets")[0]
    check_length("targets", len(ends), len(starts), "sources")
    distances = np.full(len(starts), np.nan)
    if opened is not None and len(starts):
        metric, may_round = _metric(S, opened, len(np.unique(starts)), starts, ends)
        if metric and may_round:
            return _pairs_from_index(metric, starts, ends)
        if metric:
            _exact_pairs(metric, opened, starts, ends, distances)
    by_start: dict[Any, list[int]] = defaultdict(list)
    left = np.flatnonzero(np.isnan(distances))
    for j, start in zip(left.tolist(), starts[left].tolist(), strict=True):
        by_start[start].append(j)
    if opened is None:
        for start, at in by_start.items():
            found = general_search(S, [start], weight, ANY_LENGTH)
            distances[at] = [found.get(end, math.inf) for end in ends[at]]
        return distances

    def task(kernel: Survey, run: list[int]) -> None:
        for start in run:
            distances[by_start[start]] = kernel.distances(start, ends[by_start[start]])

    distinct = list(by_start)
    runs = _runs(len(distinct), PLAIN_TASK_WORK // (opened.graph.size + 1))
    survey(opened, ANY_LENGTH, task, [distinct[run] for run in runs])
    return distances


def _metric(
    S: nx.Graph, opened: Opened, searches: int, *vertices: Ids
) -> tuple[Metric | None, bool]:
    """Any that can spare so many searches, and whether its own sums will do.

    An index that nobody asked for must not change a digit.
    """
    graph = opened.graph
    routes = None if opened.weight is None else routes_of(S, graph, True)
    if routes is None:
        return None, False
    account, worth = routes.account(opened.weight), searches * graph.size // 2
    metric = routes.metric(graph, account, worth)
    if metric is None:
        account.credit += worth
    if metric is None or max(part.max() for part in vertices) >= metric.tree.size:
        return None, False
    return metric, account.asked or metric.has_exact_sums()


def _runs(count: int, size: float) -> list[slice]:
    step = max(int(size), 1)
    return [slice(j, min(j + step, count)) for j in range(0, count, step)]


def _from_index(metric: Metric, sources: Ids, targets: Ids, table: Table) -> None:
    height, ranks = metric.tree.height, routing.ranks_of(metric.tree, targets)

    def fill(columns: NDArray[np.intp]) -> None:
        searched = routing.Targets(metric, ranks[columns])

        def meet(run: slice) -> None:
            table[run, columns] = searched.distances_from(sources[run])

        runs = _runs(len(columns), TASK_WORK / height**2)
        thread_map(lambda run: searched.search(run.start, run.stop), runs)
        work = height * (height + len(columns))
        thread_map(meet, _runs(len(sources), TASK_WORK / work))

    order = np.argsort(ranks, kind="stable")
    for block in _runs(len(order), MOST_LABELS / height):
        fill(order[block])


def _pairs_from_index(metric: Metric, sources: Ids, targets: Ids) -> Table:
    runs = _runs(len(sources), TASK_WORK / metric.tree.height**2)
    return np.concatenate(
        thread_map(
            lambda run: routing.pair_distances(metric, sources[run], targets[run]), runs
        )
    )


def _exact_pairs(
    metric: Metric, opened: Opened, sources: Ids, targets: Ids, distances: Table
) -> None:
    """Add up each path as the plain search would, as far as the index can tell."""
    for j, ends in enumerate(zip(sources.tolist(), targets.tolist(), strict=True)):
        with suppress(Undecided, Unsupported):
            found = routing.route(
                metric, opened.graph, *ends, None, True, False, False, False
            )
            distances[j] = math.inf if found is None else found[0]


def _by_searches(
    opened: Opened, starts: Ids, ends: Ids, table: Table, side: int
) -> None:
    def task(kernel: Survey, run: slice) -> None:
        for row, start in zip(table[run], starts[run].tolist(), strict=True):
            row[:] = kernel.distances(start, ends)

    runs = _runs(len(starts), PLAIN_TASK_WORK // (opened.graph.size + 1))
    survey(opened, ANY_LENGTH, task, runs, side)
