"""Geometries from their well-known binary form, which a file may have spoilt."""

import struct
from typing import Any

__all__ = [
    "DEEPEST",
    "HAS_Z",
    "LINE",
    "POINT",
    "from_wkb",
    "is_safe",
    "point_from_wkb",
    "ring_from_wkb",
]

# Collections within collections; GEOS recurses, and would overflow the stack.
DEEPEST = 500
LEAST_BYTES = 9  # of each level
POINT, LINE, POLYGON = 1, 2, 3
LINES = (LINE, 8)  # straight and circular
HAS_Z, HAS_M, HAS_SRID = 1 << 31, 1 << 30, 1 << 29  # in the extended form


def is_safe(wkb: Any) -> bool:
    return type(wkb) is bytes and (
        len(wkb) <= DEEPEST * LEAST_BYTES or _is_shallow(wkb)
    )


def from_wkb(shapely: Any, wkb: bytes) -> Any:
    if not is_safe(wkb):
        raise ValueError("a geometry is malformed, or nested too deeply")
    return shapely.from_wkb(wkb)


def ring_from_wkb(shapely: Any, wkb: bytes) -> Any:
    """WKB has a ring as a line. Shapely's constructor would pad a short one, and drop M."""
    polygon = from_wkb(shapely, _repeated(wkb, POLYGON, 1))
    return shapely.set_srid(polygon.exterior, shapely.get_srid(polygon))


def point_from_wkb(shapely: Any, wkb: bytes) -> Any:
    """A point that is not empty, even if it is of NaNs."""
    return shapely.get_point(from_wkb(shapely, _repeated(wkb, LINE, 2)), 0)


def _repeated(wkb: bytes, kind: int, count: int) -> bytes:
    """Of little-endian extended WKB, that of a `kind` with its content so many times."""
    body = 9 if int.from_bytes(wkb[1:5], "little") & HAS_SRID else 5
    head = bytes([1, kind]) + wkb[2:body]
    return head + struct.pack("<I", count) + wkb[body:] * count


def _is_shallow(wkb: bytes) -> bool:
    """Walk the headers. `left` has, for each level, how many members are still to come."""
    left, at = [1], 0

    def number(order: str) -> int:
        nonlocal at
        at += 4
        return struct.unpack_from(order + "I", wkb, at - 4)[0]

    try:
        while 0 < len(left) <= DEEPEST:
            if not left[-1]:
                left.pop()
                continue
            left[-1] -= 1
            order, at = "><"[wkb[at]], at + 1
            code = number(order)
            extra, kind = divmod(code & 0xFFFF, 1000)  # 1 for z, 2 for m, 3 for both
            z, m = code & HAS_Z or extra in (1, 3), code & HAS_M or extra in (2, 3)
            point_bytes = 8 * (2 + bool(z) + bool(m))
            at += 4 * bool(code & HAS_SRID)
            if kind == POINT:
                at += point_bytes
            elif kind in LINES or kind == POLYGON:
                for _ in range(number(order) if kind == POLYGON else 1):
                    points = number(order)
                    at += points * point_bytes
            else:
                left.append(number(order))
    except (IndexError, struct.error):
        return False
    return not left
