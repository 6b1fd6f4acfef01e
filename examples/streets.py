"""From an OpenStreetMap extract to a route.

    pip install osmium
    python examples/streets.py FILE.osm.pbf

OpenStreetMap's data is © its contributors, under the ODbL.
"""

import sys

import networkx as nx

import nx_succinct as nxs

if len(sys.argv) != 2:
    sys.exit(__doc__)

S = nxs.read(sys.argv[1], network_type="drive")
print(nxs.space(S), end="\n\n")

connected = max(nx.strongly_connected_components(S), key=len)
by_latitude = sorted(connected, key=lambda node: S.nodes[node]["y"])
route = nx.shortest_path(S, by_latitude[0], by_latitude[-1], weight="length")

metres = nx.path_weight(S, route, "length")
names = (S[u][v][0].get("name") for u, v in nx.utils.pairwise(route))
print(
    f"From south to north in {metres:,.0f} m, by",
    ", ".join(dict.fromkeys(filter(None, names))),
)
