"""
A simulation in your own loops
==============================

A fire spreads through a subclass of ``nx.Graph``. It runs three times, with less and less
memory for the dicts that are kept ready, and burns the same trees. It needs Matplotlib.
"""

import math
import random
import time

import matplotlib.pyplot as plt
import networkx as nx

import nx_succinct as nxs


class Forest(nx.Graph):
    def burn(self, days, rng):
        for day in range(days):
            burning = [
                v for v, tree in self.nodes(data=True) if tree["state"] == "burning"
            ]
            for v in burning:
                self.nodes[v].update(state="burnt", day=day)
                for w in self.neighbors(v):
                    if self.nodes[w]["state"] == "green" and rng.random() < 0.7:
                        self.nodes[w]["state"] = "burning"
        return sum(state == "burnt" for _, state in self.nodes(data="state"))


nxs.enable()
for budget in "48M", "200k", 0:
    nx.config.backends.succinct.pool_bytes = budget
    forest = Forest(nx.grid_2d_graph(50, 50))
    nx.set_node_attributes(forest, "green", "state")
    forest.nodes[25, 25]["state"] = "burning"
    start = time.perf_counter()
    burnt = forest.burn(28, random.Random(1))
    seconds, report = time.perf_counter() - start, nxs.space(forest)
    print(
        f"a budget of {budget}: {burnt} trees burnt in {seconds:.2f} s, "
        f"with {report.pool:,} bytes of the pool and {report.hit_rate:.0%} hits"
    )

days = [[forest.nodes[x, y].get("day", math.nan) for x in range(50)] for y in range(50)]
figure, axes = plt.subplots(figsize=(6, 5), layout="constrained")
axes.set(facecolor="darkseagreen", xticks=[], yticks=[])
figure.colorbar(axes.imshow(days, cmap="inferno"), label="the day on which it burnt")
plt.show()
