"""Pack Shapely's geometries. Shapely is used only if it has been imported already."""

import sys
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nx_succinct._memory import release
from nx_succinct.bits.compiled import pack
from nx_succinct.columns.choose import FEW, Values, column, decimals
from nx_succinct.columns.compiled import (
    Column,
    Form,
    Geometries,
    Objects,
    Steps,
    Strings,
    encode_steps,
    find_twins,
    number_values,
    object_array,
)
from nx_succinct.columns.polylines import Polylines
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

__all__ = ["geometries", "line_column", "merged_geometries", "only_geometries"]

MOST_POINTS = 1024  # more would slow the reading of a value beside it
# By Shapely's id of the type: the form, and the points that its constructor needs.
FORMS = {POINT: (Form.POINT, 1), LINE: (Form.LINE, 2), RING: (Form.RING, 4)}


class Contents(NamedTuple):
    """Each value's form; the sizes and the points of those that are runs; the others' WKB."""

    forms: NDArray[np.uint32]
    sizes: NDArray[np.int64]
    points: NDArray[np.float64]
    wkb: NDArray[Any]


def geometries(values: Values) -> Geometries | None:
    """The column for some values, if there are geometries among them that can be packed."""
    array = values.array
    if values.kind is not object or len(array) <= FEW:
        return None
    types = geometry_types()
    if not types or set(map(type, array)).isdisjoint(types):
        return None
    codes = number_values(array.tolist(), True)
    distinct = np.empty(codes.max() + 1, object)
    distinct[codes] = array
    contents = _contents(distinct)
    stay = contents.forms == Form.AS_IT_IS
    return None if stay.all() else _column(contents, distinct[stay].tolist(), codes)


def merged_geometries(
    parts: Sequence[tuple[Geometries, NDArray[np.uint32]]],
    others: NDArray[Any],
    order: NDArray[Any],
) -> Geometries:
    """The column of some values of columns and then some objects, taken in an order.

    It makes no object of what was packed.
    """
    listed = [Contents(*part.contents(places)) for part, places in parts]
    listed.append(_contents(others))
    rest = others[listed[-1].forms == Form.AS_IT_IS].tolist()
    contents = Contents(*map(np.concatenate, zip(*listed, strict=True)))
    del listed
    return _column(contents, rest, order)


def line_column(
    lines: Polylines, chosen: NDArray[Any], backward: NDArray[np.bool_]
) -> Geometries:
    """The column of some lines, each perhaps turned round. Only long ones become objects."""
    forms = np.where(lines.have_z(), np.uint32(Form.WKB), np.uint32(Form.LINE))
    forms[lines.sizes > MOST_POINTS] = Form.AS_IT_IS
    are_runs = forms == Form.LINE
    forms, indices = forms[chosen], (are_runs.cumsum(dtype=np.uint32) - 1)[chosen]
    forms[backward & (forms == Form.LINE)] = Form.BACKWARD_LINE

    def of_form(form: int) -> Polylines:
        at = np.flatnonzero(forms == form)
        indices[at] = np.arange(len(at), dtype=np.uint32)
        return lines.take(chosen[at], backward[at])

    bounds, wkb = of_form(Form.WKB).wkb_with_z()
    rest = Objects(of_form(Form.AS_IT_IS).shapes().tolist())
    runs = lines if are_runs.all() else lines.take(np.flatnonzero(are_runs))
    return _geometries(forms, indices, runs, Strings("bytes", pack(bounds), wkb), rest)


def _contents(values: NDArray[Any]) -> Contents:
    shapely, types = sys.modules["shapely"], geometry_types()
    shapes = object_array([value if type(value) in types else None for value in values])
    forms = _forms(shapely, shapes)
    runs = shapes[forms < Form.WKB]
    return Contents(
        forms,
        shapely.get_num_coordinates(runs),
        shapely.get_coordinates(runs),
        to_wkb(shapes[forms == Form.WKB]),
    )


def _column(contents: Contents, rest: list[Any], codes: NDArray[Any]) -> Geometries:
    """Value i is number ``codes[i]`` of the contents."""
    forms, sizes, points, wkb = contents
    indices = np.empty(len(forms), np.uint32)
    for form in (Form.WKB, Form.AS_IT_IS):
        indices[forms == form] = np.arange(
            np.count_nonzero(forms == form), dtype=np.int64
        )
    listed = forms < Form.WKB
    twins = find_twins(points, sizes, forms[listed] == Form.LINE)
    own = twins < 0
    runs = own.cumsum() - 1
    indices[listed] = np.where(own, runs, runs[twins])
    forms[np.flatnonzero(listed)[~own]] = Form.BACKWARD_LINE
    own_runs = Polylines([axis[own.repeat(sizes)] for axis in points.T], sizes[own])
    others = column(Values(bytes, wkb)), Objects(rest)
    return _geometries(forms[codes], indices[codes], own_runs, *others)


def _geometries(
    forms: NDArray[Any], indices: NDArray[Any], runs: Polylines, *others: Column
) -> Geometries:
    axes, sizes = runs.axes[:2], runs.sizes.astype(np.int64, copy=False)
    listing = pack(forms), pack(indices, True)
    if len(sizes) <= FEW or sizes.min() < 2:
        columns = (column(Values(float, axis)) for axis in axes)
        return Geometries(
            *listing, pack(np.append(0, sizes.cumsum())), *columns, *others
        )
    digits = tuple(map(_digits, axes))
    xs, ys = map(np.ascontiguousarray, axes)
    coded = encode_steps(xs, ys, digits, sizes)
    release(len(sizes))
    ends = tuple(column(Values(float, a[at])) for at in runs.ends().T for a in axes)
    steps = Steps(ends, digits, len(xs), *coded)
    return Geometries(*listing, None, None, None, *others, steps)


def _digits(axis: NDArray[np.float64]) -> int:
    found = decimals(axis)
    return -1 if found is None else found[0]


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
