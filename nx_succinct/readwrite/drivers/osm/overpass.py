"""What is peculiar to the answers of the Overpass API."""

import re
from collections.abc import Iterator
from itertools import islice, zip_longest
from typing import Any

from nx_succinct.readwrite.source import Source
from nx_succinct.readwrite.text.json_stream import members_of

__all__ = ["json_as_opl", "note_remark"]

AT_ONCE = 1000  # elements


def note_remark(source: Source, remark: str) -> None:
    remark = " ".join(remark.split())[:200]
    source.assume(None, f"it may be incomplete, as its remark says: {remark!r}")


def json_as_opl(source: Source) -> Iterator[bytes]:
    with source.refusing("it cannot be read as Overpass's JSON"):
        for key, value in members_of(source, ["elements"]):
            if key == "remark":
                note_remark(source, value)
            while key == "elements" and (elements := list(islice(value, AT_ONCE))):
                yield "".join(map(_line, elements)).encode()


def _line(element: dict[str, Any]) -> str:
    if element["type"] not in ("node", "way"):
        return ""
    pairs = (element.get("tags") or {}).items()
    tags = ",".join(f"{_escaped(k)}={_escaped(v)}" for k, v in pairs if v is not None)
    start = (
        f"{element['type'][0]}{element['id']:d} v{element.get('version', 0):d} T{tags} "
    )
    if element["type"] == "node":
        return f"{start}{_place(element, ' ')}\n"
    path = zip_longest(element.get("nodes", ()), element.get("geometry", ()))
    return f"{start}N{','.join(f'n{v or 0:d}{_place(at)}' for v, at in path)}\n"


def _place(point: dict[str, Any] | None, gap: str = "") -> str:
    return (
        f"x{point['lon']:.7f}{gap}y{point['lat']:.7f}"
        if point and "lat" in point
        else ""
    )


def _escaped(text: Any) -> str:
    return re.sub(r"[\0- ,=%@]", lambda m: f"%{ord(m[0]):x}%", str(text))
