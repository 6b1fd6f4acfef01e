"""Tables of edges in Parquet files, through pyarrow."""

import json
import sys
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from nx_succinct._extras import require
from nx_succinct.classes.graph import SuccinctGraph
from nx_succinct.columns.choose import Values, from_array, from_list
from nx_succinct.columns.compiled import object_array
from nx_succinct.columns.groups import from_columns
from nx_succinct.columns.runs import Runs
from nx_succinct.columns.shapely_copies import are_ordinary, come_back, geometry_types
from nx_succinct.columns.wkb import from_wkb
from nx_succinct.compression.arrays import Ends
from nx_succinct.compression.limits import check_size
from nx_succinct.convert.assembly import number_names, number_nodes
from nx_succinct.readwrite import losses
from nx_succinct.readwrite.declarations import directions, tells_direction
from nx_succinct.readwrite.ends import EVIDENCE, find_ends
from nx_succinct.readwrite.parsed import Parsed, Settings
from nx_succinct.readwrite.source import Source
from nx_succinct.readwrite.verbatim import end_names
from nx_succinct.scratch.shelf import Shelf, joined_arrays

__all__ = ["read_parquet", "write_parquet"]

BATCH = 1 << 16  # rows
BUFFER = 1 << 20  # bytes; without one, pyarrow reads a group of rows whole
# The key of what `export` notes: the graph's class, and the columns whose values are of
# several types, and so are written as JSON.
OWN = b"nx-succinct"
Column = tuple[Values, NDArray[np.bool_]]  # and which rows have no value


def read_parquet(source: Source, settings: Settings) -> Parsed:
    parquet = require("pyarrow.parquet", "reading Parquet")
    with (
        source.binary() as binary,
        source.refusing("it cannot be read as a Parquet table of edges"),
    ):
        file = parquet.ParquetFile(binary, buffer_size=BUFFER, pre_buffer=False)
        check_size(0, file.metadata.num_rows)
        notes = file.schema_arrow.metadata or {}
        own, geo = (json.loads(notes.get(key, "{}")) for key in (OWN, b"geo"))
        decoders: dict[str, Callable[[Any], Any]] = dict.fromkeys(
            own.get("json", ()), json.loads
        )
        for name, details in geo.get("columns", {}).items():
            if details.get("encoding") == "WKB" and settings.attributes:
                decoders[name] = partial(
                    from_wkb, require("shapely", "a table with geometries")
                )
        names = [
            name
            for name in file.schema_arrow.names
            if not name.startswith("__index_level_")
        ]
        if len(names) < 2 or len(set(names)) < len(names):
            raise source.error(
                None,
                f"expected two or more columns of different names, but found {names}",
            )

        def batches(name: str) -> Iterator[Any]:
            return (
                batch.column(0)
                for batch in file.iter_batches(BATCH, columns=[name], use_threads=False)
            )

        def first_values(j: int) -> list[Any]:
            return [
                value
                for batch in islice(batches(names[j]), 1)
                for value in batch[:EVIDENCE].to_pylist()
            ]

        pair = find_ends(source, names, True, first_values, settings)
        ends = [names[j] for j in pair]
        columns = {
            name: _column(batches(name), decoders.get(name))
            for name in names
            if settings.attributes or name in ends or tells_direction(name)
        }
        nodes, positions = _nodes(
            source, [columns.pop(name) for name in ends], settings.nodetype
        )
    values = {name: column[0] for name, column in columns.items()}
    missing = {name: column[1] for name, column in columns.items() if column[1].any()}
    edge_data = from_columns(values, len(positions[0]), missing)
    texts = {
        name: [
            "" if lacks else str(value)
            for value, lacks in zip(run.tolist(), lacking, strict=True)
        ]
        for name, (run, lacking) in columns.items()
        if tells_direction(name) and not own
    }
    directed, symmetric = directions(source, texts, settings)
    return Parsed(
        nodes,
        positions,
        own.get("directed", directed),
        [],
        edge_data,
        symmetric,
        multigraph=own.get("multigraph") or None,
    )


def _column(batches: Iterator[Any], decode: Callable[[Any], Any] | None) -> Column:
    types = require("pyarrow", "reading Parquet").types
    runs, present = Runs(), Shelf([np.empty(0, bool)])
    for batch in batches:
        present.append(batch.is_valid().to_numpy(zero_copy_only=False))
        batch = batch.drop_null()
        if any(
            test(batch.type)
            for test in (types.is_integer, types.is_floating, types.is_boolean)
        ):
            runs.append(from_array(batch.to_numpy(zero_copy_only=False).copy()))
        elif decode is None and (
            types.is_string(batch.type) or types.is_large_string(batch.type)
        ):
            coded = batch.dictionary_encode()  # so that equal strings are one object
            runs.append(
                from_list(coded.dictionary.to_pylist()).take(coded.indices.to_numpy())
            )
        else:
            runs.append(
                from_list(
                    [*map(decode, batch.to_pylist())] if decode else batch.to_pylist()
                )
            )
    values, given = runs.joined(), joined_arrays(present)
    if len(values.array) and not given.all():
        values = values.take((given.cumsum() - 1).clip(0))
    return values if len(values.array) else from_array(given), ~given


