"""
A mesh and its faces
====================

Make an embedding of some triangles, and trace the face around a hole. Each colour is one
of the small pieces in which the graph is stored. It needs Matplotlib and SciPy.
"""

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.collections import LineCollection
from scipy.spatial import Delaunay

import nx_succinct as nxs

points = np.random.default_rng(1).random((1200, 2)) * (1.6, 1)
triangles = Delaunay(points).simplices
# Leave a hole, to have a face worth tracing.
centres = points[triangles].mean(axis=1)
triangles = triangles[np.hypot(*(centres - (0.8, 0.5)).T) > 0.15]

E = nxs.from_faces(triangles)
piece = nxs.pieces(E)
hole = max((face for face in E.faces() if points[face, 0].min() > 0.5), key=len)
traced = E.traverse_face(hole[0], hole[1])

figure, axes = plt.subplots(figsize=(8, 5), layout="constrained")
edges = [(u, v) for u, v in E.edges if u < v]
colours = [f"C{piece[u] % 10}" if piece[u] == piece[v] else "0.85" for u, v in edges]
axes.add_collection(
    LineCollection(points[np.array(edges)], colors=colours, linewidths=1)
)
steps = points[np.roll(traced, -1)] - points[traced]
axes.quiver(
    *points[traced].T,
    *steps.T,
    angles="xy",
    scale_units="xy",
    scale=1,
    width=0.004,
    zorder=3,
)
axes.set(aspect="equal", xlim=(0, 1.6), ylim=(0, 1))
axes.set_axis_off()
print(
    f"{len(set(piece.values()))} pieces, genus {nxs.genus(E)}, a face of {len(traced)} nodes"
)
plt.show()
