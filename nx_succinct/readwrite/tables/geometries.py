"""Geometries in cells: Shapely's, WKB as bytes or in hex, WKT, and GeoJSON."""

import re
from collections import Counter
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nx_succinct._extras import require
from nx_succinct.columns.compiled import object_array
from nx_succinct.columns.polylines import Polylines
from nx_succinct.columns.shapely_copies import LINE, POLYGON, RING
from nx_succinct.columns.wkb import DEEPEST, is_safe

__all__ = ["Features", "features_of", "features_of_wkb", "is_line", "to_shapes"]

# A line or a multiline, with Z or M or neither, in either byte order.
HEX_LINE = "01(0[25]00|E[AD]03|D[25]07|B[AD]0B)00[0-9A-F]0|00[0-9A-F]0000[0-9A-F]0[25]"
TEXT_LINE = re.compile(
    rf"(?is)\s*(SRID=\d+;)?\s*(MULTI)?LINESTRING\s*(Z|M|ZM)?\s*\(|(\\x)?({HEX_LINE})[0-9A-F]{{72}}"
    r'|\{(?=.*"coordinates").*"type"\s*:\s*"(Multi)?LineString"'
)
SRID = re.compile(r"(?i)\s*SRID=(\d{1,9});")
LEFT_OUT = {
    -1: "empty or unreadable",
    0: "points",
    POLYGON: "polygons",
}  # by Shapely's id


class Features(NamedTuple):
    """The lines of some rows, in their order."""

    lines: Polylines
    rows: NDArray[np.int64]
    row_count: int
    others: Counter[str]  # how many parts were no lines, by what they are
    srid: int = 0
    has_m: bool = False


def is_line(cell: Any) -> bool:
    if isinstance(cell, bytes):
        cell = cell[:64].hex()
    if isinstance(cell, str):
        return bool(
            TEXT_LINE.match(cell if len(cell) < 200 else cell[:120] + cell[-80:])
        )
    return "Line" in getattr(cell, "geom_type", "")


def to_shapes(cells: NDArray[Any]) -> NDArray[Any]:
    """With None for what is blank or cannot be read."""
    shapely = require("shapely", "a table with geometries")
    first = next((cell for cell in cells if cell is not None and cell != ""), None)
    if not isinstance(first, str | bytes):
        return np.where(shapely.is_geometry(cells), cells, None)  # type: ignore[call-overload]
    with np.errstate(invalid="ignore"):  # or a NaN warns
        if isinstance(first, str) and not re.match(r"(\\x)?0[01]", first):
            return _from_text(shapely, [cell or "" for cell in cells], "{" in first)
        wkb = [*map(_unhexed, cells)] if isinstance(first, str) else cells
        safe = object_array([cell if is_safe(cell) else None for cell in wkb])
        return _parsed(shapely.from_wkb, safe)


def _parsed(parse: Any, cells: NDArray[Any]) -> NDArray[Any]:
    try:
        return parse(cells, on_invalid="ignore")
    except NotImplementedError:  # Shapely has no curves
        if len(cells) == 1:
            return object_array([None])
    return np.concatenate([_parsed(parse, half) for half in np.array_split(cells, 2)])


def _unhexed(cell: str | None) -> bytes | None:
    try:
        return bytes.fromhex((cell or "").removeprefix("\\x"))
    except ValueError:
        return None


def _from_text(shapely: Any, texts: list[str], are_json: bool) -> NDArray[Any]:
    srid = SRID.match(next(filter(None, texts)))
    texts = [SRID.sub("", text) for text in texts] if srid else texts
    # GEOS recurses, and would overflow the stack.
    deep = r"(?i)collection|\[\s*(?=\[\s*\[\s*\[\s*\[)|\{"
    safe = [
        None if len(text) > DEEPEST and len(re.findall(deep, text)) > DEEPEST else text
        for text in texts
    ]
    parse = shapely.from_geojson if are_json else shapely.from_wkt
    shapes = _parsed(parse, object_array(safe))
    return shapely.set_srid(shapes, int(srid[1])) if srid else shapes


def features_of(shapes: NDArray[Any]) -> Features:
    """Each part of a collection counts by itself."""
    shapely, count = require("shapely", "a layer of lines"), len(shapes)
    rows, srid = (
        np.arange(count, dtype=np.int64),
        shapely.get_srid(shapes).max(initial=0),
    )
    others = Counter[str]()
    while True:
        kinds = np.where(shapely.is_empty(shapes), -1, shapely.get_type_id(shapes))
        for kind, name in LEFT_OUT.items():
            others[name] += int(np.count_nonzero(kinds == kind))
        kept = (kinds == LINE) | (kinds == RING) | (kinds > POLYGON)
        shapes, rows = shapes[kept], rows[kept]
        if not (kinds > POLYGON).any():
            break
        shapes, owners = shapely.get_parts(shapes, return_index=True)
        rows = rows[owners]
    has_m = hasattr(shapely, "has_m") and shapely.has_m(shapes).any()
    return Features(
        Polylines.from_shapes(shapes), rows, count, others, int(srid), has_m
    )


def features_of_wkb(offsets: NDArray[np.int64], data: NDArray[np.uint8]) -> Features:
    """Of WKB end to end. Only what is not a plain line goes through Shapely."""
    count = len(offsets) - 1
    plain, rows = Polylines.from_wkb(offsets, data)
    if len(rows) == count:
        return Features(plain, rows, count, Counter())
    rest = np.delete(np.arange(count, dtype=np.int64), rows)
    cells = [data[offsets[row] : offsets[row + 1]].tobytes() for row in rest]
    odd = features_of(to_shapes(object_array(cells)))
    both, rows = (plain, odd.lines), np.append(rows, rest[odd.rows])
    axes = [
        np.concatenate([lines.axis(k) for lines in both])
        for k in range(max(len(lines.axes) for lines in both))
    ]
    order = np.argsort(rows, kind="stable")
    lines = Polylines(axes, np.append(plain.sizes, odd.lines.sizes)).take(order)
    return odd._replace(lines=lines, rows=rows[order], row_count=count)
