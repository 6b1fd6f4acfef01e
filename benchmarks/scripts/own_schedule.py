"""The critical path of 80,000 tasks, and then their slack: more than the pool holds."""

import random

import networkx as nx

rng = random.Random(1)
G = nx.DiGraph()
for task in range(80_000):
    G.add_node(task, days=rng.randint(1, 20), crew=rng.choice("ABCDEF"))
    for earlier in rng.sample(range(max(0, task - 500), task), min(task, 2)):
        G.add_edge(earlier, task, lag=rng.randrange(3))

order = list(nx.topological_sort(G))
for task in order:
    ready = (G.nodes[u]["finish"] + G[u][task]["lag"] for u in G.predecessors(task))
    G.nodes[task]["finish"] = max(ready, default=0) + G.nodes[task]["days"]
end = max(finish for _, finish in G.nodes(data="finish"))
for task in reversed(order):
    due = (G.nodes[v]["latest"] - link["lag"] for v, link in G[task].items())
    G.nodes[task]["latest"] = min(due, default=end) - G.nodes[task]["days"]

slack = [d["latest"] + d["days"] - d["finish"] for _, d in G.nodes(data=True)]
print(end, slack.count(0), sum(slack))
