"""Read one state of a graph, or raise.

No lock keeps other threads from editing, and none could guard a list that is a value. So, as in
optimistic concurrency control, the reader looks afterwards whether anything has changed.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import networkx as nx

from nx_succinct._interrupts import is_interrupt
from nx_succinct._networkx import viewed
from nx_succinct.classes.compiled import is_compressed, settle
from nx_succinct.columns.compiled import Containers, digest
from nx_succinct.dynamic.compiled import Handle
from nx_succinct.dynamic.watching import holders

__all__ = ["one_state"]

CHANGED = "the graph was changed while it was being written; any old file is kept"


@contextmanager
def one_state(G: nx.Graph) -> Iterator[None]:
    """Raise RuntimeError if the graph changes meanwhile, whatever error that has led to."""
    stamp = _stamper(G)
    before = stamp()
    try:
        yield
    except Exception as error:
        if isinstance(error, MemoryError) or is_interrupt(error) or stamp() == before:
            raise
        raise RuntimeError(CHANGED) from error
    if stamp() != before:
        raise RuntimeError(CHANGED)


def _stamper(G: nx.Graph) -> Callable[[], Any]:
    whole = viewed(G)
    if is_compressed(whole._adj):
        return _stamper_of_handle(whole._adj.handle, G.graph)
    return lambda: digest([G.graph, whole._node, whole._adj])


def _stamper_of_handle(handle: Handle, attributes: Any) -> Callable[[], Any]:
    """Reading folds and takes back values. So the same objects are looked at each time."""
    settle(handle)
    dynamic = handle.dynamic  # which is not settled again while it is held
    both = dynamic.nodes, dynamic.edges

    def counts() -> tuple[int, ...]:
        return handle.version, *(records.writes for records in both)

    dynamic.vacate()
    first = counts()
    found = list(holders(dynamic))
    columns = [holder for holder in found if isinstance(holder, Containers)]
    objects = [holder for holder in found if isinstance(holder, list)]
    objects += [list(records.unstored().values()) for records in both]

    def stamp() -> Any:
        if counts() != first:
            raise RuntimeError(CHANGED)
        changed = [sorted(column.changed().items()) for column in columns]
        return (
            digest([attributes, *objects]),
            [[(i, digest([value])) for i, value in items] for items in changed],
            counts(),
        )

    return stamp
