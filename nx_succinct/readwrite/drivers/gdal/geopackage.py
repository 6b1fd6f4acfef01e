"""A whole graph in a GeoPackage: a layer of edges, one of nodes, and notes of the rest."""

import json
import math
import os
import shutil
import struct
import tempfile
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing, suppress
from dataclasses import replace
from pathlib import Path
from typing import IO, Any

from nx_succinct._extras import require
from nx_succinct.classes.graph import SuccinctGraph
from nx_succinct.columns.shapely_copies import geometry_types
from nx_succinct.columns.wkb import LINE, POINT
from nx_succinct.readwrite import data_loss
from nx_succinct.readwrite.driver import Report
from nx_succinct.readwrite.drivers.gdal.layers import NOTES, Layer, opened_layer
from nx_succinct.readwrite.parsed import Parsed, Settings
from nx_succinct.readwrite.source import Source
from nx_succinct.readwrite.tables.arrow_writing import ABSENT, Columns, is_json
from nx_succinct.readwrite.tables.edges import read_edges
from nx_succinct.readwrite.tables.nodes import with_nodes

__all__ = ["check_layers", "read_geopackage", "write_geopackage"]

PURPOSE = "writing a GeoPackage"


def read_geopackage(source: Source, settings: Settings) -> Parsed:
    """One that `export` wrote is read as plain lines only if an option for those is given."""
    options = settings.layer, settings.source, settings.target, settings.nodes
    as_lines = settings.split or any(
        o is not None for o in (*options, settings.tolerance)
    )
    with opened_layer("gpkg", source, settings) as edges:
        notes = None if as_lines else edges.notes
        if notes:
            _take_notes(edges, notes["edges"])
        found = read_edges(edges, settings)
    if not notes:
        return found
    with opened_layer("gpkg", source, replace(settings, layer="nodes")) as nodes:
        _take_notes(nodes, notes["nodes"])
        return with_nodes(found, nodes, settings)


def _take_notes(layer: Layer, notes: dict[str, Any]) -> None:
    crs = (layer.declared.graph_data or {}).get("crs")
    if notes.get("drawn") in layer.names:
        layer.drawn = layer.names.index(notes["drawn"])
    layer.take_notes(notes)
    graph = dict(notes.get("graph", {}))
    # Other programs may have projected it since.
    if crs is not None and str(graph.get("crs")).lower() != crs.lower():
        graph["crs"] = crs
    layer.declared = layer.declared._replace(graph_data=graph)
    layer.is_layer = False


class _Layer:
    """``rows()`` has the values of the `own` columns, those of the attributes, whether the
    geometry is only drawn to be seen, and the geometry.
    """

    def __init__(
        self,
        name: str,
        own: list[str],
        keys: list[Any],
        rows: Callable[[], Iterator[Any]],
    ) -> None:
        data_loss.check_names(keys, "attributes")
        # SQLite does not tell capitals apart.
        taken: set[str] = set()

        def unique(name: str) -> str:
            while not name or name.lower() in taken:
                name += "_"
            taken.add(name.lower())
            return name

        named = [unique(str(key)) for key in keys]
        self.name, own = name, [*map(unique, own)]
        drawn, self.geometry, self.fid = map(unique, ["drawn", "geom", "fid"])
        self.columns = Columns(
            [*own, *named, drawn, self.geometry], rows, 2 * (len(own) > 1)
        )
        if lost := self.columns.have_nan:
            data_loss.warn(
                f"the format has no place for the NaNs in {', '.join(sorted(lost))}"
            )
        self.notes = self.columns.notes() | {
            "drawn": drawn,
            "names": {
                n: str(key) for n, key in zip(named, keys, strict=True) if n != str(key)
            },
        }

    def write(self, path: str, kind: str, report: Report, **options: Any) -> None:
        arrow, pyogrio = require("pyarrow", PURPOSE), require("pyogrio", PURPOSE)
        schema, failures = self.columns.schema(), []
        schema = schema.set(len(schema) - 1, arrow.field(self.geometry, arrow.binary()))

        def batches() -> Iterator[Any]:
            try:
                yield from self.columns.batches(schema, report)
            except BaseException as err:  # GDAL would keep only its message
                failures.append(err)

        pyogrio.write_arrow(
            arrow.RecordBatchReader.from_batches(schema, batches()),
            path,
            self.name,
            "GPKG",
            self.geometry,
            kind,
            layer_options={"FID": self.fid, "GEOMETRY_NAME": self.geometry},
            **options,
        )
        if failures:
            raise failures[0]


