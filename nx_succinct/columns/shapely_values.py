"""Pack Shapely's geometries. Shapely is used only if it has been imported already."""

import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_succinct.bits.compiled import pack
from nx_succinct.columns.choose import FEW, Values, column
from nx_succinct.columns.compiled import (
    Form,
    Geometries,
    Objects,
    number_values,
    object_array,
)
from nx_succinct.columns.shapely_copies import (
    LINE,
    POINT,
    RING,
    are_ordinary,
    come_back,
    geometry_types,
    to_wkb,
)
from nx_succinct.columns.wkb import from_wkb

__all__ = ["geometries", "only_geometries"]

MOST_POINTS = 1024  # more would slow the reading of a value beside it
# By Shapely's id of the type: the form, and the points that its constructor needs.
FORMS = {POINT: (Form.POINT, 1), LINE: (Form.LINE, 2), RING: (Form.RING, 4)}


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
    wkb = to_wkb(shapes[forms == Form.WKB])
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


def only_geometries(values: list[Any]) -> Geometries | None:
    """The same, if none of the values has to stay an object."""
    if not set(map(type, values)) <= set(geometry_types()):
        return None
    found = geometries(Values(object, object_array(values)))
    return None if found is None or len(found.rest) else found


def _forms(shapely: Any, shapes: NDArray[Any]) -> NDArray[np.uint32]:
    kinds, sizes = shapely.get_type_id(shapes), shapely.get_num_coordinates(shapes)
    # One that was prepared is meant to answer many queries.
    wanted = (kinds >= 0) & (sizes <= MOST_POINTS) & ~shapely.is_prepared(shapes)
    ordinary = np.zeros(len(shapes), bool)
    ordinary[wanted] = are_ordinary(shapes[wanted])
    exact = ordinary.copy()
    exact[wanted & ~ordinary] = come_back(shapes[wanted & ~ordinary], _copies)
    forms = np.where(exact & (kinds != RING), Form.WKB, Form.AS_IT_IS).astype(np.uint32)
    plain = ordinary & ~shapely.has_z(shapes) & (shapely.get_srid(shapes) == 0)
    for kind, (form, least) in FORMS.items():
        forms[plain & (kinds == kind) & (sizes >= least)] = form
    return forms


def _copies(shapes: NDArray[Any]) -> list[Any]:
    with np.errstate(invalid="raise"):  # a line with a NaN would warn at every read
        return [from_wkb(sys.modules["shapely"], wkb) for wkb in to_wkb(shapes)]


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
