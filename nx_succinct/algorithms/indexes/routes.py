"""The index for routes, and when to build it or bring it up to date.

All costs are in the rows that a plain search reads in the same time. Each weight has an account.
Plain searches pay into it, and so do the routes that the index spares one. The index is brought
up to date when the account covers that. Changes that it does not cover are taken from it all the
same, so that a script which keeps changing all weights never saves up.
"""

import sys
from collections.abc import Hashable
from contextlib import suppress
from typing import Any

import networkx as nx

from nx_succinct._memory import release
from nx_succinct._progress import stage, staged_bar
from nx_succinct._settings import ByteSetting
from nx_succinct.algorithms.indexes.base import Index
from nx_succinct.algorithms.routing.building import hierarchy_of
from nx_succinct.algorithms.routing.compiled import (
    BadWeight,
    Hierarchy,
    Metric,
    Outgrown,
    Refused,
    Updater,
    customize,
)
from nx_succinct.algorithms.shortest_paths.dijkstra import RowCache
from nx_succinct.classes.graph import SuccinctGraph
from nx_succinct.classes.opening import is_attribute, local_graph
from nx_succinct.classes.ownership import own_handle, required_handle
from nx_succinct.columns.compiled import check_key
from nx_succinct.dynamic.compiled import Handle
from nx_succinct.kernel.compiled import Graph
from nx_succinct.records.compiled import Journal

__all__ = ["CAP", "Account", "Routes", "index_routes", "routes_of"]

CAP = ByteSetting("auto_index_bytes")  # for a graph, on all that nobody asked for

BUILDING_PER_ITEM = 2  # a node or an edge
SETTING_UP = 4000
ITEMS_PER_ROW = 3  # whose weights are read
TRIANGLES_PER_ROW = 150
FIRST_GUESS = 30  # for following one change
BACKING_OFF = 4  # times the price, after an index has failed or not paid
EDGES_PER_ENTRY = 16  # of a journal; more changes take longer than starting over

# The most bytes: of a hierarchy, of a metric that follows changes, and of the cache of rows.
TREE_PER_NODE, TREE_PER_ARC = 18, 2
METRIC_PER_ARC, METRIC_PER_EDGE = 21, 5
CACHE_PER_NODE, CACHE_PER_ENTRY, MOST_CACHED = 8, 26, 1 << 25


class NoRoutesError(nx.NetworkXError, ValueError):
    """A graph or a weight cannot have the index."""


class Account:
    """All that belongs to one weight. Its `metric` lacks what the `journal` has."""

    def __init__(self, weight: Hashable) -> None:
        self.weight, self.asked = weight, False
        self.metric: Metric | None = None
        self.journal: Journal | None = None
        self.updater: Updater | None = None
        self.foreign: list[int] = []
        self.credit, self.per_change = 0.0, float(FIRST_GUESS)
        self.patience, self.seen = 1, 0
        self.turn: object = None  # of the thread that is bringing it up to date
        self.cached: tuple[Any, RowCache | None] = None, None

    @property
    def nbytes(self) -> int:
        parts = self.metric, self.journal, self.updater, self.cached[1]
        return sum(part.nbytes for part in parts if part is not None)

    def rows(self, graph: Graph) -> RowCache | None:
        """For searches that the index cannot spare, from the second on that sees one state."""
        state = graph.handle.version, self.journal and self.journal.writes
        before, rows = self.cached
        if before != state:
            self.cached = state, None
            return None
        if rows is None:
            self.cached = state, (rows := RowCache(graph))
        return rows

    def close(self) -> None:
        if self.journal is not None:
            self.journal.limit = 0
        self.metric = self.journal = self.updater = self.turn = None
        self.cached = None, None


