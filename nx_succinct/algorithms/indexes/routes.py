"""The index of routes: one hierarchy for a graph, and an account for each weight."""

import math
import sys
import warnings
from collections.abc import Hashable
from contextlib import suppress
from functools import partial
from typing import Any

import networkx as nx

from nx_succinct._progress import stage, staged_bar
from nx_succinct._settings import ByteSetting
from nx_succinct.algorithms.indexes.accounts import Account, customizing
from nx_succinct.algorithms.indexes.base import Index
from nx_succinct.algorithms.routing.building import hierarchy_of
from nx_succinct.algorithms.routing.compiled import (
    BadWeight,
    Hierarchy,
    Metric,
    Outgrown,
    Refused,
)
from nx_succinct.classes.graph import SuccinctGraph
from nx_succinct.classes.opening import is_attribute, local_graph
from nx_succinct.classes.ownership import own_handle, required_handle
from nx_succinct.columns.compiled import check_key
from nx_succinct.dynamic.compiled import Handle
from nx_succinct.kernel.compiled import Graph

__all__ = ["Routes", "index_routes", "routes_of"]

CAP = ByteSetting("auto_index_bytes")  # for a graph, on all that nobody asked for

# What a hierarchy costs, as an account counts: at least, and for a block of streets.
SETTING_UP, PER_BLOCK, PER_BLOCK_AND_ROOT = 4000, 15, 1 / 16
EDGES_PER_ARC = 0.55  # most streets go both ways
BACKING_OFF = 4  # times the price, after an index has failed or not paid

# The most bytes: of a hierarchy, of a metric that follows changes, and of its cache of rows.
TREE_PER_NODE, TREE_PER_ARC = 20, 2
METRIC_PER_ARC, METRIC_PER_EDGE = 21, 6
CACHE_PER_NODE, CACHE_PER_ENTRY, MOST_CACHED = 8, 26, 1 << 25


class NoRoutesError(nx.NetworkXError, ValueError):
    """A graph or a weight cannot have the index."""


