"""From arrays of edges and attributes, whole or in chunks."""

import mmap
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nx_succinct._interrupts import ignoring
from nx_succinct._memory import release
from nx_succinct._progress import stage, staged_bar
from nx_succinct.classes.graph import SuccinctGraph
from nx_succinct.columns.choose import Values
from nx_succinct.columns.groups import Group, from_columns
from nx_succinct.compression.arrays import Ends, edge_arrays
from nx_succinct.compression.limits import as_count, check_size
from nx_succinct.compression.options import Options
from nx_succinct.convert.assembly import assemble, number_nodes, split_ends
from nx_succinct.convert.chunks import Chunk, as_columns, gather_edges
from nx_succinct.scratch.workspace import Folder, with_scratch

__all__ = ["from_edges", "node_columns"]


def from_edges(
    edges: ArrayLike | Iterable[Chunk],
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
    scratch: Folder = None,
) -> SuccinctGraph:
    """Compress an array of edges, without building a NetworkX graph.

    The result equals the graph made by ``add_nodes_from(range(num_nodes))``, if that
    is given, and then ``add_edges_from`` in order.

    Parameters
    ----------
    edges : array of integers of shape (m, 2), or an iterable of chunks
        A chunk is such an array, or a pair of one and a dict like `edge_attrs`. Each is
        read once, and not kept.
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
        One value for each row of `edges`, of all chunks together. An array's values come
        back as Python's scalars, and the rows of a two-dimensional one as tuples. A list's
        values come back as they are.
    keep_order, relabel, label_attribute, optimize, progress
        As in `from_networkx`.
    scratch : path-like or False, optional
        The folder for a large graph's scratch files; by default ``TMPDIR``, or the
        system's. With False all work is done in memory.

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
    OSError
        If there is no room for the scratch files.

    Examples
    --------
    >>> S = nxs.from_edges([[0, 1], [1, 2]], num_nodes=4, edge_attrs={"km": [1.5, 2.0]})
    >>> list(S), list(S.edges(data="km"))
    ([0, 1, 2, 3], [(0, 1, 1.5), (1, 2, 2.0)])
    >>> chunks = ([[i, i + 1], [i + 1, i + 2]] for i in (0, 2))
    >>> list(nxs.from_edges(chunks).edges)
    [(0, 1), (1, 2), (2, 3), (3, 4)]
    """
    options = Options(keep_order, relabel, label_attribute, optimize, progress)
    count = None if num_nodes is None else as_count(num_nodes, "num_nodes")

    def build() -> SuccinctGraph:
        pairs, columns = gather_edges(edges, edge_attrs, count, progress)
        values = len(pairs) * (len(columns) + bool(multigraph))
        check_size(count or 0, len(pairs), values)
        with staged_bar(progress, "compressing"):
            stage(5, 2)
            nodes, ends = (
                number_nodes(pairs) if count is None else _within(pairs, count)
            )
            del pairs
            _let_pages_go(edges)
            node_data = node_columns(node_attrs, nodes)
            values += len(nodes.array) * len(node_attrs or ())
            check_size(len(nodes.array), len(ends[0]), values)
            edge_data = from_columns(columns, len(ends[0]))
            arrays = edge_arrays(
                nodes, ends, directed, multigraph, node_data, edge_data
            )
            del ends
            return assemble(arrays, options)

    S = with_scratch(scratch, build)
    release(S.size())
    return S


def _let_pages_go(edges: Any) -> None:
    """A mapped file that has been read need not stay resident."""
    if isinstance(edges, np.memmap) and edges.mode == "r":
        with ignoring(AttributeError, OSError):
            edges._mmap.madvise(mmap.MADV_DONTNEED)  # type: ignore[attr-defined]


def _within(pairs: NDArray[np.integer], count: int) -> tuple[Values, Ends]:
    if len(pairs) and not 0 <= int(pairs.min()) <= int(pairs.max()) < count:
        row, end = np.argwhere((pairs < 0) | (pairs >= count))[0]
        raise ValueError(
            f"edge {row} has the node {pairs[row, end]}, "
            f"which is outside range(num_nodes={count})"
        )
    return Values(int, np.arange(count, dtype=np.int64)), split_ends(pairs)


def node_columns(attrs: Mapping[Any, ArrayLike] | None, nodes: Values) -> list[Group]:
    count, names = len(nodes.array), nodes.array
    if attrs and count and (names.min() != 0 or names.max() != count - 1):
        raise ValueError(
            "node_attrs gives node i value i, but the nodes are not 0..n-1; "
            "pass num_nodes"
        )
    columns = as_columns(attrs, count, "node")
    return from_columns({key: run.take(names) for key, run in columns.items()}, count)
