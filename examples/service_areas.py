"""
Service areas, in arrays
========================

Find what three depots reach in ten minutes, with no dict for the nodes or the edges. It
needs Matplotlib.
"""

import matplotlib.pyplot as plt
import numpy as np

import nx_succinct as nxs
from nx_succinct import arrays

SIDE = 250

junctions = np.arange(SIDE * SIDE).reshape(SIDE, SIDE)
across = np.column_stack([junctions[:, :-1].ravel(), junctions[:, 1:].ravel()])
down = np.column_stack([junctions[:-1].ravel(), junctions[1:].ravel()])
city = nxs.from_edges(np.vstack([across, down]), num_nodes=junctions.size)

# Every tenth street across is fast.
rows = arrays.edges(city) // SIDE
is_fast = (rows[:, 0] == rows[:, 1]) & (rows[:, 0] % 10 == 0)
arrays.set_edge_values(city, "minutes", np.where(is_fast, 0.2, 0.4))

depots = junctions[[50, 125, 200], [60, 190, 80]]
minutes = arrays.distances(city, depots, weight="minutes")
print(
    f"{len(minutes):,} junctions, the farthest {minutes.max():.0f} minutes from a depot"
)

served = arrays.subgraph(city, minutes <= 10)
sizes = np.bincount(arrays.component_labels(served))
print(f"{sizes.sum():,} are served, in {len(sizes)} areas: {sizes.tolist()}")

figure, axes = plt.subplots(figsize=(6, 5), layout="constrained")
by_place = minutes.reshape(SIDE, SIDE)
figure.colorbar(axes.imshow(by_place, cmap="viridis_r"), label="minutes from a depot")
axes.contour(by_place, levels=[10], colors="black", linewidths=1)
axes.axis("off")
plt.show()
