"""Find what three depots reach in ten minutes, with no dict for the nodes or the edges."""

import numpy as np

import nx_succinct as nxs
from nx_succinct import arrays

junctions = np.arange(500 * 500).reshape(500, 500)
across = np.column_stack([junctions[:, :-1].ravel(), junctions[:, 1:].ravel()])
down = np.column_stack([junctions[:-1].ravel(), junctions[1:].ravel()])
city = nxs.from_edges(np.vstack([across, down]), num_nodes=junctions.size)

# Every tenth street across is fast.
rows = arrays.edges(city) // 500
is_fast = (rows[:, 0] == rows[:, 1]) & (rows[:, 0] % 10 == 0)
arrays.set_edge_values(city, "minutes", np.where(is_fast, 0.1, 0.4))

depots = junctions[[100, 250, 400], [100, 400, 150]]
minutes = arrays.distances(city, depots, weight="minutes")
print(
    f"{len(minutes):,} junctions, the farthest {minutes.max():.0f} minutes from a depot"
)

served = arrays.subgraph(city, minutes <= 10)
sizes = np.bincount(arrays.component_labels(served))
print(f"{sizes.sum():,} are served, in {len(sizes)} areas: {sizes.tolist()}")
