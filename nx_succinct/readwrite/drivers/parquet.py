"""Parquet and GeoParquet, as one file or as a folder of parts, through pyarrow."""

import json
import re
from collections.abc import Collection, Iterator
from contextlib import closing, contextmanager
from typing import IO, Any
from urllib.parse import unquote

from nx_succinct._extras import require
from nx_succinct.classes.graph import SuccinctGraph
from nx_succinct.compression.limits import check_size
from nx_succinct.readwrite import data_loss
from nx_succinct.readwrite.driver import Driver, Report, Writer
from nx_succinct.readwrite.files import File
from nx_succinct.readwrite.parsed import Parsed, Settings
from nx_succinct.readwrite.source import Source
from nx_succinct.readwrite.tables.arrow import ArrowTable, Batch
from nx_succinct.readwrite.tables.arrow_writing import ABSENT, BATCH, Columns, end_names
from nx_succinct.readwrite.tables.edges import OPTIONS, read_edges
from nx_succinct.readwrite.tables.table import SAMPLED, Declared, Table
from nx_succinct.readwrite.text.cells import INTEGER

__all__ = ["DRIVERS"]

BUFFER = 1 << 20  # bytes; without one, pyarrow reads a group of rows whole
OWN = b"nx-succinct"  # the key of the notes that `export` makes
UNNAMED = re.compile(r"__index_level_\d+__|__null_dask_index__")
NO_PARTITION = "__HIVE_DEFAULT_PARTITION__"


def read_parquet(source: Source, settings: Settings) -> Parsed:
    with _table(source, settings) as table:
        return read_edges(table, settings)


@contextmanager
def _table(source: Source, settings: Settings) -> Iterator[Table]:
    with source.refusing("it cannot be read as a Parquet table"):
        parts = _Parts(source)
        with closing(parts.batches(range(len(parts.fields)), SAMPLED)) as batches:
            first: Batch = next(batches, {})
        names = ["" if UNNAMED.fullmatch(field) else field for field in parts.fields]
        table = ArrowTable(source, names, first, parts.batches)
        table.index = tuple(map(parts.fields.index, parts.index))
        _find_geometries(table, parts)
        if OWN in parts.notes:
            table.take_notes(parts.notes[OWN])
        yield table


class _Parts:
    """The files of a table. Some columns are in none: a range that pandas had as its index,
    and those whose values name the folders.
    """

    def __init__(self, source: Source) -> None:
        self.source, self.arrow = source, require("pyarrow", "reading Parquet")
        parts = source.file.parts or [("", source.file)]
        self.files, self.partitions = [file for _, file in parts], _partitions(parts)
        fields, count = dict[str, Any](), 0
        for file in self.files[::-1]:
            with self.opened(file) as parquet:
                schema, count = parquet.schema_arrow, count + parquet.metadata.num_rows
                self.logical_types = {c.name: c.logical_type for c in parquet.schema}
            if len({*schema.names}) < len(schema.names):
                raise source.error(
                    None, f"two of the columns {schema.names} have one name"
                )
            fields = {field.name: field for field in schema} | fields
        check_size(0, count)
        self.schema, self.notes = fields, _notes(schema)
        levels = self.notes.get(b"pandas", {}).get("index_columns", [])
        ranges = [
            r for r in levels if isinstance(r, dict) and r.get("name") is not None
        ]
        self.ranges = {str(r["name"]) for r in ranges} - fields.keys()
        self.fields = [*{**fields, **dict.fromkeys([*self.ranges, *self.partitions])}]
        self.index = [
            *self.ranges,
            *(f for f in levels if isinstance(f, str) and f in fields),
        ]
        self.index = self.index or [f for f in fields if UNNAMED.fullmatch(f)]

    @contextmanager
    def opened(self, file: File) -> Iterator[Any]:
        with closing(Source(file)) as part, part.binary() as binary:
            # In what is packed, it takes long to go back from one column to another.
            yield require("pyarrow.parquet", "reading Parquet").ParquetFile(
                binary, buffer_size=0 if part.is_packed() else BUFFER, pre_buffer=False
            )

    def batches(self, columns: Collection[int], size: int = BATCH) -> Any:
        wanted = {j: self.fields[j] for j in columns}
        for part, file in enumerate(self.files):
            with self.opened(file) as parquet:
                schema, done = parquet.schema_arrow, 0
                stored = [name for name in wanted.values() if name in schema.names]
                for batch in parquet.iter_batches(
                    size, columns=stored or schema.names[:1], use_threads=False
                ):
                    rows = range(done, done := done + len(batch))
                    yield {
                        j: batch[name]
                        if name in stored
                        else self.made(name, part, schema, rows)
                        for j, name in wanted.items()
                    }

    def made(self, name: str, part: int, schema: Any, rows: range) -> Any:
        if name in self.ranges:
            [index] = _notes(schema)[b"pandas"]["index_columns"]
            whole = range(index["start"], index["stop"], index["step"])
            if len(whole) < rows.stop:
                raise ValueError(f"its index {name!r} has fewer rows than it has")
            return self.arrow.array(whole[rows.start : rows.stop])
        value = self.partitions[name][part] if name in self.partitions else None
        return self.arrow.repeat(value, len(rows))


