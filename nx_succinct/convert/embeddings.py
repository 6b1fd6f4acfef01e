"""Embeddings from the faces of a mesh, and from drawings."""

import math
from collections.abc import Hashable, Mapping
from contextlib import suppress
from itertools import chain
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import ArrayLike, NDArray

from nx_succinct.classes.arrays import graph_arrays
from nx_succinct.classes.embedding import SuccinctPlanarEmbedding
from nx_succinct.columns.choose import Values, from_array
from nx_succinct.columns.compiled import object_array
from nx_succinct.columns.groups import Group, moved
from nx_succinct.compression.arrays import (
    Ends,
    GraphArrays,
    embedding_arrays,
    simple_lists,
)
from nx_succinct.compression.limits import as_count, check_size
from nx_succinct.compression.options import Options
from nx_succinct.convert.arrays import node_columns
from nx_succinct.convert.assembly import assemble, number_names
from nx_succinct.convert.fans import join_fans
from nx_succinct.store.lists import Lists

__all__ = [
    "MeshError",
    "face_rotations",
    "from_faces",
    "from_positions",
    "next_corners",
]

Counts = NDArray[np.int64]


class MeshError(nx.NetworkXError, ValueError):
    """Faces or a drawing give no rotation system. The message names the place."""


def from_faces(
    faces: Any,
    *,
    num_nodes: int | None = None,
    node_attrs: Mapping[Any, ArrayLike] | None = None,
    keep_order: bool = True,
    relabel: bool = False,
    label_attribute: Hashable | None = None,
    optimize: str = "balanced",
    progress: bool = False,
) -> SuccinctPlanarEmbedding:
    """Compress a mesh into an embedding.

    The mesh may have boundaries and several components. Each boundary becomes a face.

    Parameters
    ----------
    faces : array of shape (f, k), or list of lists
        The nodes of each polygon, counter-clockwise.
    num_nodes : int, optional
        The nodes are 0..num_nodes-1. By default they are those in `faces`: integers
        ascending, and others as they first appear.
    node_attrs : dict of arrays, optional
        As in `from_edges`.
    keep_order, relabel, label_attribute, optimize, progress
        As in `from_networkx`.

    Returns
    -------
    SuccinctPlanarEmbedding

    Raises
    ------
    MeshError
        If the mesh is not an oriented manifold. The message names the edge or vertex.

    Examples
    --------
    >>> E = nxs.from_faces([[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]])
    >>> nxs.genus(E), E.traverse_face(0, 1)
    (0, [0, 1, 2])
    """
    options = Options(keep_order, relabel, label_attribute, optimize, progress)
    flat, sizes = _flatten(faces)
    if num_nodes is not None:
        count = as_count(num_nodes, "num_nodes")
        check_size(count, len(flat) // 2)
        if flat.dtype == object:
            raise TypeError("with num_nodes, the faces must hold integers")
        outside = np.flatnonzero((flat < 0) | (flat >= count))
        if len(outside):
            raise ValueError(
                f"face {np.sum(sizes.cumsum() <= outside[0])} has the node "
                f"{flat[outside[0]]}, which is outside range(num_nodes={count})"
            )
        nodes, corners = Values(int, np.arange(count, dtype=np.int64)), flat
    elif flat.dtype == object:
        nodes, (corners, _) = number_names(zip(flat, flat, strict=True))
    else:
        names, corners = np.unique(flat, return_inverse=True)
        nodes = from_array(names)
    rotations = face_rotations(nodes, corners, sizes)
    del flat, corners
    return assemble(
        embedding_arrays(nodes, rotations, node_columns(node_attrs, nodes)), options
    )


def _flatten(faces: Any) -> tuple[NDArray[Any], Counts]:
    if isinstance(faces, np.ndarray) and faces.dtype != object and faces.size:
        if faces.ndim != 2:
            raise ValueError(f"faces must have shape (f, k), not {faces.shape}")
        if faces.dtype.kind not in "iu":
            raise TypeError(f"an array of faces must hold integers, not {faces.dtype}")
        return np.asarray(faces).ravel(), np.full(len(faces), faces.shape[1])
    try:
        faces = list(faces)
        sizes = np.fromiter(map(len, faces), np.int64)
    except TypeError:
        raise TypeError("faces must be an array, or a list of lists of nodes") from None
    corners = list(chain.from_iterable(faces))
    if all(issubclass(kind, int | np.integer) for kind in set(map(type, corners))):
        with suppress(OverflowError):
            return np.array(corners, np.int64), sizes
    return object_array(corners), sizes


def next_corners(sizes: NDArray[np.int64]) -> NDArray[np.int64]:
    """For faces whose corners are listed end to end, the index of each corner's next."""
    stops = sizes.cumsum()
    following = np.arange(1, sizes.sum() + 1, dtype=np.int64)
    following[stops - 1] = stops - sizes
    return following


def face_rotations(nodes: Values, corners: NDArray[Any], sizes: Counts) -> Lists:
    """The rotations of a mesh whose corners are positions among `nodes`."""
    if (sizes < 3).any():
        raise MeshError(f"face {np.argmax(sizes < 3)} has fewer than 3 nodes")
    corners, following = corners.astype(np.uint32), next_corners(sizes)
    after, before = corners[following], np.empty_like(corners)
    before[following] = corners
    del following

    def name(v: int) -> Any:
        return nodes.take([v]).tolist()[0]

    def holding(flags: NDArray[np.bool_]) -> list[int]:
        return np.searchsorted(sizes.cumsum(), np.flatnonzero(flags), "right").tolist()

    if (doubled := corners == after).any():
        node = name(corners[doubled][0])
        raise MeshError(
            f"face {holding(doubled)[0]} has the vertex {node!r} twice in a row"
        )
    found = join_fans(len(nodes.array), before, corners, after)
    if isinstance(found, Lists):
        return found
    if len(found) == 1:
        raise MeshError(
            f"the mesh is not a manifold at vertex {name(found[0])!r}: its faces there "
            "form more than one fan"
        )
    u, v = found
    along, edge = (corners == u) & (after == v), (name(u), name(v))
    sharing = holding(along | (corners == v) & (after == u))
    if len(sharing) > 2:
        raise MeshError(
            f"the mesh is not a manifold at edge {edge}: {len(sharing)} faces share it"
        )
    raise MeshError(
        f"faces {sharing[0]} and {sharing[1]} have mixed orientation: both run the same "
        f"way along the edge {edge}"
    )


def from_positions(
    G: nx.Graph,
    pos: Any = "pos",
    *,
    keep_order: bool = True,
    relabel: bool = False,
    label_attribute: Hashable | None = None,
    optimize: str = "balanced",
    progress: bool = False,
) -> SuccinctPlanarEmbedding:
    """Compress a straight-line drawing into an embedding.

    Direction, parallel edges and self-loops are passed over. Attributes are kept, those
    of an edge on both of its halves. A drawing with crossings may have a genus above 0.

    Parameters
    ----------
    G : networkx.Graph
    pos : mapping, array or str, default "pos"
        ``pos[node]`` is its x and y, with y upwards; or the node attribute with them.
    keep_order, relabel, label_attribute, optimize, progress
        As in `from_networkx`.

    Returns
    -------
    SuccinctPlanarEmbedding

    Raises
    ------
    MeshError
        If an edge has no length, or two edges leave a node in the same direction.

    Examples
    --------
    >>> G = nx.grid_2d_graph(3, 3)
    >>> E = nxs.from_positions(G, {node: node for node in G})
    >>> list(E.neighbors_cw_order((1, 1)))
    [(2, 1), (1, 0), (0, 1), (1, 2)]
    """
    options = Options(keep_order, relabel, label_attribute, optimize, progress)
    if not isinstance(G, nx.Graph):
        raise TypeError(
            f"from_positions needs a NetworkX graph, not {type(G).__name__}"
        )
    given, points = graph_arrays(G), _points(G, pos)
    rows = simple_lists(given.sides)
    sources, targets = rows.sources(), rows.targets
    dx, dy = (points[targets] - points[sources]).T
    angles = np.arctan2(dy + 0.0, dx)  # adding 0 turns -0.0 into 0.0
    order = np.lexsort((-angles, sources))
    targets, angles = targets[order], angles[order]
    names = given.nodes
    for j in np.flatnonzero(((dx == 0) & (dy == 0))[order])[:1]:
        u, v = names.take([sources[j], targets[j]]).tolist()
        raise MeshError(f"the ends of the edge {(u, v)} are drawn at the same point")
    for j in np.flatnonzero(
        (sources[1:] == sources[:-1]) & (angles[1:] == angles[:-1])
    )[:1]:
        u, v, w = names.take([sources[j], *targets[j : j + 2]]).tolist()
        raise MeshError(
            f"the edges {(u, v)} and {(u, w)} are drawn on top of each other"
        )
    arrays = embedding_arrays(names, Lists(rows.offsets, targets), given.node_data)
    if given.ends is not None and given.edge_data:
        arrays = _with_edge_data(arrays, given.ends, given.edge_data)
    return assemble(arrays, options, G.graph)


def _points(G: nx.Graph, pos: Any) -> NDArray[np.float64]:
    points = np.empty((len(G), 2))
    for j, node in enumerate(G):
        try:
            x, y = G.nodes[node][pos] if isinstance(pos, str) else pos[node]
            points[j] = x, y
        except (LookupError, TypeError, ValueError):
            points[j] = np.nan
        if not math.isfinite(points[j, 0] + points[j, 1]):
            raise ValueError(f"the node {node!r} has no position of two finite numbers")
    return points


def _with_edge_data(
    arrays: GraphArrays, ends: Ends, groups: list[Group]
) -> GraphArrays:
    """Give each half-edge the attributes of its edge; in a directed graph, of its arc."""
    if any(key in ("cw", "ccw") for group in groups for key in group.keys):
        raise ValueError(
            "an embedding needs the edge attributes 'cw' and 'ccw' for itself"
        )
    proper = ends[0] != ends[1]
    u, v = ends[0][proper], ends[1][proper]
    backwards = np.where(proper, proper.cumsum() - 1, -1)
    forwards = np.where(proper, backwards + len(u), -1)
    return arrays._replace(
        ends=(np.concatenate([v, u]), np.concatenate([u, v])),
        edge_data=moved(groups, backwards) + moved(groups, forwards),
    )
