"""
Close a street with a view
==========================

Route around a closed junction, and look at one district, without copying the graph. It
needs Matplotlib.
"""

import matplotlib.pyplot as plt
import networkx as nx

import nx_succinct as nxs

city = nxs.grid_2d_graph(300, 300)
home, work = (10, 10), (10, 14)

closed = nx.restricted_view(city, nodes=[(10, 12)], edges=[((9, 11), (9, 12))])
print("Usually:", nx.shortest_path_length(city, home, work), "blocks")
print("With the closure:", nx.shortest_path_length(closed, home, work), "blocks")

district = closed.subgraph((x, y) for x in range(9, 12) for y in range(10, 15))
print("Bottlenecks:", sorted(nx.articulation_points(district)))

city.remove_edge((11, 12), (11, 13))  # views follow their graph
print("Parts of the district:", nx.number_connected_components(district))

figure, axes = plt.subplots(figsize=(6, 4), layout="constrained")
pos = {(x, y): (y, x) for x, y in district}
colours = ["C3" if junction in (home, work) else "C0" for junction in district]
nx.draw(district, pos, axes, node_color=colours, width=3)
axes.set_title("Home and work, in the district that has fallen apart")
plt.show()
