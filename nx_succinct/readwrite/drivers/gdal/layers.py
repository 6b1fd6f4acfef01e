"""A layer of a GIS as a table, from GDAL in a process of its own."""

import gzip
import json
import os
import re
import struct
from collections import deque
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import IO, Any

from nx_succinct._extras import check_installed, require
from nx_succinct.readwrite.child import output_of
from nx_succinct.readwrite.parsed import Settings
from nx_succinct.readwrite.source import Source
from nx_succinct.readwrite.tables.arrow import ArrowTable, Batch
from nx_succinct.readwrite.tables.table import Column, Declared
from nx_succinct.readwrite.text.json_stream import members_of

__all__ = ["NOTES", "Layer", "opened_layer"]

NOTES = "NX_SUCCINCT"  # the key of those that `export` makes
STARTS = {"gpkg": b"SQLite format 3\0", "shp": b"\0\0\x27\x0a", "fgb": b"fgb\x03fgb"}
LOOKED_AT = 6000  # bytes of GeoJSON, by GDAL
GEOMETRY = re.compile(rb'"geometry"\s*:\s*\{')
LINES, POINTS = "Line Curve", "Point None"
# A file can name others for GDAL to open, as GeoJSON does with a link to its CRS. So the
# drivers are left out that are made for that, and every request goes to a proxy that is none.
OFFLINE = {
    "GDAL_SKIP": "OGR_VRT VRT GDALG GTI HTTP SQLite ADBC GPSBabel",
    "GDAL_HTTP_PROXY": "offline://offline",
    "GDAL_HTTPS_PROXY": "offline://offline",
    "CPL_VSIL_CURL_ALLOWED_FILENAME": "offline",
    "PROJ_NETWORK": "OFF",
}
# Their files are read as they are: nothing is written beside them.
READ_ONLY = {"CPL_VSIL_GZIP_WRITE_PROPERTIES": "NO", "GDAL_PAM_ENABLED": "NO"}
# What GDAL remarks on, though it reads it rightly.
HARMLESS = re.compile(
    "successfully parsed|non conformant file extension|Several features with id"
)


class Layer(ArrowTable):
    notes: dict[str, Any] | None = None
    # The column that says which geometries are only to be seen.
    drawn: int | None = None

    def attributes(self, used: Collection[int | None]) -> dict[str, int]:
        return super().attributes([*used, self.drawn])

    def select(self, columns: Collection[int]) -> None:
        super().select(columns if self.drawn is None else [*columns, self.drawn])

    def column(self, j: int) -> Column:
        values, missing = super().column(j)
        if j == self.geometry and self.drawn is not None:
            drawn = super().column(self.drawn)
            missing |= (drawn.values.array != 0) & ~drawn.missing
        return Column(values, missing)


@contextmanager
def opened_layer(
    format: str, source: Source, settings: Settings, of_nodes: bool = False
) -> Iterator[Layer]:
    """Its rows have to be read within the block."""
    check_installed("pyogrio", "reading a GIS layer")
    _check(format, source)
    # GDAL passes over a feature whose type is missing or misspelt, and does not say so.
    texts = source.chunks() if format == "geojson" else ()
    promised = sum(len(GEOMETRY.findall(text)) for text in texts)
    request = {
        "path": (path := _gdal_path(source)),
        "format": format,
        "layer": settings.layer if format == "gpkg" else None,
        "kind": POINTS if of_nodes else LINES,
        "encoding": settings.encoding if format == "shp" else None,
        "notes": NOTES,
        "node_id": str(settings.node_id) if of_nodes else "",
    }
    environment = {k: v for k, v in os.environ.items() if k.lower() != "no_proxy"}
    with output_of(
        source,
        "GDAL",
        [Path(__file__).with_name("to_arrow.py"), json.dumps(request)],
        () if path else source.chunks(),
        environment | OFFLINE | READ_ONLY,
    ) as output:
        require("pyarrow", "reading a GIS layer")  # while GDAL starts
        about = json.loads(_received(output))
        if "refusal" in about:
            raise source.error(None, about["refusal"])
        batches = _batches(source, output, promised or about["count"])
        first = next(batches, {})
        rows = chain(filter(None, [first]), batches)
        with source.refusing("its values cannot be read"):
            yield _table(
                source, settings, about, Layer(source, [], first, lambda _: rows)
            )


