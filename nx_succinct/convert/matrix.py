"""To and from SciPy's sparse arrays."""

from collections.abc import Hashable
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from nx_succinct._extras import require
from nx_succinct._networkx import in_place
from nx_succinct.algorithms.registry import native, never
from nx_succinct.classes.opening import is_attribute, local_graph
from nx_succinct.columns.choose import Values, from_array
from nx_succinct.columns.excerpts import Excerpt
from nx_succinct.columns.groups import from_columns
from nx_succinct.compression.limits import check_size
from nx_succinct.convert.creating import filled, kind_of
from nx_succinct.kernel.compiled import edge_list

__all__ = ["from_scipy_sparse_array", "to_scipy_sparse_array"]

EXACT = 2**53  # integers from here on are rounded on their way through a float


@native()
def from_scipy_sparse_array(
    A: Any,
    parallel_edges: bool = False,
    create_using: Any = None,
    edge_attribute: Hashable = "weight",
) -> nx.Graph:
    """Compress an adjacency matrix into the graph that NetworkX makes of it."""
    kind = kind_of(create_using)
    if kind is None or A.shape[0] != A.shape[1]:
        usual = in_place("from_scipy_sparse_array")
        return usual(A, parallel_edges, create_using, edge_attribute)
    check_size(A.shape[0], A.nnz)
    entries = A.tocoo()  # it keeps the order of the entries
    rows, columns, weights = entries.row, entries.col, entries.data
    if kind == (False, True):
        upper = rows <= columns
        rows, columns, weights = rows[upper], columns[upper], weights[upper]
    if kind[1] and parallel_edges and weights.dtype.kind in "iu":
        counts = np.maximum(weights, 0).astype(np.int64)
        check_size(A.shape[0], int(counts.sum(dtype=float)))
        rows, columns = rows.repeat(counts), columns.repeat(counts)
        weights = np.ones(len(rows), np.int64)
    return filled(
        kind,
        Values(int, np.arange(A.shape[0], dtype=np.int64)),
        (rows.astype(np.uint32), columns.astype(np.uint32)),
        from_columns({edge_attribute: from_array(weights)}, len(weights)),
    )


@native(never)
def to_scipy_sparse_array(
    G: nx.Graph,
    nodelist: Any = None,
    dtype: Any = None,
    weight: Any = "weight",
    format: str = "csr",
) -> Any:
    """Return the adjacency matrix, as NetworkX does."""
    sparse = require("scipy.sparse", "to_scipy_sparse_array")
    # NetworkX checks `nodelist` by looking every node up, which is as slow as the rest.
    named = is_attribute(weight) and not isinstance(weight, bool)
    graph = local_graph(G) if nodelist is None and named else None
    graph = graph and graph.whole()
    once = not (G.is_directed() or getattr(G, "_embedded", False))
    listed: Any = graph and edge_list(graph, graph.vertices(), once)
    if graph is not None and len(listed[1]):
        rows, columns = (ends.astype(np.int64) for ends in listed[0])
        data = _weights(graph.handle.dynamic.edges.excerpt(listed[1]), weight)
        if data is not None and not G.is_directed():
            loops = np.flatnonzero(rows == columns)
            data = np.concatenate([data, data, -data[loops]])
            rows, columns = (
                np.concatenate([rows, columns, rows[loops]]),
                np.concatenate([columns, rows, rows[loops]]),
            )
        if data is not None and _holds(dtype, data):
            A = sparse.coo_array((data, (rows, columns)), (graph.count,) * 2, dtype)
            try:
                return A.asformat(format)
            except ValueError as err:
                raise nx.NetworkXError(
                    f"Unknown sparse matrix format: {format}"
                ) from err
    return in_place("to_scipy_sparse_array")(G, nodelist, dtype, weight, format)


def _holds(dtype: Any, data: NDArray[Any]) -> bool:
    """Whether a type holds the weights, up to rounding if it is a float's.

    If not, NumPy casts an array otherwise than it does the objects that NetworkX gives it.
    """
    if dtype is None:
        return True
    if np.dtype(dtype).kind not in "biufc":
        return False
    with np.errstate(all="ignore"):
        cast = data.astype(dtype)
    if cast.dtype.kind in "fc":
        return np.array_equal(np.isfinite(cast), np.isfinite(data))
    return np.array_equal(cast, data)


def _weights(edges: Excerpt, key: Hashable) -> NDArray[Any] | None:
    """Each edge's weight, unless one is not a plain number."""
    layouts = [tuple(s for s in sources if s.key == key) for sources in edges.layouts]
    runs = [(g.items, g.values[0]) for g in edges._replace(layouts=layouts).groups()]
    count = len(edges.items)
    kinds = {run.kind for _, run in runs}
    if not kinds <= {int, float, np.int64, np.float64}:
        return None
    weights = np.ones(count, np.int64 if kinds <= {int, np.int64} else np.float64)
    for items, run in runs:
        if run.array.dtype == np.int64 and not (
            -EXACT < run.array.min() <= run.array.max() < EXACT
        ):
            return None
        weights[items] = run.array
    return weights
