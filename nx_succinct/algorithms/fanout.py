"""Share the searches from many sources out among threads, or any of joblib's workers."""

import contextlib
from collections.abc import Callable, Generator, Hashable, Iterable, Iterator
from contextlib import suppress
from functools import partial
from itertools import chain
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from nx_succinct._threads import n_jobs, thread_count
from nx_succinct.algorithms.registry import stored
from nx_succinct.algorithms.shortest_paths.sweeps import Sweep, to_dict
from nx_succinct.algorithms.weights import Unsupported, Weights
from nx_succinct.classes.adjacency import Adjacency
from nx_succinct.classes.content import Content, Core
from nx_succinct.classes.expand import list_vertices
from nx_succinct.classes.rebuild import names_of
from nx_succinct.classes.watching import Watch

__all__ = ["Searches", "all_lengths", "fan_out", "sources_of"]

# Entries of rows to be read: by one task, and in all before it pays to start workers.
TASK_WORK = 20_000_000
WORTH_SHARING = 2_000_000
MOST_RESULTS = 2_000_000  # distances that one task returns


class Searches(NamedTuple):
    """What all tasks of one call have in common."""

    side: int
    weight: Hashable | None
    weighted: bool
    ordered: bool = False


class Ticket:
    """Gives a task its graph. On a worker, a file is opened only when the task runs, so
    that an error reaches the caller as any other does."""

    def __init__(self, source: Any) -> None:
        self._source = source  # a core, or the content or the origin of one

    def __reduce__(self) -> tuple[Any, ...]:
        source = self._source
        if isinstance(source, Core):
            origin = source.origin
            by_path = origin is not None and origin.has_the_numbers(source)
            source = origin if by_path else source.content
        return Ticket, (source,)

    def core(self) -> Core:
        source = self._source
        if isinstance(source, Core):
            return source
        return Core(source) if isinstance(source, Content) else source.reopen()


def _task(
    ticket: Ticket, searches: Searches, method: str, sources: list[int], *args: Any
) -> Any:
    core = ticket.core()
    weights = Weights(core.content, searches.weight) if searches.weighted else None
    sweep = Sweep(Adjacency(core, searches.side), weights, searches.ordered)
    if method == "betweenness":
        return sweep.betweenness(sources, *args)
    return [getattr(sweep, method)(source) for source in sources]


def sources_of(
    adjacency: Adjacency, nodes: Iterable[Hashable] | None = None
) -> list[int]:
    content = adjacency.core.content
    if nodes is None:
        return list_vertices(content)[0].tolist()
    return list(map(content.vertex_of_node, nodes))


def fan_out(
    adjacency: Adjacency,
    searches: Searches,
    method: str,
    sources: list[int],
    *args: Any,
) -> Generator[Any, None, None]:
    """Each task's result, in order. The tasks do not depend on the number of workers."""
    edits = adjacency.core.content.edits
    work = edits.size + 2 * edits.links + 1
    size = max(min(TASK_WORK // work, -(-len(sources) // 8)), min(8, len(sources)), 1)
    if work * len(sources) < WORTH_SHARING:
        size = max(len(sources), 1)
    if method == "lengths_from":
        size = max(min(size, MOST_RESULTS // (edits.size + 1)), 1)
    runs = [sources[j : j + size] for j in range(0, len(sources), size)]
    task = partial(_task, Ticket(adjacency.core), searches, method)
    if len(runs) < 2 or n_jobs() == 1:
        yield from (task(run, *args) for run in runs)
        return
    from joblib import Parallel, delayed, effective_n_jobs

    # A few tasks at a time, or results would pile up ahead of a slow reader.
    wave = (
        2 * effective_n_jobs(n_jobs())
        if method == "lengths_from"
        else 64 * thread_count()
    )
    with Parallel(n_jobs(), prefer="threads", batch_size=1) as parallel:
        for first in range(0, len(runs), wave):
            yield from parallel(
                delayed(task)(run, *args) for run in runs[first : first + wave]
            )


def all_lengths(
    G: nx.Graph, searches: Searches | None, single: Callable[[Any], dict[Any, Any]]
) -> Iterator[tuple[Any, dict[Any, Any]]]:
    """Each node's distances. `single` does what `searches` cannot, or all without them."""
    adjacency, nodes = stored(G), iter(G)
    if adjacency is not None and searches is not None:
        core = adjacency.core
        content, version = core.content, core.version
        names = names_of(
            content, np.arange(content.edits.size, dtype=np.uint32)
        ).tolist()
        searches = searches._replace(side=adjacency.side, ordered=True)
        runs = fan_out(adjacency, searches, "lengths_from", sources_of(adjacency))
        reweighted = searches.weighted and _watch(content, searches.weight)
        with suppress(Unsupported), contextlib.closing(runs):
            for found in () if content.swapped else chain.from_iterable(runs):
                yield next(nodes), to_dict(names, *found)
                if core.version != version or (reweighted and reweighted()):
                    break
    for node in nodes:
        yield node, single(node)


def _watch(content: Content, weight: Hashable) -> Callable[[], bool]:
    """A function that says whether the weights may have changed since this call."""
    watch = Watch(content.edges, weight)
    before = watch.values()

    def changed() -> bool:
        now = watch.values()
        return not watch.is_current(content.edges) or any(
            now.get(at) is not value for at, value in before.items()
        )

    return changed
