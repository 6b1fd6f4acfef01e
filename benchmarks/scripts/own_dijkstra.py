"""A hand-written Dijkstra from six sources, on 640,000 street arcs that no pool can hold."""

import heapq
import random

import networkx as nx
from shapely import LineString

SIDE = 400
KINDS = ["residential", "service", "tertiary", "primary"]

rng = random.Random(1)
ids = rng.sample(range(10**7, 10**10), SIDE * SIDE)
G = nx.MultiDiGraph()
for i, v in enumerate(ids):
    G.add_node(v, x=i % SIDE + rng.random(), y=i // SIDE + rng.random())
arcs = 0
for i, u in enumerate(ids):
    for j in (i + 1, i + SIDE):
        if j >= len(ids):
            continue
        street = {
            "osmid": 10**6 + i // 7,
            "highway": rng.choice(KINDS),
            "name": f"Street {i // 40}",
            "oneway": False,
            "length": 20 + 100 * rng.random(),
        }
        for ends in (u, ids[j]), (ids[j], u):
            if (arcs := arcs + 1) % 3:
                G.add_edge(*ends, **street)
            else:
                line = LineString([(rng.random(), rng.random()) for _ in range(4)])
                G.add_edge(*ends, **street, geometry=line)


def dijkstra(source):
    best, queue = {source: 0.0}, [(0.0, source)]
    while queue:
        distance, u = heapq.heappop(queue)
        if distance > best[u]:
            continue
        for v in G[u]:
            further = distance + G[u][v][0]["length"]
            if further < best.get(v, float("inf")):
                best[v] = further
                heapq.heappush(queue, (further, v))
    return max(best.values())


print([round(dijkstra(source), 6) for source in rng.sample(ids, 6)])
