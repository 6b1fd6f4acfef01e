"""Which geometries WKB gives back exactly, and a way to write those that it changes.

Ordinary ones are known by their traits. What becomes of the others depends on the versions
of Shapely and GEOS, so a copy is made and compared.
"""

import sys
import warnings
from collections.abc import Callable, Collection, Iterable
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_succinct._extras import require
from nx_succinct.columns.compiled import object_array
from nx_succinct.columns.wkb import from_wkb, point_from_wkb, ring_from_wkb

__all__ = [
    "GEOMETRY_MAKERS",
    "LINE",
    "POINT",
    "POLYGON",
    "RING",
    "GeometryParts",
    "are_ordinary",
    "come_back",
    "geometry_types",
    "to_wkb",
]

Shapes = NDArray[Any]
Mask = NDArray[np.bool_]

POINT, LINE, RING, POLYGON = range(4)  # Shapely's ids of the types
EMPTY = -1  # in a tree, a point without coordinates; WKB gives it NaNs
COLLECTORS = {
    4: "multipoints",
    5: "multilinestrings",
    6: "multipolygons",
    7: "geometrycollections",
}
NAMES = ["LinearRing", "GeometryCollection"] + [
    f"{multi}{name}"
    for multi in ("", "Multi")
    for name in ("Point", "LineString", "Polygon")
]
ORDINARY_LEVELS = 4  # a collection, a multipolygon, a polygon, a ring
DEEPEST_TREE = 100
BLOCK = 4096  # geometries whose members are copied at once
TRAITS = (
    "get_type_id",
    "get_srid",
    "get_precision",
    "get_coordinate_dimension",
    "get_num_coordinates",
    "get_num_geometries",
    "get_num_interior_rings",
    "has_z",
)


def geometry_types() -> Collection[type]:
    shapely = sys.modules.get("shapely")
    if not hasattr(shapely, "to_wkb"):  # before version 2, geometries could change
        return ()
    return {getattr(shapely, name) for name in NAMES}


def _shapely() -> Any:
    return sys.modules.get("shapely") or require("shapely", "a graph with geometries")


def to_wkb(shapes: Any) -> Any:
    return _shapely().to_wkb(shapes, byte_order=1, include_srid=True)


def are_ordinary(shapes: Shapes) -> Mask:
    """Which are sure to come back from `to_wkb`, if only that a ring does so as a line."""
    return _passing(_are_ordinary, shapes)


def come_back(shapes: Shapes, copy: Callable[[Shapes], list[Any]]) -> Mask:
    """Which are the same in the copy of them."""
    return _passing(lambda some: _identical(some, object_array(copy(some))), shapes)


def _passing(test: Callable[[Shapes], Mask], shapes: Shapes) -> Mask:
    """One for which Shapely raises, as it does for a curved member, does not pass."""
    if len(shapes) <= BLOCK:
        refusals = ValueError, TypeError, NotImplementedError, FloatingPointError
        with (
            suppress(*refusals, _shapely().errors.ShapelyError),
            np.errstate(all="ignore"),
        ):
            return test(shapes)
        if len(shapes) < 2:
            return np.zeros(len(shapes), bool)
    return np.concatenate([_passing(test, half) for half in np.array_split(shapes, 2)])


def _are_ordinary(shapes: Shapes) -> Mask:
    """Every part has points, the same two or three finite coordinates, and no grid."""
    shapely = _shapely()
    solid, srids = shapely.has_z(shapes), shapely.get_srid(shapes)
    points, owners = shapely.get_coordinates(shapes, include_z=True, return_index=True)
    x, y, z = np.isfinite(points).T
    fit = np.ones(len(shapes), bool)
    fit[owners[~(x & y & np.where(solid[owners], z, np.isnan(points[:, 2])))]] = False
    owners = np.arange(len(shapes), dtype=np.int64)
    kinds, rings = shapely.get_type_id(shapes), 0
    for _ in range(ORDINARY_LEVELS):
        srid = srids[owners]
        srid[:rings] = 0  # WKB has none for a polygon's rings
        odd = shapely.is_empty(shapes) | (shapely.get_precision(shapes) != 0)
        odd |= shapely.get_srid(shapes) != srid
        odd |= shapely.get_coordinate_dimension(shapes) != 2 + solid[owners]
        if solid.any():  # the third may be M
            odd |= shapely.has_z(shapes) != solid[owners]
        fit[owners[odd]] = False
        if not (kinds > RING).any():
            return fit
        shapes, at = _members(shapes, kinds)
        rings = int(np.count_nonzero(kinds[at] == POLYGON))
        owners, kinds = owners[at], shapely.get_type_id(shapes)
        fit[owners[rings:][kinds[rings:] == RING]] = False
    fit[owners] = False
    return fit