def check_layers(path: str) -> None:
    """A GIS adds a layer to a GeoPackage, so people do not expect to lose the others."""
    if not os.path.isfile(path):
        return
    import sqlite3  # which a Python may be built without

    address = f"{Path(path).absolute().as_uri()}?immutable=1"
    with suppress(sqlite3.Error), closing(sqlite3.connect(address, uri=True)) as file:
        layers = {
            name for (name,) in file.execute("SELECT table_name FROM gpkg_contents")
        }
        if others := sorted(layers - {"edges", "nodes"}):
            raise FileExistsError(
                f"{path} would be replaced, and lose the layers {', '.join(others)}; "
                "choose another name, or remove the file"
            )


def write_geopackage(S: SuccinctGraph, file: IO[bytes], report: Report) -> None:
    require("pyogrio", PURPOSE)
    shapely, crs = require("shapely", PURPOSE), data_loss.crs_of(S)
    nodes, (edges, line_kind) = _nodes(S), _edges(S, shapely)
    graph = {key: data_loss.plain(value) for key, value in S.graph.items()}
    kept = {k: v for k, v in graph.items() if type(k) is str and is_json(v)}
    data_loss.left_out("graph's attributes", graph.keys() - kept.keys() - {"crs"})
    notes = {
        "nodes": nodes.notes,
        "edges": edges.notes
        | {
            "directed": S.is_directed(),
            "multigraph": S.is_multigraph(),
            "key": 2 if S.is_multigraph() else None,
            "graph": kept,
        },
    }
    options = {"crs": crs and crs.to_wkt()}
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "'crs' was not provided")
        path = os.path.join(folder, "graph.gpkg")
        edges.write(
            path,
            line_kind,
            report,
            dataset_metadata={NOTES: json.dumps(notes)},
            dataset_options={"VERSION": "1.3"},  # of 1.4, many a QGIS in use warns
            **options,
        )
        nodes.write(path, "Point", lambda done: report(S.size() + done), **options)
        with open(path, "rb") as written:
            shutil.copyfileobj(written, file)


def _place(record: Mapping[Any, Any]) -> tuple[float, float] | None:
    """From `x` and `y`, which in OSMnx's GraphML are text, or from NetworkX's `pos`."""
    try:
        x, y = map(
            float,
            record["pos"][:2] if "x" not in record else (record["x"], record["y"]),
        )
    except (KeyError, TypeError, ValueError, OverflowError):
        return None
    return (x, y) if math.isfinite(x) and math.isfinite(y) else None


def _nodes(S: SuccinctGraph) -> _Layer:
    types = data_loss.types_of(S._node.values())
    lost = sum(_place(record) is None for record in S._node.values())
    if lost:
        data_loss.warn(f"{lost:,} nodes have no x and y, and so no place on a map")
    # Then the points are all that is needed to give them back.
    as_points = (
        not lost and "pos" not in types and types.get("x") == types.get("y") == {float}
    )
    keys = [key for key in types if not (as_points and key in ("x", "y"))]

    def rows() -> Iterator[tuple[Any, ...]]:
        for node, record in S.nodes(data=True):
            point = (
                struct.pack("<BI2d", 1, POINT, *at)
                if (at := _place(record))
                else ABSENT
            )
            yield node, *(record.get(key, ABSENT) for key in keys), not as_points, point

    layer = _Layer("nodes", ["node"], keys, rows)
    if layer.columns.names[0] in layer.columns.named("text"):
        data_loss.check_names(S, "nodes")
    return layer


def _edges(S: SuccinctGraph, shapely: Any) -> tuple[_Layer, str]:
    """An edge without a geometry is drawn as a straight line."""
    types = data_loss.edge_types(S)
    shapes = types.get("geometry", set())
    are_shapes = shapes <= {*geometry_types()}
    keys = [key for key in types if not (are_shapes and key == "geometry")]
    options = {"keys": True} if S.is_multigraph() else {}

    def rows() -> Iterator[tuple[Any, ...]]:
        for *edge, record in S.edges(data=True, **options):
            drawn, shape = not (are_shapes and "geometry" in record), ABSENT
            if not drawn:
                shape = record["geometry"]
            elif (start := _place(S._node[edge[0]])) and (
                stop := _place(S._node[edge[1]])
            ):
                shape = shapely.from_wkb(
                    struct.pack("<BII4d", 1, LINE, 2, *start, *stop)
                )
            yield *edge, *(record.get(key, ABSENT) for key in keys), drawn, shape

    layer = _Layer("edges", ["u", "v", "key"][: 2 + len(options)], keys, rows)
    kinds = {kind.__name__ for kind in layer.columns.kinds[-1]} or {"LineString"}
    kind = kinds.pop() if len(kinds) == 1 and kinds != {"LinearRing"} else "Unknown"
    return layer, kind + " Z" * (layer.columns.have_z and kind != "Unknown")
