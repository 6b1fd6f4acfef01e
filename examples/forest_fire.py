"""A simulation in its own loops, on a subclass of nx.Graph, with three sizes of pool."""

import random
import time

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
for budget in "48M", "2M", 0:
    nx.config.backends.succinct.pool_bytes = budget
    forest = Forest(nx.grid_2d_graph(80, 80))
    nx.set_node_attributes(forest, "green", "state")
    forest.nodes[40, 40]["state"] = "burning"
    start = time.perf_counter()
    burnt = forest.burn(40, random.Random(1))
    seconds, report = time.perf_counter() - start, nxs.space(forest)
    print(
        f"a budget of {budget}: {burnt} trees burnt in {seconds:.2f} s, "
        f"with {report.pool:,} bytes of the pool and {report.hit_rate:.0%} hits"
    )
