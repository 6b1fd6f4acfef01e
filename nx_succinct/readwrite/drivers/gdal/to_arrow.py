"""A script that prints a layer as Arrow's batches, each after its length in eight bytes.

Its argument is a JSON object. Before and after the batches come two more, with their lengths.
"""

import json
import re
import struct
import sys
import warnings
from itertools import islice
from typing import Any

# Rows. GDAL makes an object of each in a batch, and takes twice as long once those outgrow
# the processor's cache.
READ_AT_ONCE, SENT_AT_ONCE = 1 << 10, 1 << 15
ROW_COUNT = re.compile("(ogc_)?fid_*|objectid")
CURVES = {8, 9, 11}  # of WKB: a circular string, a compound curve and a multicurve


def send(message: Any) -> None:
    data = json.dumps(message).encode() if isinstance(message, dict) else message
    sys.stdout.buffer.write(struct.pack("<Q", len(data)))
    sys.stdout.buffer.write(data)


def chosen(layers: list[list[str]], given: str | int | None, kind: str) -> str:
    """The one that is given, or else the only one that may have the kind of geometry."""
    names = [name for name, _ in layers]
    if given is None:
        fitting = [
            name for name, own in layers if any(k in str(own) for k in kind.split())
        ]
        mixed = [
            name for name, own in layers if own and own.startswith(("Unk", "Geom"))
        ]
        found = fitting + mixed or (names if len(names) == 1 else [])
    elif given in names or not str(given).isdecimal():
        found = [n for n in names if n == given] or [
            n for n in names if n.lower() == str(given).lower()
        ]
    else:
        found = names[int(given) :][:1]
    if len(found) != 1:
        shown = [layer for layer in layers if layer[0] in (found or names)]
        listed = ", ".join(f"{name!r} ({own or 'a table'})" for name, own in shown)
        problem = "several layers that fit" if found else "no layer that fits"
        problem = problem if given is None else f"no layer {given!r}"
        raise LookupError(
            f"it has {problem}; pass `layer` as one of {listed or 'none'}"
        )
    return found[0]


def straightened(pyogrio: Any, path: Any, layer: str, fids: Any, shapes: Any) -> Any:
    """Only the older of pyogrio's two ways to read makes lines of curves."""
    import numpy as np
    import pyarrow

    _, offsets, data = shapes.buffers()
    offsets = np.frombuffer(offsets, np.int32)[shapes.offset :][: len(shapes) + 1]
    rows, data = (
        np.flatnonzero(np.diff(offsets) > 4),
        np.frombuffer(data or b"", np.uint8),
    )
    kinds = (data[offsets[rows] + 1] + 256 * data[offsets[rows] + 2].astype(int)) % 1000
    if not (rows := rows[np.isin(kinds, [*CURVES])].tolist()):
        return shapes
    cells, fids = shapes.to_pylist(), fids.to_pylist()
    found = pyogrio.raw.read(
        path, layer=layer, columns=[], fids=[fids[j] for j in rows]
    )
    for row, wkb in zip(rows, found[2], strict=True):
        cells[row] = wkb
    return pyarrow.array(cells, shapes.type)


def main(request: dict[str, Any]) -> None:
    # pyogrio would import these, which takes longer than reading a city.
    unused = ["geopandas", "pandas", "pyproj", "shapely"]
    sys.modules.update(dict.fromkeys(unused))  # type: ignore[arg-type]
    import pyarrow
    import pyogrio

    for name in unused:  # Cython takes the None for a module
        del sys.modules[name]

    path, encoding = request["path"] or sys.stdin.buffer.read(), request["encoding"]
    if isinstance(path, str) and pyogrio.util.vsi_path(path) != path:
        path = f"/vsisubfile/0,{path}"  # pyogrio takes "!" for the mark of an archive
    notes, layer = None, request["layer"]
    if request["format"] == "gpkg":
        layers = pyogrio.list_layers(path).tolist()
        about = pyogrio.read_info(path, layer=0)["dataset_metadata"] if layers else None
        notes = (about or {}).get(request["notes"])
        try:
            layer = chosen(layers, layer, request["kind"])
        except LookupError as err:
            return send({"refusal": str(err)})
    count, as_bytes = -1, False
    if request["format"] in ("shp", "fgb"):
        about = pyogrio.read_info(path, encoding=encoding)
        count, as_bytes = (
            about["features"],
            about["encoding"] != "UTF-8" and not encoding,
        )
    with pyogrio.raw.open_arrow(
        path,
        layer=layer,
        encoding="ISO-8859-1" if as_bytes else encoding,  # which loses no byte
        return_fids=True,
        batch_size=READ_AT_ONCE,
        use_pyarrow=True,
        datetime_as_string=True,
    ) as (about, reader):
        has_geometry = about["geometry_type"] is not None
        # A primary key is a column like the others, unless it is only the rows' count.
        key = reader.schema[0].name.lower()
        skipped = bool(ROW_COUNT.fullmatch(key)) and key != request["node_id"].lower()
        fields = [*reader.schema][skipped:]
        times = zip(about["fields"].tolist(), about["ogr_types"], strict=True)
        send(
            {
                "layer": layer,
                "names": [field.name for field in fields],
                "has_geometry": has_geometry,
                "crs": about["crs"],
                "notes": notes,
                "count": count,
                "as_bytes": as_bytes,
                "lacks_dbf": request["format"] == "shp" and len(fields) == has_geometry,
                "is_recoded": bool(encoding),
                "datetime": [name for name, kind in times if kind == "OFTDateTime"],
                "json": [
                    f.name for f in fields if "json" in f"{f.type}{f.metadata}".lower()
                ],
            }
        )
        while batches := [*islice(reader, SENT_AT_ONCE // READ_AT_ONCE)]:
            columns = [
                # A field with a domain has its codes as values.
                pyarrow.concat_arrays(
                    [getattr(part, "indices", part) for part in parts]
                )
                for parts in zip(*(batch.columns for batch in batches), strict=True)
            ]
            if has_geometry:
                columns[-1] = straightened(
                    pyogrio, path, layer, columns[0], columns[-1]
                )
            del columns[:skipped]
            whole = pyarrow.record_batch(columns, [*map(str, range(len(columns)))])
            sink = pyarrow.BufferOutputStream()
            with pyarrow.ipc.new_stream(sink, whole.schema) as writer:
                writer.write_batch(whole)
            send(sink.getvalue())


if __name__ == "__main__":
    try:
        with warnings.catch_warnings(record=True) as told:
            warnings.simplefilter("default")
            main(json.loads(sys.argv[1]))
        send(
            {"warnings": [str(w.message) for w in told if w.category is RuntimeWarning]}
        )
    except Exception as err:
        sys.exit(" ".join(str(err)[:500].split()))