def _notes(schema: Any) -> dict[bytes, Any]:
    given = schema.metadata or {}
    return {
        key: json.loads(given[key]) for key in (OWN, b"geo", b"pandas") if key in given
    }


def _partitions(parts: Collection[tuple[str, File]]) -> dict[str, list[Any]]:
    """By column, each part's value, from folders that are named as ``lanes=2``."""
    found = [dict(re.findall("([^/=]+)=([^/]*)/", path)) for path, _ in parts]
    columns = {}
    for name in {name: None for own in found for name in own}:
        texts = [unquote(own.get(name, NO_PARTITION)) for own in found]
        given = {*texts} - {NO_PARTITION}
        read: Any = str
        if all(re.fullmatch(INTEGER, text) and len(text) < 19 for text in given):
            read = int
        columns[unquote(name)] = [read(t) if t in given else None for t in texts]
    return columns


def _find_geometries(table: ArrowTable, parts: _Parts) -> None:
    """GeoParquet lists them. Else a column says so itself, in GeoArrow's way or Parquet's."""
    geo = parts.notes.get(b"geo", {})
    found = {
        name: (details.get("encoding", ""), details.get("crs", "OGC:CRS84"))
        for name, details in geo.get("columns", {}).items()
    }
    for name, field in parts.schema.items():
        own, logical = field.metadata or {}, parts.logical_types.get(name)
        kind = own.get(b"ARROW:extension:name", b"").decode()
        if kind.startswith("geoarrow."):
            details = json.loads(own.get(b"ARROW:extension:metadata") or "{}")
            found.setdefault(name, (kind.removeprefix("geoarrow."), details.get("crs")))
        elif logical and str(logical).startswith(("Geometry", "Geography")):
            crs = json.loads(logical.to_json()).get("crs") or "OGC:CRS84"
            found.setdefault(name, ("wkb", crs))
    found = {name: found[name] for name in found if name in parts.fields}
    for name, (encoding, _) in found.items():
        table.encodings[parts.fields.index(name)] = encoding.lower().replace(
            "wkt", "wkb"
        )
    if found:
        name = min(found, key=lambda name: name != geo.get("primary_column"))
        table.geometry, crs = parts.fields.index(name), found[name][1]
        table.declared = Declared(graph_data={"crs": _crs_text(crs)} if crs else None)


def _crs_text(crs: Any) -> str:
    """From PROJJSON. Its code is what people know it by."""
    if isinstance(crs, str):
        return _crs_text(json.loads(crs)) if crs.startswith("{") else crs
    if {"authority", "code"} <= crs.get("id", {}).keys():
        return "{authority}:{code}".format(**crs["id"])
    return json.dumps(crs)


def write_parquet(S: SuccinctGraph, file: IO[bytes], report: Report) -> None:
    parquet = require("pyarrow.parquet", "writing Parquet")
    keys = list(data_loss.edge_table(S))

    def rows() -> Iterator[tuple[Any, ...]]:
        for u, v, data in S.edges(data=True):
            yield u, v, *(data.get(key, ABSENT) for key in keys)

    names = [*map(str, keys)]
    columns = Columns([*end_names(names), *names], rows, alike=2)
    if columns.names[0] in columns.named("text"):
        data_loss.check_names(S, "nodes")
    own = {"directed": S.is_directed(), "multigraph": S.is_multigraph()}
    notes: dict[bytes, Any] = {OWN: own | columns.notes()}
    if shapes := columns.named("wkb"):
        crs = data_loss.crs_of(S)
        details = {
            "encoding": "WKB",
            "geometry_types": [],
            "crs": crs and crs.to_json_dict(),
        }
        notes[b"geo"] = {
            "version": "1.0.0",
            "primary_column": shapes[0],
            "columns": dict.fromkeys(shapes, details),
        }
    schema = columns.schema({key: json.dumps(note) for key, note in notes.items()})
    with parquet.ParquetWriter(file, schema) as writer:
        for batch in columns.batches(schema, report):
            writer.write_batch(batch)


DRIVERS = [
    Driver(
        "parquet", "Parquet", "parquet pq geoparquet", read_parquet,
        "A table of edges or of lines, also as a folder of parts. It needs `[parquet]`",
        magic=rb"PAR1[\0-\x1f]", options=OPTIONS, table=_table, has_parts=True,
        writers=(Writer("parquet", "parquet", write_parquet),),
    )
]  # fmt: skip