def _nodes(
    source: Source, columns: list[Column], nodetype: type | None
) -> tuple[Values, Ends]:
    if (lacking := columns[0][1] | columns[1][1]).any():
        raise source.error(
            None, f"an edge needs two nodes, and row {lacking.argmax():,} lacks one"
        )
    runs = [values for values, _ in columns]
    if all(run.kind is int for run in runs) and nodetype is not str:
        return number_nodes(np.column_stack([run.array for run in runs]))
    names = [map(nodetype, run.tolist()) if nodetype else run.tolist() for run in runs]
    return number_names(zip(*names, strict=True))


def write_parquet(
    S: SuccinctGraph, file: IO[bytes], report: Callable[[int], object]
) -> None:
    arrow, parquet = (
        require(name, "writing Parquet") for name in ("pyarrow", "pyarrow.parquet")
    )
    types = losses.edge_table(S)
    keys = list(types)
    names = [*end_names([*map(str, keys)]), *map(str, keys)]

    def column(key: Any) -> Callable[[], Iterator[Any]]:
        return lambda: (
            losses.plain(data[key]) for *_, data in S.edges(data=True) if key in data
        )

    of_nodes = _encoding(arrow, lambda: map(losses.plain, S))
    if of_nodes[1] is str:
        losses.check_names(S, "nodes")
    encodings = [of_nodes, of_nodes, *(_encoding(arrow, column(key)) for key in keys)]
    losses.as_text(
        name
        for name, (_, encode) in zip(names, encodings, strict=True)
        if encode is str
    )
    coded = {
        encode: [n for n, e in zip(names, encodings, strict=True) if e[1] is encode]
        for encode in (json.dumps, _wkb)
    }
    notes = {
        OWN: {
            "directed": S.is_directed(),
            "multigraph": S.is_multigraph(),
            "json": coded[json.dumps],
        }
    }
    if coded[_wkb]:
        shapes: dict[str, Any] = {
            name: {"encoding": "WKB", "geometry_types": [], "crs": None}
            for name in coded[_wkb]
        }
        notes[b"geo"] = {
            "version": "1.0.0",
            "primary_column": coded[_wkb][0],
            "columns": shapes,
        }
    schema = arrow.schema(
        [(name, kind) for name, (kind, _) in zip(names, encodings, strict=True)],
        {key: json.dumps(note) for key, note in notes.items()},
    )
    edges, done, absent = iter(S.edges(data=True)), 0, object()
    rows = ((u, v, *(data.get(key, absent) for key in keys)) for u, v, data in edges)
    with parquet.ParquetWriter(file, schema) as writer:
        while block := list(islice(rows, BATCH)):
            arrays = [
                arrow.array(
                    [
                        None if value is absent else encode(losses.plain(value))
                        for value in values
                    ],
                    kind,
                )
                for values, (kind, encode) in zip(
                    zip(*block, strict=True), encodings, strict=True
                )
            ]
            writer.write_batch(arrow.record_batch(arrays, schema=schema))
            report(done := done + len(block))


def _wkb(geometry: Any) -> Any:
    """GeoParquet wants ISO's codes for a third dimension, which are not Shapely's default."""
    return sys.modules["shapely"].to_wkb(geometry, flavor="iso")


def _check_geometries(geometries: Iterator[Any]) -> None:
    shapely = sys.modules["shapely"]

    def copies(shapes: NDArray[Any]) -> list[Any]:
        return [from_wkb(shapely, wkb) for wkb in _wkb(shapes)]

    while len(block := object_array(list(islice(geometries, BATCH)))):
        is_ring = shapely.get_type_id(block) == shapely.GeometryType.LINEARRING
        block = block[is_ring | (shapely.get_srid(block) != 0) | ~are_ordinary(block)]
        if len(changed := block[~come_back(block, copies)]):
            losses.warn(
                f"the format changes {changed[0]!r}: it has no place for an SRID, a "
                "precision grid, a ring outside a polygon or a point of NaNs"
            )
            return


def _encoding(
    arrow: Any, values: Callable[[], Iterator[Any]]
) -> tuple[Any, Callable[[Any], Any]]:
    """The type of the column for some values, and what makes each one of that type."""
    kinds = {
        object if type(v) is int and not -(2**63) <= v < 2**63 else type(v)
        for v in values()
    }
    plain = {
        bool: arrow.bool_(),
        int: arrow.int64(),
        float: arrow.float64(),
        str: arrow.string(),
        bytes: arrow.binary(),
    }
    for kind, arrow_type in plain.items():
        if kinds <= {kind}:
            return arrow_type, lambda value: value
    if kinds <= set(geometry_types()):
        _check_geometries(values())
        return arrow.binary(), _wkb
    return arrow.string(), json.dumps if all(map(_is_json, values())) else str


def _is_json(value: Any) -> bool:
    """Whether JSON gives it back."""
    items = value if type(value) is list else [value]
    return all(
        item is None or isinstance(item, bool | int | float | str) for item in items
    )
