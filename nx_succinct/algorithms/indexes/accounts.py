"""One weight's part of the index of routes, and when it pays to bring that up to date.

All costs are in the rows that a plain search reads in the same time. Plain searches pay into a
weight's account, and so do those that the index spares. The metric is brought up to date once
the account covers that. Changes that it does not cover are taken from it all the same, so that
a script which keeps changing all weights never saves up.
"""

from collections.abc import Callable, Hashable
from contextlib import suppress
from typing import Any

from nx_succinct._memory import release
from nx_succinct.algorithms.routing.compiled import (
    Hierarchy,
    Metric,
    Updater,
    customize,
)
from nx_succinct.algorithms.shortest_paths.many_sources import KeptRows
from nx_succinct.kernel.compiled import Graph
from nx_succinct.records.compiled import Journal, Records

__all__ = ["Account", "customizing"]

ITEMS_PER_ROW = 3  # nodes and edges whose weights are read
TRIANGLES_PER_ROW = 100
FIRST_GUESS = 30  # for following one change
# The most entries of a journal. For more, starting over is quicker.
EDGES_PER_ENTRY, FREE_ENTRIES = 16, 32


def customizing(graph: Graph, tree: Hierarchy | None) -> float:
    """What a whole metric costs."""
    triangles = 0 if tree is None else tree.triangles
    return (graph.size + graph.links) / ITEMS_PER_ROW + triangles / TRIANGLES_PER_ROW


class Ties:
    """For the searches that the index cannot spare, while the graph stays the same.

    Once they have read as much as all of it, its `rows` are kept decoded for them.
    """

    def __init__(self, version: int) -> None:
        self.version, self._spent = version, 0
        self.rows: tuple[KeptRows, ...] = ()

    def count(self, graph: Graph) -> None:
        """After one of them."""
        self._spent += graph.spent
        if not self.rows and self._spent > graph.size + graph.links:
            self._spent, sides = 0, range(1 + graph.directed)
            with suppress(MemoryError):
                self.rows = tuple(KeptRows(graph, side, True, True) for side in sides)


class Account:
    """Its `metric` lacks what the `journal` has, and what the `foreign` dicts may hide."""

    def __init__(self, weight: Hashable) -> None:
        self.weight, self.asked = weight, False
        self.metric: Metric | None = None
        self.journal = Journal()
        self.foreign: list[int] = []
        self.credit = self.most_credit = 0.0
        self.patience = 1  # times the price of a new metric
        self._updater: Updater | None = None
        self._per_change, self._seen = float(FIRST_GUESS), 0
        self._turn: object = None  # of the thread that is bringing it up to date
        self._ties = Ties(0)

    @property
    def nbytes(self) -> int:
        parts = self.metric, self.journal, self._updater, *self._ties.rows
        return sum(part.nbytes for part in parts if part is not None)

    def current(self, edges: Records) -> Metric | None:
        """The metric, unless it is stale."""
        if self.metric is not None and ((now := edges.foreign_items()) or self.foreign):
            self.journal.add_items([*{*now, *self.foreign}])
            self.foreign = now
        return None if self.journal.pending else self.metric

    def pay(self, edges: Records, worth: int, whole: float, first: float) -> bool:
        """Take the price of being up to date, if the account and one search's `worth` cover it.

        That is at most a `whole` metric's, and something may have to be built `first`.
        """
        if self.metric is None:  # any write may have been to the weight
            changes, price = edges.writes, first + whole * self.patience
            recent: float = changes - self._seen
        else:
            changes = self.journal.pending
            price = min(changes * self._per_change, whole)
            recent = min((changes - self._seen) * self._per_change, whole)
        if self.credit + worth < price or self._turn is not None:
            self.credit, self._seen = max(self.credit - max(recent, 0), 0), changes
            return False
        self.credit, self._seen = self.credit - price, 0
        return True

    def refresh(self, graph: Graph, tree: Callable[[], Hierarchy]) -> None:
        """The metric is put aside meanwhile: other threads do without; a failure loses it."""
        metric, updater, turn = self.metric, self._updater, object()
        try:
            self._turn, self.metric, self._updater = turn, None, None
            entries = self.watch(graph.handle.dynamic.edges)
            if metric is not None and entries is not None:
                updater = self._update(graph, metric, updater, entries)
            else:
                updater = None
            metric = updater.metric if updater else None
            if metric is None:
                metric = customize(tree(), graph)
                release(graph.links)
            if self._turn is turn:
                self.metric, self._updater, self.patience = metric, updater, 1
                self.most_credit = customizing(graph, metric.tree)
        finally:
            if self._turn is turn:
                self._turn = None
                if self.metric is None:
                    self.close()

    def watch(self, edges: Records) -> Any:
        """Start the journal afresh, and return what it had."""
        self.journal, self._ties = edges.journal(self.weight), Ties(0)
        self.journal.limit = edges.count // EDGES_PER_ENTRY + FREE_ENTRIES
        self.foreign = edges.foreign_items()
        return self.journal.take()

    def _update(
        self, graph: Graph, metric: Metric, updater: Updater | None, entries: Any
    ) -> Updater | None:
        """None if starting over is quicker."""
        most, changes = customizing(graph, metric.tree), len(entries) // 2 or 1
        if changes > FREE_ENTRIES and changes * self._per_change > most:
            return None
        updater = updater or Updater(metric, graph)
        limit = (most + FIRST_GUESS * FREE_ENTRIES) * TRIANGLES_PER_ROW
        is_done = updater.update(graph, entries, int(limit))
        each = updater.work / TRIANGLES_PER_ROW / changes
        self._per_change += (each - self._per_change) / 4
        return updater if is_done else None

    def ties(self, graph: Graph) -> Ties:
        if self._ties.version != graph.handle.version:
            self._ties = Ties(graph.handle.version)
        return self._ties

    def close(self) -> None:
        self.journal.limit = 0
        self.metric = self._updater = self._turn = None
        self._ties = Ties(0)
