"""Build a city street by street, and ask for 1,000 routes.

With the argument "blocks", a street is 1, 2 or 3 long, so that most routes tie.
"""

import random
import sys
import zlib

import networkx as nx

SIDE = 200

rng = random.Random(1)
blocks = "blocks" in sys.argv
ids = rng.sample(range(10**7, 10**10), SIDE * SIDE)
G = nx.MultiDiGraph(crs="epsg:4326")
for i, v in enumerate(ids):
    G.add_node(v, y=i // SIDE + rng.random(), x=i % SIDE + rng.random())
for i in range(len(ids)):
    for j in (i + 1, i + SIDE):
        if j >= len(ids) or (j == i + 1 and j % SIDE == 0) or rng.random() < 0.25:
            continue
        street = {
            "name": f"Street {i // 20}",
            "oneway": rng.random() < 0.1,
            "length": rng.randint(1, 3) if blocks else 20 + 100 * rng.random(),
        }
        G.add_edge(ids[i], ids[j], **street)
        if not street["oneway"]:
            G.add_edge(ids[j], ids[i], **street)

places = sorted(max(nx.strongly_connected_components(G), key=len))
checksum = 0
for _ in range(1000):
    route = nx.shortest_path(G, *rng.sample(places, 2), weight="length")
    checksum = zlib.crc32(repr(route).encode(), checksum)
print(checksum)
