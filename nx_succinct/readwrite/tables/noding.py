"""Find where lines meet."""

import itertools
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_succinct._extras import require
from nx_succinct.arrays.geodesy import EARTH_RADIUS, cartesian
from nx_succinct.bits.compiled import inverse
from nx_succinct.columns.polylines import Polylines
from nx_succinct.compression.arrays import Ends, Ids
from nx_succinct.compression.limits import check_size
from nx_succinct.scratch.passes import steps
from nx_succinct.store.compiled import MOST_VERTICES
from nx_succinct.store.lists import breadth_first, from_pairs, number_integers

__all__ = ["Snapper", "components", "firsts_of", "number_points", "shared_vertices"]

AT_ONCE = 1 << 15  # points
GOLDEN = np.uint64(0x9E3779B97F4A7C15)
MOST_NEAR = 100  # ends within the tolerance of each, on average
NEAREST = 16  # vertices; the first few may be a line's own


def number_points(axes: Sequence[NDArray[np.float64]], at: NDArray[np.int64]) -> Ids:
    """Equal points get the same number, from 0 as they first come.

    They are told apart by a hash, and by a new one should two have the same.
    """
    for seed in itertools.count(1):
        hashes = np.empty(len(at) + len(at) % 2, np.uint64)
        for first, stop in steps(len(at), AT_ONCE):
            hashes[first:stop] = _hashes(_bits(axes, at[first:stop]), seed)
        hashes[len(at) :] = hashes[:1]  # they are numbered in pairs
        distinct, halves = number_integers(
            hashes.view(np.int64).reshape(-1, 2), MOST_VERTICES
        )
        check_size(len(distinct), 0)
        assert halves is not None
        codes = np.column_stack(halves).ravel()[: len(at)]
        points = _bits(axes, at[firsts_of(codes)])
        if all(
            np.array_equal(
                _bits(axes, at[first:stop]), points.take(codes[first:stop], 0)
            )
            for first, stop in steps(len(at), AT_ONCE)
        ):
            break
    return codes


def _bits(
    axes: Sequence[NDArray[np.float64]], at: NDArray[np.int64]
) -> NDArray[np.uint64]:
    points = np.column_stack([axis[at] for axis in axes]) + 0.0  # which is not -0.0
    points[:, 2:][np.isnan(points[:, 2:])] = np.nan
    return points.view(np.uint64)


def _hashes(points: NDArray[np.uint64], seed: int) -> NDArray[np.uint64]:
    hashes = np.full(len(points), seed, np.uint64)
    for axis in points.T:
        for _ in range(2):
            hashes *= GOLDEN
            hashes ^= hashes >> np.uint64(29)
            hashes += axis
    return hashes


def firsts_of(codes: Ids) -> NDArray[np.int64]:
    """Where each number first comes, if they first come in turn."""
    highest = np.maximum.accumulate(codes)
    return np.flatnonzero(np.append(True, highest[1:] > highest[:-1])[: len(codes)])


def components(count: int, ends: Ends) -> Ids:
    """Each node's connected component, numbered as they first come."""
    places = inverse(breadth_first(from_pairs(count, *ends, True)))
    u, v = (places[end] for end in ends)
    # In a breadth-first order, only a root has no neighbour before it.
    roots = np.ones(count, bool)
    roots[np.maximum(u, v)[u != v]] = False
    return (roots.cumsum(dtype=np.uint32) - 1)[places]


def shared_vertices(lines: Polylines, axes: int) -> NDArray[np.bool_]:
    """The inner points that any line comes to again. One that is drawn twice counts once."""
    every = np.arange(len(lines.axes[0]), dtype=np.int64)
    codes, (firsts, lasts) = number_points(lines.axes[:axes], every), lines.ends().T
    fresh = np.ones(len(codes), bool)
    fresh[1:] = codes[1:] != codes[:-1]
    fresh[firsts] = True
    visits = np.flatnonzero(fresh)
    shared = fresh & (np.bincount(codes[visits]) > 1)[codes]
    shared[firsts] = shared[visits[np.searchsorted(visits, lasts, "right") - 1]] = False
    return shared


class Snapper:
    """Joins what lies within a tolerance in the plane, which for degrees is in metres."""

    def __init__(self, tolerance: float, degrees: bool) -> None:
        self.tolerance, self.degrees = tolerance, degrees
        angle = min(tolerance / EARTH_RADIUS, math.pi)
        self.radius = 2 * math.sin(angle / 2) if degrees else tolerance

    def _tree(self, lines: Polylines, at: NDArray[np.int64]) -> Any:
        spatial = require("scipy.spatial", "`tolerance`")
        return spatial.KDTree(self._points(lines, at), balanced_tree=False)

    def _points(self, lines: Polylines, at: NDArray[np.int64]) -> NDArray[np.float64]:
        return cartesian(lines.axes[0][at], lines.axes[1][at], self.degrees)

    def clusters(self, lines: Polylines) -> Ids:
        """A number for each end, which those share that a chain of near ones joins."""
        at = lines.ends().ravel()
        codes = number_points(lines.axes[:2], at)
        tree = self._tree(lines, at[firsts_of(codes)])
        if tree.count_neighbors(tree, self.radius) > MOST_NEAR * max(tree.n, 10_000):
            raise ValueError(
                f"a tolerance of {self.tolerance:g} would join hundreds of ends at each "
                f"node; it is in {'metres' if self.degrees else 'the unit of the coordinates'}"
            )
        u, v = tree.query_pairs(self.radius, output_type="ndarray").T
        return components(tree.n, (u.astype(np.uint32), v.astype(np.uint32)))[codes]

    def near_vertices(self, lines: Polylines) -> NDArray[np.bool_]:
        """For each end that meets no other, the nearest inner point of another line."""
        codes, at = self.clusters(lines), lines.ends().ravel()
        loose = np.flatnonzero(np.bincount(codes)[codes] == 1)
        near = np.zeros(len(lines.axes[0]), bool)
        inner = np.delete(np.arange(len(near), dtype=np.int64), at)
        if len(inner) and len(loose):
            _, found = self._tree(lines, inner).query(
                self._points(lines, at[loose]),
                NEAREST,
                distance_upper_bound=math.nextafter(self.radius, math.inf),
            )
            found = np.append(inner, -1)[found]
            first, last = lines.ends()[loose // 2].T[:, :, None]
            fit = (found >= 0) & ((found < first) | (found > last))
            near[found[fit & (fit.cumsum(axis=1) == 1)]] = True
        return near