class Routes(Index):
    """The hierarchy of one generation of a graph, and its accounts.

    The argument is the weights that were asked for.
    """

    def __init__(self, argument: tuple[Hashable, ...] = ()) -> None:
        super().__init__(argument)
        self.generation: int | None = None
        self.tree: Hierarchy | None = None
        self.accounts: dict[Hashable, Account] = {}
        self.patience, self.spared = 1, 0
        for weight in argument:
            self.account(weight).asked = True

    @property
    def is_lasting(self) -> bool:
        return bool(self.argument)

    @property
    def nbytes(self) -> int:
        parts = self.tree, *list(self.accounts.values())
        held = sum(part.nbytes for part in parts if part is not None)
        return held and held + sys.getsizeof(self)

    def account(self, weight: Hashable) -> Account:
        return self.accounts.get(weight) or self.accounts.setdefault(
            weight, Account(weight)
        )

    def automatic(self) -> list[Hashable]:
        """The weights that have a metric although nobody asked."""
        accounts = list(self.accounts.values())
        return [a.weight for a in accounts if a.metric is not None and not a.asked]

    def metric(self, graph: Graph, account: Account, worth: int) -> Metric | None:
        """If it is up to date, or that pays for a search which would read so many rows."""
        edges, journal = graph.handle.dynamic.edges, account.journal
        if journal is not None and ((now := edges.foreign_items()) or account.foreign):
            journal.add_items([*{*now, *account.foreign}])
            account.foreign, account.cached = now, (None, None)
        if account.metric is None or journal is None or journal.pending:
            self._consider(graph, account, worth)
        if (metric := account.metric) is None or account.journal.pending:  # type: ignore[union-attr]
            return None
        self.spared += worth
        account.credit = min(account.credit + worth, self._customizing(graph))
        return metric

    def _customizing(self, graph: Graph) -> float:
        triangles = 0 if self.tree is None else self.tree.triangles
        return (
            graph.size + graph.links
        ) / ITEMS_PER_ROW + triangles / TRIANGLES_PER_ROW

    def _consider(self, graph: Graph, account: Account, worth: int) -> None:
        journal, price = account.journal, self._customizing(graph)
        if account.metric is None or journal is None:
            # With no journal, any write may have been to the weight.
            changes = graph.handle.dynamic.edges.writes
            recent = changes - account.seen
            price = price * account.patience
            price += self.patience * _building(graph) if self.tree is None else 0
        else:
            changes = journal.pending
            recent = min((changes - account.seen) * account.per_change, price)
            price = min(changes * account.per_change, price)
        if account.credit + worth < price or account.turn is not None:
            account.credit, account.seen = max(account.credit - recent, 0), changes
            return
        account.credit, account.seen = max(account.credit - price, -worth), 0
        try:
            self.refresh(graph, account)
        except Outgrown:
            self.start_over(graph.handle, _building(graph))
        except (Refused, MemoryError):
            account.credit, account.seen = 0, graph.handle.dynamic.edges.writes
            if self.tree is None:
                self.patience *= BACKING_OFF
            else:
                account.patience *= BACKING_OFF
            self._drop_unused_tree()

    def refresh(self, graph: Graph, account: Account) -> None:
        """The metric is put aside meanwhile: other threads do without, and a failure loses it."""
        metric, updater, turn = account.metric, account.updater, object()
        try:
            account.turn, account.metric, account.updater = turn, None, None
            journal = _watch(graph.handle, account)
            entries = journal.take()
            if metric is not None and entries is not None:
                most = self._customizing(graph)
                changes = len(entries) // 2 or 1
                if changes * account.per_change < most:
                    updater = updater or Updater(metric, graph)
                    done = updater.update(graph, entries, int(most * TRIANGLES_PER_ROW))
                    each = updater.work / TRIANGLES_PER_ROW / changes
                    account.per_change += (each - account.per_change) / 4
                    if done and account.turn is turn:
                        account.metric, account.updater = updater.metric, updater
                        return
            metric = updater = None
            metric = customize(self._tree_with_room(graph, account), graph)
            if account.turn is turn:
                account.metric, account.patience = metric, 1
            release(graph.links)
        finally:
            if account.turn is turn:
                account.turn = None
                if account.metric is None:
                    account.close()

    def _tree_with_room(self, graph: Graph, account: Account) -> Hierarchy:
        """What nobody asked for must fit the cap, even once it is at its largest."""
        most_arcs = float("inf")
        if not account.asked:
            edits = graph.handle.dynamic
            entries = graph.size + graph.links * (2 - graph.directed)
            each = CACHE_PER_NODE * graph.size + min(
                CACHE_PER_ENTRY * entries, MOST_CACHED
            )
            each += METRIC_PER_EDGE * edits.edges.count
            metrics, trees = len(self.automatic()) + 1, not self.argument
            room = CAP.value - metrics * each - trees * TREE_PER_NODE * graph.size
            most_arcs = room / (metrics * METRIC_PER_ARC + trees * TREE_PER_ARC)
        if most_arcs < (graph.links // 2 if self.tree is None else self.tree.arcs):
            raise Refused("it would outgrow its cap")
        tree = self.tree or hierarchy_of(graph.handle.dynamic.edits, most_arcs)
        self.tree = self.tree or tree  # another thread may have been quicker
        stage(100, 1)
        return self.tree

    def _drop_unused_tree(self) -> None:
        if not (self.argument or self.automatic()) and self.tree is not None:
            self.tree, self.patience = None, self.patience * BACKING_OFF

    def drop_automatic(self) -> None:
        for weight in self.automatic():
            self.accounts[weight].close()
        self._drop_unused_tree()

    def start_over(self, handle: Handle, price: float = 0) -> "Routes":
        """A new one takes its place, so that what another thread is building comes to nothing."""
        new = Routes(self.argument)
        new.generation, new.patience = handle.generation, self.patience
        if self.tree is not None:
            new.patience = 1 if self.spared >= price else self.patience * BACKING_OFF
        handle.indexes[self.key] = new
        for account in list(self.accounts.values()):
            account.close()
        return new

    def saved(self, S: SuccinctGraph) -> Any:
        """Changed weights are followed first. A new shape leaves only the wish."""
        if self.generation != S._adj.handle.generation or self.tree is None:
            return None
        metrics = []
        for weight in self.argument:
            account, graph = self.accounts[weight], local_graph(S, (weight, False))
            metric = graph and self.metric(graph, account, sys.maxsize)
            packed = metric.packed() if metric and account.updater else metric
            metrics.append(packed and packed.parts())
        is_current = S._adj.handle.indexes.get(self.key) is self
        return (self.tree.parts(), tuple(metrics)) if is_current else None

    def take(self, S: SuccinctGraph, data: Any) -> None:
        handle, (parts, metrics) = S._adj.handle, data
        self.generation, self.tree = handle.generation, Hierarchy(*parts)
        for weight, parts in zip(self.argument, metrics, strict=True):
            if parts is not None:
                account = self.accounts[weight]
                _watch(handle, account).take()
                account.metric = Metric(self.tree, *parts)


def _building(graph: Graph) -> int:
    return BUILDING_PER_ITEM * (graph.size + graph.links) + SETTING_UP


def _watch(handle: Handle, account: Account) -> Journal:
    edges = handle.dynamic.edges
    journal = account.journal = edges.journal(account.weight)
    journal.limit = edges.count // EDGES_PER_ENTRY + FIRST_GUESS
    account.foreign = edges.foreign_items()
    return journal


def routes_of(G: nx.Graph, graph: Graph, create: bool) -> Routes | None:
    """Those of the graph that a kernel reads, unless that is a view or calls a function."""
    routes = graph.handle.indexes.get("Routes") if graph.handle else None
    if (routes is None and not (create and CAP.value)) or graph.calls:
        return None
    if (handle := own_handle(G)) is None or G._embedded:
        return None
    if routes is None or routes.generation != handle.generation:
        routes = (routes or Routes()).start_over(handle, _building(graph))
    if not CAP.value:
        routes.drop_automatic()
    return routes


def index_routes(
    S: SuccinctGraph, weight: Hashable = "weight", *, progress: bool = False
) -> None:
    """Make routes between two nodes, and tables of distances, take a fraction of the time.

    It builds a customizable contraction hierarchy, after Dibbelt, Strasser and Wagner.
    `networkx.shortest_path`, `shortest_path_length`, `dijkstra_path`, `dijkstra_path_length`
    and `bidirectional_dijkstra` then use it for this weight, and so do the tables in
    `nx_succinct.arrays`. Where several paths are the shortest, they may now return another
    one than NetworkX does.

    The index stays with the graph, is saved with it, and follows its edits.

    Parameters
    ----------
    S : SuccinctGraph
        Directed or not, with parallel edges or not.
    weight : hashable, default "weight"
        The edge attribute to add up. Call it again for another.
    progress : bool, default False
        Show a progress bar.

    Raises
    ------
    ValueError
        If the graph has no small separators, or a weight is negative, NaN, or no int or
        float. The graph is then as it was.
    TypeError
        For a weight function, a view, an embedding or a plain graph.

    Examples
    --------
    >>> S = nxs.from_edges([[0, 1], [1, 2], [0, 2]], edge_attrs={"km": [2, 3, 7]})
    >>> nxs.index_routes(S, "km")
    >>> nx.bidirectional_dijkstra(S, 0, 2, "km")
    (5, [0, 1, 2])
    """
    handle = required_handle(S, "an index")
    if not callable(weight):
        check_key(weight)
    if not is_attribute(weight):
        raise TypeError(f"weight must name an edge attribute, not {weight!r:.60}")
    graph = None if S._embedded else local_graph(S, (weight, False))
    if graph is None:
        raise TypeError(
            "an index of routes needs a graph that is no embedding, and whose class reads "
            "its edges in the usual way"
        )
    known = handle.indexes.get("Routes")
    try:
        with staged_bar(progress, "indexing"):
            if known is not None and known.generation == handle.generation:
                with suppress(Outgrown):
                    return _ask(known, graph, weight)
            routes = Routes(known.argument if known else ())
            routes.generation = handle.generation
            _ask(routes, graph, weight)
            handle.indexes[routes.key] = routes
    except BadWeight as err:
        raise NoRoutesError(_bad_weight(S, weight, *err.args)) from None
    except Refused as err:
        raise NoRoutesError(f"routes cannot be indexed, since {err}") from None


def _ask(routes: Routes, graph: Graph, weight: Hashable) -> None:
    account = routes.account(weight)
    asked, journal = account.asked, account.journal
    try:
        account.asked = True
        if account.metric is None or not journal or journal.pending or account.foreign:
            account.close()
            routes.refresh(graph, account)
        routes.argument += () if weight in routes.argument else (weight,)
        asked, account.credit = True, routes._customizing(graph)
    finally:
        account.asked = asked
        routes._drop_unused_tree()


def _bad_weight(S: nx.Graph, weight: Hashable, u: Hashable, v: Hashable) -> str:
    records = S[u][v].values() if S.is_multigraph() else [S[u][v]]
    values = " and ".join(f"{record.get(weight, 1)!r:.40}" for record in records)
    return (
        f"routes cannot be indexed, since the edge {(u, v)!r} has {weight!r} of {values}: "
        "a weight must be an int or a float, and 0 or more"
    )
