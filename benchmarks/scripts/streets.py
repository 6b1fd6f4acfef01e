"""Build a street network with OSMnx's attributes, give it travel times, and route on it."""

import random
from itertools import pairwise

import networkx as nx

SIDE = 250
SPEEDS = {"residential": 30, "service": 15, "primary": 70}

rng = random.Random(1)
ids = rng.sample(range(10**7, 10**10), SIDE * SIDE)
G = nx.MultiDiGraph(crs="epsg:4326")
for i, v in enumerate(ids):
    G.add_node(v, y=i // SIDE + rng.random(), x=i % SIDE + rng.random())
for i in range(len(ids)):
    for j in (i + 1, i + SIDE):
        if j >= len(ids) or rng.random() < 0.25:
            continue
        street = {
            "osmid": [i, j] if rng.random() < 0.1 else i // 5,
            "highway": rng.choice(list(SPEEDS)),
            "lanes": rng.choice("123"),
            "maxspeed": rng.choice(["30", "50"]),
            "name": f"Street {i // 20}",
            "ref": f"B {i // SIDE}",
            "access": "yes",
            "oneway": rng.random() < 0.1,
            "length": 20 + 100 * rng.random(),
        }
        G.add_edge(ids[i], ids[j], **street, reversed=False)
        if not street["oneway"]:
            G.add_edge(ids[j], ids[i], **street, reversed=True)

G = G.subgraph(max(nx.strongly_connected_components(G), key=len)).copy()
for _, _, data in G.edges(data=True):
    data["time"] = 3.6 * data["length"] / SPEEDS[data["highway"]]

places = rng.sample(list(G), 40)
routes = [nx.shortest_path(G, u, v, "time") for u, v in pairwise(places)]
areas = [len(nx.ego_graph(G, v, 180, distance="time")) for v in places]
print(sum(map(len, routes)), sum(areas), f"{G.to_undirected().size('length'):.3f}")
