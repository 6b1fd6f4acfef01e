"""Voters on a small network copy a neighbour's opinion, or drop that neighbour for another."""

import random
from collections import Counter

import networkx as nx

rng = random.Random(1)
G = nx.relabel_nodes(nx.gnm_random_graph(3000, 12_000, seed=1), "voter {}".format)
voters = list(G)
for voter in voters:
    G.nodes[voter]["opinion"] = rng.randrange(30)

for step in range(300_000):
    u = rng.choice(voters)
    if not G.degree(u):
        continue
    v = rng.choice(list(G.neighbors(u)))
    if G.nodes[u]["opinion"] == G.nodes[v]["opinion"]:
        G[u][v]["agreed"] = G[u][v].get("agreed", 0) + 1
    elif rng.random() < 0.9:
        G.nodes[u]["opinion"] = G.nodes[v]["opinion"]
    elif (w := rng.choice(voters)) != u and not G.has_edge(u, w):
        G.remove_edge(u, v)
        G.add_edge(u, w, since=step)

print(Counter(opinion for _, opinion in G.nodes(data="opinion")).most_common(3))
print(G.size("agreed"), nx.number_connected_components(G))
