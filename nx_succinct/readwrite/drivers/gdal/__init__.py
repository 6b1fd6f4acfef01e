"""Layers of lines as a GIS has them, through pyogrio and so through GDAL."""

from functools import partial
from typing import Any

from nx_succinct.readwrite.driver import JSON, Driver, Writer
from nx_succinct.readwrite.drivers.gdal.geopackage import (
    check_layers,
    read_geopackage,
    write_geopackage,
)
from nx_succinct.readwrite.drivers.gdal.layers import opened_layer
from nx_succinct.readwrite.parsed import Parsed, Settings
from nx_succinct.readwrite.source import Source
from nx_succinct.readwrite.tables.edges import OPTIONS, read_edges


def read_layer(format: str, source: Source, settings: Settings) -> Parsed:
    with opened_layer(format, source, settings) as layer:
        return read_edges(layer, settings)


def _driver(name: str, title: str, suffixes: str, **details: Any) -> Driver:
    usual: dict[str, Any] = {
        "read": partial(read_layer, name),
        "summary": "A layer of lines. It needs `[gis]`",
        "options": OPTIONS,
        "table": partial(opened_layer, name, of_nodes=True),
    }
    return Driver(name, title, suffixes, **usual | details)


DRIVERS = [
    _driver(
        "gpkg", "GeoPackage", "gpkg", aliases="geopackage",
        magic=rb"(?s)SQLite format 3\0.{52}GP", read=read_geopackage,
        options=f"{OPTIONS} layer",
        writers=(Writer(
            "gpkg", "gpkg", write_geopackage, lambda S: len(S) + S.size(), check_layers
        ),),
    ),
    _driver(
        "shp", "Shapefile", "shp", aliases="shapefile",
        # Only one of lines, so that it is preferred in a folder. The index begins alike.
        magic=rb"(?s)\0\0\x27\x0a.{28}[\x03\x0d\x17]\0{3}.{64}(?!\0\0\0\x32)",
    ),
    _driver("fgb", "FlatGeobuf", "fgb", aliases="flatgeobuf", magic=rb"fgb\x03fgb"),
    _driver(
        "geojson", "GeoJSON", "geojson geojsonl geojsons",
        opening=JSON + r'"(features"\s*:\s*\[|geometry"\s*:\s*[{n])',
    ),
]  # fmt: skip
