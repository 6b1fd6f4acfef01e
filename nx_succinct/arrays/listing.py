"""All nodes, and all edges at once or in batches."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from functools import partial
from itertools import chain, islice
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from nx_succinct._networkx import viewed
from nx_succinct.arrays.attributes import is_rotation
from nx_succinct.arrays.batches import Edges, edge_runs
from nx_succinct.arrays.columns import (
    Attribute,
    Sorts,
    check_present,
    is_uniform,
    of_dicts,
    of_records,
)
from nx_succinct.arrays.naming import Naming, node_type
from nx_succinct.arrays.opening import CHANGED, RUN, Opened, open_whole
from nx_succinct.arrays.ordering import Ordering
from nx_succinct.classes.ownership import own_handle
from nx_succinct.compression.limits import as_count

__all__ = ["edge_batches", "edges", "nodes"]


def nodes(S: nx.Graph) -> NDArray[Any]:
    """Return the nodes, in the order of ``S.nodes``.

    Returns
    -------
    ndarray
        Of int64 if all nodes are integers that fit, and else of objects.

    Examples
    --------
    >>> nxs.arrays.nodes(nxs.from_edges([[7, 3], [3, 5]]))
    array([7, 3, 5])
    """
    opened = open_whole(S)
    if opened is None:
        return np.fromiter(S, node_type(S))
    naming = Naming(S, opened)
    return Ordering(opened).fill(
        np.zeros(opened.graph.count, naming.dtype), naming.nodes
    )


def edges(S: nx.Graph) -> NDArray[Any]:
    """Return the ends of the edges, in the order of ``S.edges``.

    Returns
    -------
    ndarray of shape (m, 2)
        Of the dtype of `nodes`. Each parallel edge has a row, without its key.

    Examples
    --------
    >>> nxs.arrays.edges(nxs.from_edges([[7, 3], [3, 5]])).tolist()
    [[7, 3], [3, 5]]
    """
    opened = open_whole(S)
    if opened is None:
        return _pairs(S.edges(), node_type(S))
    return _ends(Naming(S, opened), list(edge_runs(opened, False)))


def edge_batches(
    S: nx.Graph, size: int, data: Iterable[Hashable] | str = ()
) -> Iterator[Any]:
    """Iterate over the edges in batches, in memory that goes by `size`.

    Parameters
    ----------
    S : graph
    size : int
        The number of edges in each batch but the last.
    data : str, or iterable of names, optional
        The attributes to go with them.

    Yields
    ------
    ndarray, or (ndarray, dict)
        The next rows of `edges`. With `data`, a pair of those and a dict from each name to
        the next entries of `edge_values`.

    Raises
    ------
    KeyError
        If there are edges, and none has one of the attributes.
    RuntimeError
        If nodes or edges are added or removed meanwhile, or the graph is compacted.

    Examples
    --------
    >>> S = nxs.from_edges([[0, 1], [1, 2], [2, 3]], edge_attrs={"km": [4, 5, 6]})
    >>> for ends, values in nxs.arrays.edge_batches(S, 2, "km"):
    ...     print(ends.tolist(), values)
    [[0, 1], [1, 2]] {'km': array([4, 5])}
    [[2, 3]] {'km': array([6])}
    """
    size = as_count(size, "size", 1)
    if data is None or isinstance(data, bool):
        raise TypeError(
            f"data must name the attributes, as ['weight'] does, not be {data}"
        )
    several = isinstance(data, Iterable) and not isinstance(data, str | bytes)
    sorts = dict.fromkeys(data if several else [data], Sorts.NONE)
    opened = open_whole(S)
    if opened is None or any(is_rotation(opened, name) for name in sorts):
        check, unknown = _watch(S), list(sorts)
        batches = partial(_batches_of_dicts, S, node_type(S))
    else:
        check, records = opened.check_unchanged, opened.dynamic.edges
        unknown = [name for name in sorts if not is_uniform(records, name)]
        batches = partial(_batches_of_records, opened, Naming(S, opened), bool(sorts))
    # So that all batches have one dtype, values that may differ in type are read twice.
    for batch in batches(max(size, RUN // 4)) if unknown else ():
        for name in unknown:
            sorts[name] |= batch.attribute(name).sorts()
    for name in unknown:
        check_present(sorts[name], name, "edge")
    return _report(batches(size), sorts, check)


class Batch(NamedTuple):
    ends: Callable[[], NDArray[Any]]
    attribute: Callable[[Hashable], Attribute]


def _report(
    batches: Iterator[Batch], sorts: dict[Any, Sorts], check: Callable[[], None]
) -> Iterator[Any]:
    check()
    for batch in batches:
        values = {name: batch.attribute(name).array(sorts[name]) for name in sorts}
        yield (batch.ends(), values) if sorts else batch.ends()
        check()


def _batches_of_records(
    opened: Opened, naming: Naming, numbered: bool, size: int
) -> Iterator[Batch]:
    for run in _recut(edge_runs(opened, numbered, size), size):
        attribute = partial(of_records, opened.dynamic.edges, run.numbers)
        yield Batch(partial(_ends, naming, [run]), attribute)


def _recut(runs: Iterator[Edges], size: int) -> Iterator[Edges]:
    """The same edges in runs of one size."""
    waiting: list[Edges] = []
    for run in runs:
        waiting.append(run)
        count = sum(len(run.sources) for run in waiting)
        if count >= size:
            run, rest = _joined(waiting), count - count % size
            for first in range(0, rest, size):
                yield Edges(*(array[first : first + size] for array in run))
            waiting = [Edges(*(array[rest:] for array in run))]
    if any(len(run.sources) for run in waiting):
        yield _joined(waiting)


def _joined(runs: list[Edges]) -> Edges:
    return Edges(*map(np.concatenate, zip(*runs, strict=True)))


def _ends(naming: Naming, runs: list[Edges]) -> NDArray[Any]:
    count, done = sum(len(run.sources) for run in runs), 0
    ends: NDArray[Any] = np.empty((count, 2), naming.dtype)
    for sources, targets, _ in runs:
        ends[done : done + len(sources), 0] = naming.nodes(sources)
        ends[done : done + len(sources), 1] = naming.nodes(targets)
        done += len(sources)
    return ends


def _batches_of_dicts(S: nx.Graph, dtype: type, size: int) -> Iterator[Batch]:
    rest = iter(S.edges(data=True))
    while batch := list(islice(rest, min(size, 2**31 - 1))):
        dicts = [record for _, _, record in batch]
        yield Batch(partial(_pairs, batch, dtype), partial(of_dicts, dicts))


def _pairs(listed: Iterable[tuple[Any, ...]], dtype: type) -> NDArray[Any]:
    ends = chain.from_iterable(edge[:2] for edge in listed)
    return np.fromiter(ends, dtype).reshape(-1, 2)


def _watch(S: nx.Graph) -> Callable[[], None]:
    """A function that raises if the graph behind S has changed its nodes or edges since."""
    whole = viewed(S)
    handle = own_handle(whole)

    def state() -> Any:
        if handle is not None:
            return handle.version
        # Dicts have no version, but NetworkX empties this cache at each change.
        cache = whole.__networkx_cache__
        if "succinct_shape" not in cache:
            rows = (hash((node, *row)) for node, row in whole._adj.items())
            cache["succinct_shape"] = sum(rows), whole.number_of_edges()
        return cache["succinct_shape"]

    before = state()

    def check() -> None:
        if state() != before:
            raise RuntimeError(CHANGED)

    return check
