"""What the converters and readers share: from lists of edges to a graph."""

import itertools
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_succinct.classes.wrapping import wrap
from nx_succinct.columns.choose import Values, from_array, from_list
from nx_succinct.columns.groups import Group, moved
from nx_succinct.compression.arrays import Ends, GraphArrays, pair_codes
from nx_succinct.compression.compress import compress
from nx_succinct.compression.limits import check_size
from nx_succinct.compression.options import Options
from nx_succinct.dynamic.rebuild import dynamic_graph
from nx_succinct.records.compiled import Collector
from nx_succinct.scratch.passes import steps
from nx_succinct.store.compiled import MOST_VERTICES
from nx_succinct.store.lists import first_appearance, number_integers

__all__ = [
    "assemble",
    "merge_repeats",
    "number_names",
    "number_nodes",
    "records_of",
    "split_ends",
]


def assemble(arrays: GraphArrays, options: Options, attributes: Any = ()) -> Any:
    arrays = arrays._replace(graph_data=attributes)
    return wrap(dynamic_graph(compress(arrays, options)), attributes)


def number_nodes(pairs: NDArray[np.integer]) -> tuple[Values, Ends]:
    """The nodes by first appearance, and the edges between their positions."""
    low, high = (int(pairs.min()), int(pairs.max())) if len(pairs) else (0, 0)
    if 0 <= low <= high < min(pairs.size + 1024, 2**32 - 1):
        ends = split_ends(pairs)
        return from_array(first_appearance(high + 1, *ends)), ends
    names, found = number_integers(pairs, MOST_VERTICES)
    check_size(len(names), len(pairs))
    assert found is not None
    return from_array(names.view(np.uint64) if high >= 2**63 else names), found


def split_ends(pairs: NDArray[np.integer]) -> Ends:
    sources, targets = np.empty(len(pairs), np.uint32), np.empty(len(pairs), np.uint32)
    for first, stop in steps(len(pairs)):
        sources[first:stop], targets[first:stop] = pairs[first:stop].T
    return sources, targets


def number_names(pairs: Iterable[Iterable[Hashable]]) -> tuple[Values, Ends]:
    """The same for nodes of any type."""
    places: dict[Hashable, int] = defaultdict(itertools.count().__next__)
    nodes = itertools.chain.from_iterable(pairs)
    flat = np.fromiter(map(places.__getitem__, nodes), np.uint32)
    if None in places:
        raise ValueError("None cannot be a node")
    check_size(len(places), len(flat) // 2)
    return from_list(list(places)), (flat[0::2].copy(), flat[1::2].copy())


def records_of(groups: Iterable[Group]) -> Iterator[tuple[int, dict[Any, Any]]]:
    """Each item that has attributes, with a dict of them."""
    for keys, items, values in groups:
        for item, *row in zip(
            items.tolist(), *(v.tolist() for v in values), strict=True
        ):
            yield item, dict(zip(keys, row, strict=True))


def merge_repeats(groups: list[Group], ends: Ends, directed: bool) -> list[Group]:
    """Give the last of repeated edges the attributes of them all, as `add_edge` does."""
    count = len(ends[0])
    if not groups or len(groups[0].items) == count:
        return groups  # all have the same keys, so the last overwrites the others
    _, edge, repeats = np.unique(
        pair_codes(ends, directed), return_inverse=True, return_counts=True
    )
    repeated, rows = repeats[edge] > 1, np.arange(count, dtype=np.int64)
    merged: dict[int, dict[Any, Any]] = {}
    last = np.zeros(len(repeats), np.int64)
    np.maximum.at(last, edge, rows)
    for row, record in sorted(records_of(moved(groups, np.where(repeated, rows, -1)))):
        merged.setdefault(int(last[edge[row]]), {}).update(record)
    collector = Collector()
    for record in merged.values():
        collector.add(record)
    return moved(groups, np.where(repeated, -1, rows)) + moved(
        collector.groups(), np.array(list(merged), np.int64)
    )
