"""
The time to the nearest school
==============================

Make a table of travel times between schools and hospitals, and a map of the time to the
nearest. It needs osmium, SciPy and Matplotlib.

Put :download:`town.osm.bz2 </../examples/town.osm.bz2>` beside the script, or name your
own extract::

    python time_to_school.py andorra.osm.pbf

A map of OpenStreetMap's data must credit its contributors, under the ODbL.
"""

import sys
from pathlib import Path

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import osmium

import nx_succinct as nxs
from nx_succinct import arrays

SPEEDS = {"motorway": 110, "trunk": 80, "primary": 60, "secondary": 50}  # km/h
OTHER_SPEED, SHOWN, WALK = 30, 5, 300  # km/h, rows, metres

extract = sys.argv[1] if sys.argv[1:] else Path(sys.argv[0]).with_name("town.osm.bz2")
S = nxs.read(extract, network_type="drive")
S = S.subgraph(max(nx.strongly_connected_components(S), key=len)).copy()
speeds = [SPEEDS.get(kind, OTHER_SPEED) for kind in arrays.edge_values(S, "highway")]
arrays.set_edge_values(S, "minutes", 0.06 * arrays.edge_values(S, "length") / speeds)
nxs.index_routes(S, "minutes")

names, points = [], []
wanted = osmium.filter.TagFilter(("amenity", "school"), ("amenity", "hospital"))
for place in osmium.FileProcessor(extract).with_locations().with_filter(wanted):
    # A building is a way, for which any corner will do.
    corners = [place] if place.is_node() else place.nodes if place.is_way() else []
    if corners := [corner for corner in corners if corner.location.valid()]:
        names.append(place.tags.get("name", place.tags["amenity"]))
        points.append((corners[0].lon, corners[0].lat))
if not points:
    sys.exit(f"{extract} has no school or hospital")
places, metres = arrays.nearest_nodes(S, *np.transpose(points), return_dist=True)
by_road = metres < WALK
print(f"Left out: {sum(~by_road)} that are over {WALK} m from the roads.")
places, names = places[by_road], np.array(names)[by_road]
x, y = np.array(points)[by_road].T

table = arrays.distance_matrix(S, places, places, weight="minutes")
print(f"Minutes by car between {len(places)} schools and hospitals:")
print(" " * 32, *(f"{j:5}" for j in range(len(places))[:SHOWN]))
for j, row in enumerate(table[:SHOWN]):
    print(j, f"{names[j]:30.30}", *(f"{minutes:5.1f}" for minutes in row[:SHOWN]))

minutes = arrays.nearest_places(S, places, weight="minutes")[0][:, 0]
print(f"Half of the nodes are within {np.median(minutes):.1f} minutes of one.")

figure, axes = plt.subplots(figsize=(7, 5), layout="constrained")
nodes = (arrays.node_values(S, axis) for axis in "xy")
dots = axes.scatter(
    *nodes, c=minutes, s=np.clip(20_000 / len(S), 1, 20), cmap="viridis_r"
)
axes.scatter(x, y, c="red", marker="P", s=90, label="school or hospital")
axes.set_aspect(1 / np.cos(np.radians(y.mean())))
if sys.argv[1:]:
    axes.set_title("© OpenStreetMap contributors", fontsize="small", loc="right")
axes.legend()
axes.axis("off")
figure.colorbar(dots, label="minutes by car to the nearest", shrink=0.7)
plt.show()
