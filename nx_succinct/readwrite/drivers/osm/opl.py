"""Stream an OpenStreetMap file through pyosmium, as lines of its text format OPL.

An object of Python for each node and way would take several times as long. But pyosmium holds
the GIL while it converts, so it runs in a process of its own, where Ctrl-C can also stop it.
"""

import os
import re
import sys
from collections.abc import Collection, Generator, Iterator
from html import unescape
from pathlib import Path

from nx_succinct._extras import check_installed
from nx_succinct.readwrite.child import output_of
from nx_succinct.readwrite.drivers.osm.overpass import json_as_opl, note_remark
from nx_succinct.readwrite.source import Source

__all__ = ["PBF", "flavour_of", "opl_blocks", "tags_of"]

PBF = rb"(?s)\0\0.{4}OSMHeader"
BLOCK = 1 << 20  # bytes
ESCAPE = re.compile("%([0-9a-f]+)%")
# The reader would otherwise run far ahead of the pipe, and hold what it has decoded.
QUEUES = {
    f"OSMIUM_MAX_{name}_QUEUE_SIZE": "4"
    for name in ("INPUT", "OSMDATA", "OUTPUT", "WORK")
}
ATTRIBUTE = rb"""\s++[\w:]++\s*+=\s*+(?:"[^"]*+"|'[^']*+')"""
ELEMENT = re.compile(rb"<(?:node|way)(?:%b)++" % ATTRIBUTE)


def flavour_of(source: Source) -> str:
    if re.match(PBF, source.head) or (source.suffix == "pbf" and b"\0" in source.head):
        return "pbf"
    return {"<": "osm", "{": "json"}.get(source.opening[:1], "opl")


def opl_blocks(
    source: Source, kinds: str, keys: Collection[str]
) -> Generator[bytes, None, None]:
    """Whole lines, of the nodes or the ways or both. Ways without the keys may be left out."""
    check_installed("osmium", "reading OpenStreetMap")
    flavour = flavour_of(source)
    chunks = {"pbf": Source.chunks, "osm": _xml, "opl": _text, "json": json_as_opl}
    script = Path(__file__).with_name("to_opl.py")
    command = [str(script), flavour.replace("json", "opl"), kinds, *keys]
    with output_of(
        source, "pyosmium", command, chunks[flavour](source), QUEUES | dict(os.environ)
    ) as output:
        while block := output.read(BLOCK) + output.readline():
            if block.endswith(b"\n"):  # else it has failed
                yield block


def _text(source: Source) -> Iterator[bytes]:
    for lines in source.content("#"):
        yield "\n".join([*lines.texts, ""]).encode(errors="surrogateescape")


def _xml(source: Source) -> Iterator[bytes]:
    """With what JOSM and Overpass add put so that osmium understands it."""
    for chunk in source.xml_chunks():
        if b"delete" in chunk:
            chunk = ELEMENT.sub(_hidden_if_deleted, chunk)
        if b"<center" in chunk:
            chunk = re.sub(rb"<center\b[^<>]*/>", b"", chunk)
        if b"<remark" in chunk:
            for text in re.findall(rb"<remark>([^<]*)", chunk):
                note_remark(source, unescape(text.decode(errors="replace")))
        yield chunk


def _hidden_if_deleted(element: re.Match[bytes]) -> bytes:
    if not re.search(rb"""\saction\s*=\s*["']delete["']""", element[0]):
        return element[0]
    rest = re.sub(rb"""\svisible\s*=\s*["']\w*["']""", b"", element[0])
    return rest + b' visible="false"'


def tags_of(word: bytes) -> dict[str, str]:
    """From a field such as ``Thighway=path,name=High%20%Street``."""
    text = word[1:].decode(errors="replace")
    words = text.replace("=", ",").split(",")
    if "%" in text:
        words = [ESCAPE.sub(_character, w) if "%" in w else w for w in words]
    return dict(zip(words[::2], words[1::2], strict=False))


def _character(escape: re.Match[str]) -> str:
    return chr(min(int(escape[1], 16), sys.maxunicode))
