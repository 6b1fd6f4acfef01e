"""Pack Shapely's geometries. Shapely is used only if it has been imported already."""

import sys
from collections.abc import Collection
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_succinct._extras import require
from nx_succinct.bits.compiled import pack
from nx_succinct.columns.choose import FEW, Values, column
from nx_succinct.columns.compiled import (
    Form,
    Geometries,
    Objects,
    number_values,
    object_array,
)
from nx_succinct.columns.wkb import from_wkb

__all__ = ["from_parts", "geometries", "geometry_types", "to_parts"]

MOST_POINTS = 1024  # more would slow the reading of a value beside it
NAMES = ["LinearRing", "GeometryCollection"] + [
    f"{multi}{name}"
    for multi in ("", "Multi")
    for name in ("Point", "LineString", "Polygon")
]
FORMS = {0: Form.POINT, 1: Form.LINE, 2: Form.RING}  # by Shapely's id of the type


def geometry_types() -> Collection[type]:
    shapely = sys.modules.get("shapely")
    if not hasattr(shapely, "to_wkb"):  # before version 2, geometries could change
        return ()
    return {getattr(shapely, name) for name in NAMES}


def to_parts(geometry: Any) -> tuple[bytes, bool]:
    """Its WKB, and whether it is a ring, which WKB takes for a line."""
    wkb = sys.modules["shapely"].to_wkb(geometry, byte_order=1, include_srid=True)
    return wkb, geometry.geom_type == "LinearRing"


def from_parts(wkb: bytes, ring: bool) -> Any:
    shapely = require("shapely", "a graph with geometries")
    geometry = from_wkb(shapely, wkb)
    if ring:
        return shapely.set_srid(
            shapely.LinearRing(geometry.coords), shapely.get_srid(geometry)
        )
    return geometry


def geometries(values: Values) -> Geometries | None:
    """The column for some values, if there are geometries among them that can be packed."""
    array = values.array
    if values.kind is not object or len(array) <= FEW:
        return None
    types = geometry_types()
    if not types or set(map(type, array)).isdisjoint(types):
        return None
    shapely = sys.modules["shapely"]
    codes = number_values(array.tolist(), True)
    distinct = np.empty(codes.max() + 1, object)
    distinct[codes] = array
    shapes = object_array(
        [value if type(value) in types else None for value in distinct]
    )
    forms = _forms(shapely, shapes)
    if (forms == Form.AS_IT_IS).all():
        return None

    indices = np.empty(len(forms), np.uint32)
    for form in (Form.WKB, Form.AS_IT_IS):
        indices[forms == form] = np.arange(
            np.count_nonzero(forms == form), dtype=np.int64
        )
    wkb = shapely.to_wkb(shapes[forms == Form.WKB], byte_order=1, include_srid=True)
    rest = Objects(distinct[forms == Form.AS_IT_IS].tolist())
    listed = forms < Form.WKB
    sizes = shapely.get_num_coordinates(shapes[listed])
    points = shapely.get_coordinates(shapes[listed])
    twins = _twins(points, sizes, forms[listed] == Form.LINE)
    own = twins < 0
    runs = own.cumsum() - 1
    indices[listed] = np.where(own, runs, runs[twins])
    forms[np.flatnonzero(listed)[~own]] = Form.BACKWARD_LINE
    xs, ys = (column(Values(float, axis[own.repeat(sizes)])) for axis in points.T)
    starts = pack(np.append(0, sizes[own].cumsum()))
    return Geometries(
        pack(forms[codes]),
        pack(indices[codes]),
        starts,
        xs,
        ys,
        column(Values(bytes, wkb)),
        rest,
    )


def _forms(shapely: Any, shapes: NDArray[Any]) -> NDArray[np.uint32]:
    kinds, sizes = shapely.get_type_id(shapes), shapely.get_num_coordinates(shapes)
    plain = (sizes > 0) & (shapely.get_coordinate_dimension(shapes) == 2)
    plain &= shapely.get_srid(shapes) == 0
    points, owners = shapely.get_coordinates(shapes[kinds <= 2], return_index=True)
    plain[np.flatnonzero(kinds <= 2)[owners[~np.isfinite(points).all(axis=1)]]] = False
    forms = np.where(kinds == 2, Form.AS_IT_IS, Form.WKB).astype(np.uint32)
    for kind, form in FORMS.items():
        forms[plain & (kinds == kind)] = form
    # WKB has no place for a precision grid.
    forms[(sizes > MOST_POINTS) | (shapely.get_precision(shapes) != 0)] = Form.AS_IT_IS
    return forms


def _twins(
    points: NDArray[np.float64], sizes: NDArray[Any], lines: NDArray[np.bool_]
) -> NDArray[np.int64]:
    """For each run of points, an earlier line that it is the reverse of, or -1."""
    twins = np.full(len(sizes), -1, np.int64)
    pairs, stops = points.view(np.complex128).ravel(), sizes.cumsum()
    waiting: dict[bytes, int] = {}
    bounds = (np.flatnonzero(lines), (stops - sizes)[lines], stops[lines])
    for j, start, stop in zip(*(array.tolist() for array in bounds), strict=True):
        run = pairs[start:stop]
        if (twin := waiting.pop(run.tobytes(), None)) is None:
            waiting[run[::-1].tobytes()] = j
        else:
            twins[j] = twin
    return twins
