"""From a Shapefile of pipes, drawn by hand, to a GeoPackage that shows what a burst cuts off.

pip install 'nx-succinct[gis]' geopandas
python examples/pipes.py [OUT.gpkg]
"""

import sys
import tempfile
from pathlib import Path

import geopandas as gpd
import networkx as nx

import nx_succinct as nxs

PIPES = {
    "main": "LINESTRING (0 0, 100 0, 200 0)",
    "ring": "LINESTRING (0 0, 0 80, 200 80, 200 0.02)",  # it stops 2 cm short
    "spur": "LINESTRING (100 0, 100 -60)",  # it begins in the middle of the main
}

with tempfile.TemporaryDirectory() as folder:
    shapes = gpd.GeoSeries.from_wkt([*PIPES.values()], crs=25832)
    layer = Path(folder, "pipes.shp")
    gpd.GeoDataFrame({"name": [*PIPES]}, geometry=shapes).to_file(layer)

    print("Parts as drawn:", nx.number_connected_components(nxs.read(layer)))
    S = nxs.read(layer, tolerance=0.05, split=True)
    print("Parts once joined:", nx.number_connected_components(S))

    nx.set_edge_attributes(S, False, "critical")
    for u, v in list(nx.bridges(S)):
        S[u][v][0]["critical"] = True
        print(f"No way round the {S[u][v][0]['name']}, of {S[u][v][0]['length']:.0f} m")
    nxs.export(S, sys.argv[1] if sys.argv[1:] else Path(folder, "pipes.gpkg"))
