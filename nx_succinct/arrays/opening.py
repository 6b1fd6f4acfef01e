"""A graph that kernels can read, held for one call."""

from collections.abc import Callable, Hashable

import networkx as nx

from nx_succinct._threads import thread_count, thread_map
from nx_succinct.adapters.opening import Selection, least, open_graph
from nx_succinct.classes.opening import selection_of
from nx_succinct.dynamic.compiled import Handle
from nx_succinct.kernel.compiled import Graph

__all__ = ["CHANGED", "RUN", "Opened", "open_local", "open_whole"]

CHANGED = "the graph was changed while it was being read"
RUN = 1 << 16  # items in one step, after which Ctrl-C is heard


class Opened:
    """Only if it was opened `whole` is the order of the nodes known.

    If links are `split`, a view may hide some of their parallel edges.
    """

    def __init__(
        self, handle: Handle, selection: Selection, weight: Hashable | None, whole: bool
    ) -> None:
        self.handle, self.dynamic = handle, handle.dynamic
        self._version, self._selection, self.weight = handle.version, selection, weight
        graph = open_graph(handle, selection, least(weight))
        self.graph = graph.whole() if whole else graph
        _, out, _, filters = selection
        self.backwards = bool(out)
        self.split = any(hidden.edges is not None for hidden in filters)
        # Edits need the GIL, and each thread would have to resolve a view's masks.
        self.shared = not (filters or self.dynamic.edits.changed)

    def check_unchanged(self) -> None:
        if self.handle.version != self._version:
            raise RuntimeError(CHANGED)

    def in_runs(
        self, task: Callable[[Graph, slice], None], count: int, worth_sharing: float
    ) -> None:
        """Do a task for runs of so many items, on all cores if they are enough for that."""
        shared = self.shared and count >= worth_sharing
        size = min(-(-count // thread_count()), RUN) if shared else RUN
        runs = [slice(j, j + size) for j in range(0, count, size)]
        if shared:
            thread_map(lambda run: task(self.reopen(), run), runs)
        else:
            for run in runs:
                task(self.graph, run)
        self.check_unchanged()

    def reopen(self, weighted: bool = False) -> Graph:
        """A kernel's graph serves one thread."""
        graph = open_graph(
            self.handle, self._selection, least(self.weight) if weighted else None
        )
        self.check_unchanged()
        return graph


def open_local(S: nx.Graph, weight: Hashable | None = None) -> Opened | None:
    """For queries at given nodes. None if no kernel can read the graph."""
    return _open(S, weight, False)


def open_whole(S: nx.Graph, weight: Hashable | None = None) -> Opened | None:
    """For an answer in the order of the nodes or the edges."""
    return _open(S, weight, True)


def _open(S: nx.Graph, weight: Hashable | None, whole: bool) -> Opened | None:
    if not isinstance(S, nx.Graph):
        raise TypeError(f"S must be a graph, not {type(S).__name__}")
    found = selection_of(S, least(weight))
    if found is None:
        return None
    handle, (directed, out, into, filters) = found
    if isinstance(S, nx.PlanarEmbedding):
        # It calls itself undirected, but its `edges` and `degree` are those of half-edges.
        directed, into = True, 1 - out
        filters = tuple(
            f._replace(backwards=(f.backwards[0], not f.backwards[0])) for f in filters
        )
    return Opened(handle, (directed, out, into, filters), weight, whole)