def _check(format: str, source: Source) -> None:
    """GDAL goes by content and not by name, and keeps quiet about a cut."""
    if format == "geojson":
        if not source.opening.lstrip("\x1e").startswith("{"):
            raise source.error(None, "it does not begin with '{', as GeoJSON does")
        # What does not begin as a collection, GDAL would hold whole, however long it is.
        if not re.search(rb'"features"\s*:\s*\[', source.head[:LOOKED_AT]):
            deque(members_of(source, ["features"], alone=False), 0)
    elif not source.head.startswith(STARTS[format]):
        raise source.error(None, f"it does not begin as a .{format} file does")
    if format != "shp":
        return
    promised, length = 2 * int.from_bytes(source.head[24:28]), source.file.length
    if source.packer or not (source.file.member or source.file.path == source.name):
        raise source.error(
            None, "a Shapefile is several files; give its path, or a zip of them all"
        )
    if length < promised:
        raise source.error(
            None, f"it is cut short: it has {length:,} of {promised:,} bytes"
        )


def _gdal_path(source: Source) -> str | None:
    """None if GDAL cannot unpack it, and so is given the content."""
    path, member = os.path.abspath(source.file.path), source.file.member
    if path.startswith("/vsi") or (member and re.search("[{}]", path)):
        return None
    if member:
        path = f"/vsizip/{{{path}}}/{member}"
    return {None: path, gzip: f"/vsigzip/{path}"}.get(source.packer)


def _received(output: IO[bytes]) -> bytes:
    if len(head := output.read(8)) == 8:
        [size] = struct.unpack("<Q", head)
        if len(message := output.read(size)) == size:
            return message
    raise EOFError


def _batches(source: Source, output: IO[bytes], promised: int) -> Iterator[Batch]:
    ipc, count = require("pyarrow.ipc", "reading a GIS layer"), 0
    while not (message := _received(output)).startswith(b"{"):
        [batch] = ipc.open_stream(message)
        count += len(batch)
        if promised > 0:
            source.report(source.file.length * min(count, promised) // promised)
        yield dict(enumerate(batch.columns))
    for warning in json.loads(message)["warnings"][:3]:
        if not HARMLESS.search(warning):
            source.assume(None, f"GDAL says: {warning[:200].rstrip('.')}")
    if count < promised:
        source.assume(
            None,
            f"it seems to have {promised:,} features, of which {promised - count:,} are "
            "marked as deleted, cut off or not of the type 'Feature', and are left out",
        )


def _table(
    source: Source, settings: Settings, about: dict[str, Any], table: Layer
) -> Layer:
    def decode(text: bytes) -> str:
        if about["as_bytes"]:
            text = text.decode().encode("latin-1")
        elif settings.encoding and not about["is_recoded"]:
            return text.decode(settings.encoding)
        return source.repair(text.decode(errors="surrogateescape"), None)

    names = about["names"]
    table.decode = decode
    table.encodings = {
        names.index(name): encoding
        for encoding in ("datetime", "json")
        for name in about[encoding]
        if name in names
    }
    table.names = (
        [decode(name.encode()) for name in names] if about["as_bytes"] else names
    )
    if about["has_geometry"]:
        table.geometry, table.is_layer = len(names) - 1, True
        table.names[-1] = "geometry" + "_" * ("geometry" in names[:-1])
        table.encodings[table.geometry] = "wkb"
        table.declared = Declared(graph_data={"crs": about["crs"]})
    table.notes = json.loads(about["notes"]) if about["notes"] else None
    if about["lacks_dbf"]:
        source.assume(
            None, "it has no .dbf beside it that can be read, and so no columns"
        )
    if about["layer"]:
        source.facts.setdefault("layer", about["layer"])
    return table
