"""One attribute of all nodes or edges, as a column."""

from collections.abc import Hashable, Iterator
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import ArrayLike, NDArray

from nx_succinct._networkx import clear_cache, is_view, viewed
from nx_succinct.arrays.arguments import as_values, check_length
from nx_succinct.arrays.batches import edge_runs
from nx_succinct.arrays.columns import check_present, of_dicts, of_records
from nx_succinct.arrays.opening import Opened, open_whole
from nx_succinct.arrays.ordering import Ordering
from nx_succinct.columns.compiled import check_key
from nx_succinct.compression.arrays import Ids
from nx_succinct.records.compiled import Records

__all__ = [
    "edge_values",
    "is_rotation",
    "node_values",
    "set_edge_values",
    "set_node_values",
]

FEW = 256  # to write to less than one record in so many does not pay for a new column


def node_values(S: nx.Graph, name: Hashable) -> NDArray[Any]:
    """Return one attribute of the nodes, in the order of ``S.nodes``.

    Parameters
    ----------
    S : graph
    name : hashable

    Returns
    -------
    ndarray
        A new array of bool, int64 or float64 if that holds all values, and else of objects.
        Where a node lacks the attribute it has NaN among numbers, and None among objects.

    Raises
    ------
    KeyError
        If there are nodes, and none has the attribute.

    Examples
    --------
    >>> S = nxs.from_edges([[0, 1], [1, 2]])
    >>> S.nodes[1]["height"] = 12
    >>> nxs.arrays.node_values(S, "height")
    array([nan, 12., nan])
    """
    return _get(S, "node", name)


def edge_values(S: nx.Graph, name: Hashable) -> NDArray[Any]:
    """Return one attribute of the edges, in the order of ``S.edges``.

    See `node_values`.
    """
    return _get(S, "edge", name)


def set_node_values(S: nx.Graph, name: Hashable, values: ArrayLike) -> None:
    """Set one attribute of the nodes, in the order of ``S.nodes``.

    The values are copied into a column. On a view, they are set for the nodes that it shows.

    Parameters
    ----------
    S : graph
    name : hashable
    values : one-dimensional array, or list
        An array's values come back as Python's scalars, and a list's as they are.

    Raises
    ------
    TypeError
        If `values` is neither.
    ValueError
        For a wrong shape or length. Nothing is changed then.

    Examples
    --------
    >>> S = nxs.from_edges([[0, 1], [1, 2]])
    >>> nxs.arrays.set_node_values(S, "degree", nxs.arrays.degrees(S))
    >>> S.nodes[1]
    {'degree': 2}
    """
    _set(S, "node", name, values)


def set_edge_values(S: nx.Graph, name: Hashable, values: ArrayLike) -> None:
    """Set one attribute of the edges, in the order of ``S.edges``.

    See `set_node_values`.
    """
    _set(S, "edge", name, values)


def is_rotation(opened: Opened, name: Hashable) -> bool:
    """Whether an edge's dict only shows this attribute, and no record has it."""
    return opened.dynamic.rotation is not None and name in {"cw", "ccw"}


def _get(S: nx.Graph, what: str, name: Hashable) -> NDArray[Any]:
    found = _records(S, what, name)
    if found is None:
        attribute = of_dicts(_dicts(S, what), name)
    else:
        _, records, items = found
        attribute = of_records(records, items, name)
    check_present(attribute.sorts(), name, what)
    return attribute.array()


def _set(S: nx.Graph, what: str, name: Hashable, given: ArrayLike) -> None:
    values, found = as_values(given), _records(S, what, name)
    if found is None or FEW * len(found[2]) < found[1].count:
        dicts = list(_dicts(S, what))  # first, since a filter may go by this attribute
        check_length("values", len(values.array), len(dicts), f"{what}s")
        for record, value in zip(dicts, values.tolist(), strict=True):
            record[name] = value
    else:
        opened, records, items = found
        check_length("values", len(values.array), len(items), f"{what}s")
        if len(items):
            records.set_column(items, name, values)
        opened.check_unchanged()
    clear_cache(S)
    while is_view(S) and viewed(S, False) is not S:
        clear_cache(S := viewed(S, False))


def _records(
    S: nx.Graph, what: str, name: Hashable
) -> tuple[Opened, Records, Ids] | None:
    """Where the attributes are, and their items in order; unless only dicts can tell."""
    check_key(name)
    opened = open_whole(S)
    if opened is None or (what == "edge" and is_rotation(opened, name)):
        return None
    if what == "node":
        slots = np.zeros(opened.graph.count, np.uint32)
        Ordering(opened).fill(slots, opened.graph.slots)
        return opened, opened.dynamic.nodes, slots
    runs = [run.numbers for run in edge_runs(opened, True)]
    return opened, opened.dynamic.edges, np.concatenate([np.empty(0, np.uint32), *runs])


def _dicts(S: nx.Graph, what: str) -> Iterator[dict[Any, Any]]:
    view = S.nodes if what == "node" else S.edges
    return (item[-1] for item in view(data=True))