class Routes(Index):
    """It serves one generation of a graph. The argument is the weights that were asked for."""

    def __init__(
        self, argument: tuple[Hashable, ...] = (), generation: int | None = None
    ) -> None:
        super().__init__(argument)
        self.generation = generation
        self.tree: Hierarchy | None = None
        self.accounts: dict[Hashable, Account] = {}
        self.reserved = 0.0  # bytes of the cap
        self._patience, self._spared = 1, 0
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
        known = self.accounts.get(weight)
        return known or self.accounts.setdefault(weight, Account(weight))

    def automatic(self) -> list[Hashable]:
        """The weights that have a metric although nobody asked."""
        accounts = list(self.accounts.values())
        return [a.weight for a in accounts if a.metric is not None and not a.asked]

    def metric(self, graph: Graph, account: Account, worth: int) -> Metric | None:
        """If it is up to date, or that pays for searches which would read so many rows."""
        edges = graph.handle.dynamic.edges
        if (metric := account.current(edges)) is None:
            first = self._patience * _building(graph) if self.tree is None else 0
            if not (account.asked or CAP.value) or not (
                account.pay(edges, worth, customizing(graph, self.tree), first)
                and (metric := self._try_refresh(graph, account))
            ):
                return None
        self._spared += worth
        if account.credit < account.most_credit:
            account.credit = min(account.credit + worth, account.most_credit)
        return metric

    def _try_refresh(self, graph: Graph, account: Account) -> Metric | None:
        """If it fails, the plain search answers."""
        try:
            account.refresh(graph, partial(self._tree_with_room, graph, account))
        except Outgrown:
            self.start_over(graph)
        except (Refused, MemoryError):
            account.credit = 0
            self._drop_unused_tree()
            if self.tree is None:
                self._patience *= BACKING_OFF
            else:
                account.patience *= BACKING_OFF
        return account.metric

    def ask(self, graph: Graph, weight: Hashable) -> None:
        account = self.account(weight)
        was_asked = account.asked
        try:
            account.asked = True
            if account.current(graph.handle.dynamic.edges) is None:
                account.close()
                account.refresh(graph, partial(self._tree_with_room, graph, account))
            account.credit = customizing(graph, self.tree)
            self.argument += () if weight in self.argument else (weight,)
            was_asked = True
        finally:
            account.asked = was_asked
            self._drop_unused_tree()

    def _tree_with_room(self, graph: Graph, account: Account) -> Hierarchy:
        """What nobody asked for must fit the cap, even once it is at its largest."""
        metrics = 0 if account.asked else len(self.automatic()) + 1
        trees = bool(metrics and not self.argument)
        entries = graph.size + graph.links * (2 - graph.directed)
        each = CACHE_PER_NODE * graph.size + min(CACHE_PER_ENTRY * entries, MOST_CACHED)
        each += METRIC_PER_EDGE * graph.handle.dynamic.edges.count
        fixed = metrics * each + trees * TREE_PER_NODE * graph.size
        per_arc = metrics * METRIC_PER_ARC + trees * TREE_PER_ARC
        most_arcs = (CAP.value - fixed) / per_arc if metrics else math.inf
        if most_arcs < (graph.links // 2 if self.tree is None else self.tree.arcs):
            raise Refused("it would outgrow its cap")
        tree = self.tree or hierarchy_of(graph.handle.dynamic.edits, most_arcs)
        self.tree = tree = self.tree or tree  # another thread may have been quicker
        self.reserved = max(self.reserved, fixed + per_arc * tree.arcs)
        stage(100, 1)
        return tree

    def _drop_unused_tree(self) -> None:
        if not (self.argument or self.automatic()):
            self.tree, self.reserved = None, 0

    def drop_automatic(self) -> None:
        for weight in self.automatic():
            self.accounts[weight].close()
        self.reserved = 0
        self._drop_unused_tree()

    def start_over(self, graph: Graph) -> "Routes":
        """A new one takes its place, so what another thread is building comes to nothing."""
        new = Routes(self.argument, graph.handle.generation)
        if self.tree is None or self._spared < _building(graph):
            new._patience = self._patience * (1 if self.tree is None else BACKING_OFF)
        for account in list(self.accounts.values()):
            account.close()
        graph.handle.indexes[self.key] = new
        return new

    def saved(self, S: SuccinctGraph) -> Any:
        """It is brought up to date first. What cannot be is saved as only the wish."""
        handle: Handle = S._adj.handle
        for weight in self.argument:
            if (graph := local_graph(S, (weight, False))) is not None:
                with suppress(Refused, MemoryError):
                    _ask(graph, weight)
        routes = handle.indexes[self.key]
        if routes.generation != handle.generation or routes.tree is None:
            return None
        edges = handle.dynamic.edges
        metrics = [routes.accounts[weight].current(edges) for weight in self.argument]
        return routes.tree.parts(), tuple(m and m.packed().parts() for m in metrics)

    def take(self, S: SuccinctGraph, data: Any) -> None:
        handle, (parts, metrics) = S._adj.handle, data
        self.generation, self.tree = handle.generation, Hierarchy(*parts)
        for weight, parts in zip(self.argument, metrics, strict=True):
            if parts is not None:
                self.accounts[weight].watch(handle.dynamic.edges)
                self.accounts[weight].metric = Metric(self.tree, *parts)


def _building(graph: Graph) -> float:
    """Bends and dead ends are cheap. The cuts and the triangles grow with the cycle rank."""
    blocks = max(graph.links * (EDGES_PER_ARC if graph.directed else 1) - graph.size, 0)
    each = PER_BLOCK + PER_BLOCK_AND_ROOT * math.sqrt(blocks)
    return SETTING_UP + graph.size + graph.links + blocks * each


def routes_of(G: nx.Graph, graph: Graph, create: bool) -> Routes | None:
    """Those of the graph that a kernel reads, unless that is a view or calls a function."""
    routes = None if graph.calls else graph.handle.indexes.get("Routes")
    if routes is None and (graph.calls or not (create and CAP.value)):
        return None
    if own_handle(G) is None or G._embedded:
        return None
    if routes is None or routes.generation != graph.handle.generation:
        routes = (routes or Routes()).start_over(graph)
    if routes.reserved > CAP.value:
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

    The index stays with the graph, is saved with it, and follows its edits. A copy has none.

    Parameters
    ----------
    S : SuccinctGraph
        Directed or not, with parallel edges or not.
    weight : hashable, default "weight"
        The edge attribute to add up. Call it again for another. If no edge has it, but the
        edges have others, there is a warning.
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
    required_handle(S, "an index")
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
    try:
        with staged_bar(progress, "indexing"):
            _ask(graph, weight)
    except BadWeight as err:
        raise NoRoutesError(_bad_weight(S, weight, *err.args)) from None
    except Refused as err:
        raise NoRoutesError(f"routes cannot be indexed, since {err}") from None
    _warn_if_absent(S, weight)


def _ask(graph: Graph, weight: Hashable) -> None:
    handle = graph.handle
    known = handle.indexes.get("Routes")
    if known is not None and known.generation == handle.generation:
        with suppress(Outgrown):
            return known.ask(graph, weight)
    routes = Routes(known.argument if known else (), handle.generation)
    routes.ask(graph, weight)
    handle.indexes[routes.key] = routes


def _warn_if_absent(S: nx.Graph, weight: Hashable) -> None:
    """A graph without attributes is meant to have its edges counted."""
    *_, first = next(iter(S.edges(data=True)), [{}])
    if first and all(edge[-1] is None for edge in S.edges(data=weight)):
        warnings.warn(
            f"no edge has the attribute {weight!r}, so each counts as 1; "
            f"the first has {list(first)!r:.200}",
            stacklevel=3,
        )


def _bad_weight(S: nx.Graph, weight: Hashable, u: Hashable, v: Hashable) -> str:
    records = S[u][v].values() if S.is_multigraph() else [S[u][v]]
    values = " and ".join(f"{record.get(weight, 1)!r:.40}" for record in records)
    return (
        f"routes cannot be indexed, since the edge {(u, v)!r} has {weight!r} of {values}: "
        "a weight must be 0 or more, and a float or an int of up to 53 bits. Of NumPy's "
        "types, float64 and int64 will do"
    )
