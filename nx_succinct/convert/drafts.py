"""What the converters and readers share: from lists of edges to a graph."""

from collections.abc import Hashable, Iterable, Iterator
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_succinct.classes.rebuild import content_of
from nx_succinct.classes.wrapping import wrap
from nx_succinct.columns.checks import check_size
from nx_succinct.columns.choose import Values, from_array, from_list
from nx_succinct.columns.collect import Collector
from nx_succinct.columns.freeze import Draft, freeze
from nx_succinct.columns.groups import Group, moved
from nx_succinct.columns.options import Options
from nx_succinct.store.lists import first_appearance, from_pairs

__all__ = [
    "Ends",
    "compress",
    "edge_draft",
    "merge_repeats",
    "number_names",
    "number_nodes",
    "records_of",
]

Ends = tuple[NDArray[np.uint32], NDArray[np.uint32]]


def compress(draft: Draft, options: Options, attributes: Any = ()) -> Any:
    draft = draft._replace(graph_data=attributes)
    return wrap(content_of(freeze(draft, options)), attributes)


def edge_draft(
    nodes: Values,
    ends: Ends,
    directed: bool,
    multigraph: bool,
    node_data: list[Group],
    edge_data: list[Group],
) -> Draft:
    """The graph that adding the nodes and then the edges, in order, would give."""
    count = len(nodes.array)
    sides = [from_pairs(count, *ends, not directed)]
    if directed:
        sides.append(from_pairs(count, ends[1], ends[0], False))
    listed = ends if edge_data or multigraph else None
    return Draft(nodes, sides, node_data, listed, edge_data, bool(multigraph))


def number_nodes(pairs: NDArray[np.integer]) -> tuple[Values, Ends]:
    """The nodes by first appearance, and the edges between their positions."""
    low, high = (int(pairs.min()), int(pairs.max())) if len(pairs) else (0, 0)
    if 0 <= low <= high < min(2 * pairs.size + 1024, 2**32 - 1):
        names = None
        ends = pairs[:, 0].astype(np.uint32), pairs[:, 1].astype(np.uint32)
    else:
        names, codes = np.unique(pairs.ravel(), return_inverse=True)
        check_size(len(names), len(pairs))
        high = len(names) - 1
        ends = codes[0::2].astype(np.uint32), codes[1::2].astype(np.uint32)
    order = first_appearance(high + 1, *ends)
    return from_array(order if names is None else names[order]), ends


def number_names(pairs: Iterable[Iterable[Hashable]]) -> tuple[Values, Ends]:
    """The same for nodes of any type."""
    places: dict[Hashable, int] = {}
    nodes = chain.from_iterable(pairs)
    flat = np.fromiter((places.setdefault(n, len(places)) for n in nodes), np.uint32)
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
    low, high = ends if directed else (np.minimum(*ends), np.maximum(*ends))
    _, edge, repeats = np.unique(
        low.astype(np.int64) << 32 | high, return_inverse=True, return_counts=True
    )
    repeated, rows = repeats[edge] > 1, np.arange(count)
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
