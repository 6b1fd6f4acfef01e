"""The nodes nearest to some points, from a k-d tree that the graph keeps."""

from typing import Any, NamedTuple

import networkx as nx
import numpy as np
from numpy.typing import ArrayLike, NDArray

from nx_succinct._extras import require
from nx_succinct._threads import thread_count
from nx_succinct.algorithms.indexes.base import Index, attach
from nx_succinct.arrays.attributes import node_values
from nx_succinct.arrays.geodesy import EARTH_RADIUS, cartesian, is_geographic
from nx_succinct.arrays.listing import nodes
from nx_succinct.classes.graph import SuccinctGraph
from nx_succinct.classes.ownership import own_handle

__all__ = ["nearest_nodes"]

FARTHEST = 1e150  # beyond it, a distance's square overflows
TREE_NODE_BYTES = 72
WORTH_SHARING = 1 << 12  # points


class Located(NamedTuple):
    tree: Any
    nodes: NDArray[Any]


class NodeTree(Index):
    """The argument says whether the coordinates are degrees."""

    @property
    def key(self) -> str:
        return "NodeTree"

    @property
    def is_lasting(self) -> bool:
        return False

    @property
    def nbytes(self) -> int:
        tree, names = self.data
        arrays = tree.data, tree.indices, names
        return sum(array.nbytes for array in arrays) + TREE_NODE_BYTES * tree.size

    def stamp(self, S: SuccinctGraph) -> Any:
        """Edges may come and go."""
        handle = S._adj.handle
        edits, records = handle.dynamic.edits, handle.dynamic.nodes
        records.store_key("x")
        foreign = records.foreign_items()
        return (
            (handle.generation, edits.size, edits.alive),
            [records.journal(key).writes for key in "xy"],
            [records.value(item, key, None) for item in foreign for key in "xy"],
        )

    def build(self, S: SuccinctGraph) -> Located:
        return _locate(S, self.argument)


def nearest_nodes(
    S: nx.Graph, X: ArrayLike, Y: ArrayLike, *, return_dist: bool = False
) -> Any:
    """Return the node nearest to each point, as `osmnx.nearest_nodes` does.

    The nodes' coordinates are their attributes ``x`` and ``y``. If ``S.graph["crs"]`` is
    geographic, they are longitudes and latitudes, and distances are metres on a great circle.
    If it is projected or missing, distances are straight lines in the coordinates' unit.

    It needs SciPy. A succinct graph keeps the tree for later calls, until its nodes or their
    coordinates change. That counts in `space`, and is not saved.

    Parameters
    ----------
    S : graph
    X, Y : numbers, or flat arrays of them
    return_dist : bool, default False
        Also return the distances.

    Returns
    -------
    nodes : ndarray, or one node for one point
    distances : ndarray of float64, or a float; only with `return_dist`

    Raises
    ------
    ValueError
        If the graph has no nodes, a node or a point lacks finite coordinates, or a point's
        latitude is beyond a pole.

    Examples
    --------
    >>> S = nxs.from_edges([[0, 1]], node_attrs={"x": [0, 10], "y": [0, 0]})
    >>> nxs.arrays.nearest_nodes(S, [1, 7], [0, 4], return_dist=True)
    (array([0, 1]), array([1., 5.]))
    """
    if not isinstance(S, nx.Graph):
        raise TypeError(f"S must be a graph, not {type(S).__name__}")
    x, y = _floats(X, "X"), _floats(Y, "Y")
    if x.shape != y.shape or x.ndim > 1:
        raise ValueError(
            f"X and Y must be flat and of one length, not of shapes {x.shape} and {y.shape}"
        )
    degrees = is_geographic(S.graph.get("crs"))
    if degrees and (np.abs(y) > 90).any():
        raise ValueError(
            "Y must be latitudes from -90 to 90, since the graph's CRS is geographic"
        )
    tree, names = (
        attach(S, NodeTree(degrees)).data if own_handle(S) else _locate(S, degrees)
    )
    points = cartesian(x.ravel(), y.ravel(), degrees)
    workers = thread_count() if len(points) >= WORTH_SHARING else 1
    distances, at = tree.query(points, workers=workers)
    if degrees:  # from the chord to the arc
        distances = 2 * EARTH_RADIUS * np.arcsin(np.minimum(distances / 2, 1))
    found = names[at]
    if not x.ndim:
        [found], [distances] = found.tolist(), distances.tolist()
    return (found, distances) if return_dist else found


def _locate(S: nx.Graph, degrees: bool) -> Located:
    spatial = require("scipy.spatial", "nearest_nodes")
    if not len(S):
        raise ValueError("the graph has no nodes")
    try:
        x, y = (_floats(node_values(S, key), f"each node's {key}") for key in "xy")
    except KeyError:
        raise ValueError("the nodes need the attributes x and y") from None
    # Splitting at the middle builds in a third of the time, and answers as quickly.
    return Located(
        spatial.KDTree(cartesian(x, y, degrees), 32, balanced_tree=False), nodes(S)
    )


def _floats(given: ArrayLike, label: str) -> NDArray[np.float64]:
    try:
        values = np.asarray(given, np.float64)
    except (TypeError, ValueError):
        values = np.asarray(np.nan)
    if not (np.abs(values) < FARTHEST).all():
        raise ValueError(f"{label} must be a finite number, below {FARTHEST}")
    return values
