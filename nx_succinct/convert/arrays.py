"""From arrays of edges and attributes."""

import mmap
import operator
from collections.abc import Hashable, Mapping
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nx_succinct._memory import release
from nx_succinct.classes.graph import SuccinctGraph
from nx_succinct.columns.choose import Values, from_array, from_list
from nx_succinct.columns.groups import Group, from_columns
from nx_succinct.compression.arrays import Ends, edge_arrays
from nx_succinct.compression.limits import check_size
from nx_succinct.compression.options import Options
from nx_succinct.convert.assembly import assemble, number_nodes

__all__ = ["from_edges", "node_columns", "node_count"]


def from_edges(
    edges: ArrayLike,
    *,
    num_nodes: int | None = None,
    directed: bool = False,
    multigraph: bool = False,
    node_attrs: Mapping[Any, ArrayLike] | None = None,
    edge_attrs: Mapping[Any, ArrayLike] | None = None,
    keep_order: bool = True,
    relabel: bool = False,
    label_attribute: Hashable | None = None,
    optimize: str = "balanced",
    progress: bool = False,
) -> SuccinctGraph:
    """Compress an array of edges, without building a NetworkX graph.

    The result equals the graph made by ``add_nodes_from(range(num_nodes))``, if that
    is given, and then ``add_edges_from`` in order.

    Parameters
    ----------
    edges : array of integers, of shape (m, 2)
    num_nodes : int, optional
        The nodes are 0..num_nodes-1. By default they are the integers in `edges`, in
        the order in which they first appear.
    directed : bool, default False
    multigraph : bool, default False
        If True, repeated edges are parallel edges with the keys 0, 1, 2... If False
        they are one edge, with the attributes of the last.
    node_attrs : dict of arrays, optional
        Node i gets value i of each, so the nodes must be 0..n-1.
    edge_attrs : dict of arrays, optional
        One value for each row of `edges`. An array's values come back as Python's
        scalars, and the rows of a two-dimensional one as tuples. A list's values come
        back as they are.
    keep_order, relabel, label_attribute, optimize, progress
        As in `from_networkx`.

    Returns
    -------
    SuccinctGraph

    Raises
    ------
    TypeError
        If `edges` does not hold integers.
    ValueError
        For a wrong shape or length, a node outside `num_nodes`, or a graph past the
        size limit.

    Examples
    --------
    >>> S = nxs.from_edges([[0, 1], [1, 2]], num_nodes=4, edge_attrs={"km": [1.5, 2.0]})
    >>> list(S), list(S.edges(data="km"))
    ([0, 1, 2, 3], [(0, 1, 1.5), (1, 2, 2.0)])
    """
    options = Options(keep_order, relabel, label_attribute, optimize, progress)
    pairs = _pairs(edges)
    if num_nodes is None:
        check_size(0, len(pairs))
        nodes, ends = number_nodes(pairs)
        check_size(len(nodes.array), len(pairs))
    else:
        nodes, ends = _within(pairs, num_nodes)
    _let_pages_go(edges)
    node_data = node_columns(node_attrs, nodes)
    edge_data = from_columns(_columns(edge_attrs, len(pairs), "edge"), len(pairs))
    arrays = edge_arrays(nodes, ends, directed, multigraph, node_data, edge_data)
    del ends
    S = assemble(arrays, options)
    del arrays, nodes, node_data, edge_data
    release(len(pairs))
    return S


def _pairs(edges: ArrayLike) -> NDArray[np.integer]:
    try:
        pairs = np.asarray(edges)
    except ValueError as err:
        raise ValueError(
            "edges must have shape (m, 2); its rows differ in length"
        ) from err
    if pairs.shape in ((0,), (0, 2)):
        return np.empty((0, 2), np.int64)
    if pairs.ndim == 0:
        raise TypeError(f"edges must be an array or a list, not {type(edges).__name__}")
    if pairs.ndim != 2 or pairs.shape[1] != 2:
        raise ValueError(f"edges must have shape (m, 2), not {pairs.shape}")
    if pairs.dtype == object and any(node is None for node in pairs.flat):
        raise ValueError("None cannot be a node")
    if pairs.dtype.kind not in "iu":
        raise TypeError(
            f"edges must hold integers of at most 64 bits, not {pairs.dtype}; "
            "from_networkx takes other nodes"
        )
    if np.ma.is_masked(edges):
        raise ValueError("edges has masked entries")
    return pairs


def _let_pages_go(edges: Any) -> None:
    """A mapped file that has been read need not stay resident."""
    if isinstance(edges, np.memmap) and edges.mode == "r":
        with suppress(AttributeError, OSError):
            edges._mmap.madvise(mmap.MADV_DONTNEED)  # type: ignore[attr-defined]


def node_count(num_nodes: Any) -> int:
    try:
        count = operator.index(num_nodes)
    except TypeError:
        raise TypeError(f"num_nodes must be an integer, not {num_nodes!r}") from None
    if count < 0:
        raise ValueError(f"num_nodes must not be negative, but is {count}")
    return count


def _within(pairs: NDArray[np.integer], num_nodes: Any) -> tuple[Values, Ends]:
    count = node_count(num_nodes)
    check_size(count, len(pairs))
    if len(pairs) and not 0 <= int(pairs.min()) <= int(pairs.max()) < count:
        row, end = np.argwhere((pairs < 0) | (pairs >= count))[0]
        raise ValueError(
            f"edge {row} has the node {pairs[row, end]}, "
            f"which is outside range(num_nodes={count})"
        )
    ends = pairs[:, 0].astype(np.uint32), pairs[:, 1].astype(np.uint32)
    return Values(int, np.arange(count, dtype=np.int64)), ends


def node_columns(attrs: Mapping[Any, ArrayLike] | None, nodes: Values) -> list[Group]:
    count, names = len(nodes.array), nodes.array
    if attrs and count and (names.min() != 0 or names.max() != count - 1):
        raise ValueError(
            "node_attrs gives node i value i, but the nodes are not 0..n-1; "
            "pass num_nodes"
        )
    columns = _columns(attrs, count, "node")
    return from_columns({key: run.take(names) for key, run in columns.items()}, count)


def _columns(
    attrs: Mapping[Any, ArrayLike] | None, count: int, what: str
) -> dict[Hashable, Values]:
    if attrs is None:
        return {}
    if not hasattr(attrs, "items"):
        raise TypeError(
            f"{what}_attrs must be a dict of arrays, not {type(attrs).__name__}"
        )
    columns = {}
    for key, given in attrs.items():
        label = f"{what} attribute {key!r}"
        if isinstance(given, list | tuple | range):
            values = from_list(given)
        elif np.ma.is_masked(given):
            raise ValueError(f"{label} has masked entries")
        elif (array := np.asarray(given)).ndim:
            values = from_array(array)
        else:
            raise TypeError(f"{label} must be an array or a list, not {given!r:.40}")
        if len(values.array) != count:
            hint = "; pass num_nodes to have isolated nodes" if what == "node" else ""
            raise ValueError(
                f"{label} has {len(values.array):,} values for {count:,} {what}s{hint}"
            )
        columns[key] = values
    return columns
