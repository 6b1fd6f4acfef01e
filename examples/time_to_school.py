"""From an OpenStreetMap extract to a table of travel times, and a map of the time to school.

    pip install osmium scipy matplotlib
    python examples/time_to_school.py FILE.osm.pbf map.png

OpenStreetMap's data is © its contributors, under the ODbL.
"""

import sys

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import osmium

import nx_succinct as nxs
from nx_succinct import arrays

SPEEDS = {"motorway": 110, "trunk": 80, "primary": 60, "secondary": 50}  # km/h
OTHER_SPEED, SHOWN, WALK = 30, 5, 300  # km/h, rows, metres

if len(sys.argv) != 3:
    sys.exit(__doc__)
extract, picture = sys.argv[1:]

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
dots = axes.scatter(*nodes, c=minutes, s=2, cmap="viridis_r")
axes.scatter(x, y, c="red", marker="+", label="school or hospital")
axes.set_aspect(1 / np.cos(np.radians(y.mean())))
axes.set_title("© OpenStreetMap contributors", fontsize="small", loc="right")
axes.legend()
axes.axis("off")
figure.colorbar(dots, label="minutes by car to the nearest")
figure.savefig(picture, dpi=110)
