"""
From a Shapefile to QGIS
========================

Join pipes that were drawn by hand, and find those that have no way round. It needs GeoPandas,
SciPy, PyArrow and Matplotlib. To keep the result as a GeoPackage, name a file::

    python pipes.py pipes.gpkg
"""

import sys
import tempfile
from pathlib import Path

import geopandas as gpd
import matplotlib.pyplot as plt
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

figure, axes = plt.subplots(figsize=(6, 4), layout="constrained")
for _, _, pipe in S.edges(data=True):
    axes.plot(*pipe["geometry"].xy, "C3" if pipe["critical"] else "C0", linewidth=4)
for _, joint in S.nodes(data=True):
    axes.plot(joint["x"], joint["y"], "ko", markersize=9)
axes.set(aspect="equal", title="In red, the pipe that has no way round")
axes.axis("off")
plt.show()