def _identical(a: Shapes, b: Shapes) -> Mask:
    """Whether nothing that Shapely tells of a pair differs, down to their members and rings.

    Its own comparisons pass over the SRID, the precision grid and the sign of zero.
    """
    shapely = _shapely()
    axes = {"include_z": True} | (
        {"include_m": True} if hasattr(shapely, "has_m") else {}
    )
    same, owners = np.ones(len(a), bool), np.arange(len(a), dtype=np.int64)
    while len(a):
        for trait in (getattr(shapely, name) for name in TRAITS):
            same[owners[trait(a) != trait(b)]] = False
        a, b, owners = (array[same[owners]] for array in (a, b, owners))
        kinds = shapely.get_type_id(a)
        simple = kinds <= RING
        ours, at = shapely.get_coordinates(a[simple], return_index=True, **axes)
        theirs = shapely.get_coordinates(b[simple], **axes)
        changed = (ours.view(np.int64) != theirs.view(np.int64)).any(axis=1)
        same[owners[simple][at[changed]]] = False
        (a, at), (b, others) = _members(a, kinds), _members(b, kinds)
        if not np.array_equal(at, others):
            raise ValueError("their members differ in number")
        owners = owners[at]
    return same


def _members(shapes: Shapes, kinds: NDArray[Any]) -> tuple[Shapes, NDArray[np.intp]]:
    """The rings of the polygons, then the members of the collections; and whose each is."""
    shapely = _shapely()
    polygons, others = np.flatnonzero(kinds == POLYGON), np.flatnonzero(kinds > POLYGON)
    rings, of_rings = shapely.get_rings(shapes[polygons], return_index=True)
    parts, of_parts = shapely.get_parts(shapes[others], return_index=True)
    return np.append(rings, parts), np.append(polygons[of_rings], others[of_parts])


class GeometryParts:
    """Takes geometries apart for one file."""

    def __init__(self) -> None:
        self._ordinary: dict[int, bool] = {}  # by id
        self._held: list[Shapes] = []  # so that their ids stay taken

    def __call__(self, geometry: Any, beside: Iterable[Any]) -> list[Any]:
        """The name of one of `GEOMETRY_MAKERS`, and the plain values of which that makes it.

        Those `beside` it are looked at too, since many take little longer than one.
        """
        if id(geometry) not in self._ordinary:
            types = geometry_types()
            shapes = object_array([geometry, *(v for v in beside if type(v) in types)])
            self._held.append(shapes)
            found = are_ordinary(shapes).tolist()
            self._ordinary.update(zip(map(id, shapes), found, strict=True))
        flat = to_wkb(geometry), type(geometry) is _shapely().LinearRing
        if self._ordinary[id(geometry)]:
            return ["Geometry", *flat]
        alone = object_array([geometry])
        if come_back(alone, lambda _: [_from_flat(*flat)])[0]:
            return ["Geometry", *flat]
        if come_back(alone, lambda _: [_from_tree(*_to_tree(geometry))])[0]:
            return ["GeometryTree", *_to_tree(geometry)]
        _from_flat(*flat)  # raises if the file would not open
        warnings.warn(
            f"{geometry!r} cannot be saved exactly: it is saved as WKB, which has no "
            "place for a precision grid and may change other details",
            stacklevel=2,
        )
        return ["Geometry", *flat]


def _from_flat(wkb: bytes, ring: bool) -> Any:
    with np.errstate(invalid="ignore"):  # or a NaN warns
        return (ring_from_wkb if ring else from_wkb)(_shapely(), wkb)


def _to_tree(geometry: Any, depth: int = 0) -> tuple[Any, ...]:
    """Its type, SRID and precision grid; and its members' trees, or else its WKB."""
    shapely = _shapely()
    if depth > DEEPEST_TREE:
        raise ValueError("a geometry is nested too deeply")
    kind = int(shapely.get_type_id(geometry))
    members, _ = _members(object_array([geometry]), np.array([kind]))
    return (
        EMPTY if kind == POINT and geometry.is_empty else kind,
        int(shapely.get_srid(geometry)),
        float(shapely.get_precision(geometry)),
        tuple(_to_tree(member, depth + 1) for member in members) or to_wkb(geometry),
    )


def _from_tree(*tree: Any) -> Any:
    with np.errstate(invalid="ignore"):
        return _grown(0, *tree)


def _grown(depth: int, kind: int, srid: int, grid: float, content: Any) -> Any:
    shapely = _shapely()
    if type(content) is not tuple:
        read = {POINT: point_from_wkb, RING: ring_from_wkb}.get(kind, from_wkb)
        geometry = read(shapely, content)
    elif depth > DEEPEST_TREE or any(type(tree) is not tuple for tree in content):
        raise ValueError("a geometry is malformed, or nested too deeply")
    else:
        members = [_grown(depth + 1, *tree) for tree in content]
        if kind == POLYGON:
            geometry = shapely.polygons(members[0], members[1:] or None)
        else:
            geometry = getattr(shapely, COLLECTORS[kind])(members)
    if grid:
        geometry = shapely.set_precision(geometry, grid, mode="pointwise")
    return shapely.set_srid(geometry, srid) if srid else geometry


GEOMETRY_MAKERS: dict[str, Callable[..., Any]] = {
    "Geometry": _from_flat,
    "GeometryTree": _from_tree,
}
