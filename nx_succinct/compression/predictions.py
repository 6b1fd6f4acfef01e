"""Find what the coordinates of an edge's nodes tell of it: its length, and its line's ends.

No attribute is known by its name. A prediction is tried on a sample, and is kept if the column
is smaller for it. A wrong one would cost only bits.
"""

from collections.abc import Iterator
from functools import cached_property
from itertools import combinations, permutations, product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_succinct.bits.compiled import Structure, added_bytes, pack
from nx_succinct.columns.choose import Values, offsets, residuals
from nx_succinct.columns.compiled import (
    Categories,
    Column,
    Distances,
    Form,
    Geometries,
    Steps,
    Table,
    Tuples,
    distances,
    is_plain,
    numbers,
)
from nx_succinct.columns.groups import MANY, Presence
from nx_succinct.compression.arrays import Ends, Ids
from nx_succinct.static.compiled import StaticGraph

__all__ = ["with_predictions"]

MOST_AXES = 6  # columns of the nodes that are tried as coordinates
TRIALS = 192  # values
TOLERANCE = 1e-13
# About what a length takes if the distance predicts it; and more if not, as round a bend.
HIT_BITS, MISS_BITS = 17, 50


def with_predictions(
    static: StaticGraph, nodes: Table | None, edges: Table | None
) -> Table | None:
    """The edges' table, which may then have columns of the nodes' as parts."""
    if nodes is None or edges is None or edges.count < MANY:
        return edges
    predictor = _Predictor(static, nodes)
    if len(predictor.axes) < 2:
        return edges
    columns = tuple(
        column if edges.combined[c] else predictor.best(column, edges.presence[c])
        for c, column in enumerate(edges.columns)
    )
    if columns == edges.columns:
        return edges
    keys, _, *rest = edges.parts()
    return Table(keys, columns, *rest)


class _Predictor:
    def __init__(self, static: StaticGraph, nodes: Table) -> None:
        self.static = static
        axes = [
            axis
            for c, column in enumerate(nodes.columns)
            if not nodes.combined[c] and len(column) == static.topology.size
            for axis in (column.places if isinstance(column, Tuples) else [column])
            if is_plain(axis)
        ]
        self.axes = sorted(axes, key=lambda axis: -axis.nbytes)[:MOST_AXES]

    @cached_property
    def all_ends(self) -> Ends:
        return self.static.edge_ends(self.static.edges)

    def ends(self, column: Column, presence: Presence, trial: bool = False) -> Ends:
        """Of the edges that have a column's values, or only its first few."""
        count = min(len(column), TRIALS) if trial else len(column)
        edges = slice(count) if presence is None else presence.unpack()[:count]
        stop = count if isinstance(edges, slice) else edges[-1] + 1
        sources, targets = self.static.edge_ends(stop) if trial else self.all_ends
        return sources[edges], targets[edges]

    def added(self, part: Structure) -> int:
        return added_bytes(part, {id(axis): axis for axis in self.axes})

    def best(self, column: Column, presence: Presence) -> Column:
        if isinstance(column, Geometries):
            return self.anchored(column, presence)
        if column.kind not in (float, np.float64) or len(column) < TRIALS:
            return column
        before = self.added(column)
        most_misses = min((8 * before / len(column) - HIT_BITS) / MISS_BITS, 3 / 4)
        predicted = most_misses > 0 and self.measured(column, presence, most_misses)
        return predicted if predicted and self.added(predicted) < before else column

    def metrics(self) -> Iterator[tuple[tuple[Column, ...], bool]]:
        """Axes, and whether they are a sphere's."""
        for dimensions in (2, 3):
            yield from ((axes, False) for axes in combinations(self.axes, dimensions))
        yield from ((axes, True) for axes in permutations(self.axes, 2))

    def measured(
        self, column: Column, presence: Presence, most_misses: float
    ) -> Column | None:
        """A column of lengths, as what they differ by from the distances of their ends."""
        lengths = numbers(column, np.arange(TRIALS, dtype=np.uint32))
        ends = self.ends(column, presence, True)
        points = {axis: [numbers(axis, end) for end in ends] for axis in self.axes}
        for axes, spherical in self.metrics():
            starts, stops = np.array([points[axis] for axis in axes]).transpose(1, 2, 0)
            scale, hits = _proportion(lengths, distances(starts, stops, spherical))
            if 1 - hits / TRIALS < most_misses:
                pairs = _coded_pairs(*self.ends(column, presence))
                predictions = Distances(axes, spherical, scale, *pairs)
                return residuals(Values(*column.unpack()), predictions)
        return None

    def anchored(self, column: Geometries, presence: Presence) -> Geometries:
        """A column of lines, whose ends refer to their nodes."""
        if (steps := column.steps) is None:
            return column
        # Either end of an edge may be the first of its run. Some runs may have no edge left.
        ends = np.zeros((2, steps.count), np.uint32)
        listed = column.forms.unpack() < Form.WKB
        runs = column.indices.unpack()[listed].astype(np.uint32)
        for own, end in zip(ends, self.ends(column, presence), strict=True):
            own[runs] = end[listed]
        trial = runs[:TRIALS]
        x, y = (self.axis_of(numbers(c, trial), ends[:, trial]) for c in steps.ends[:2])
        if not (x and y):
            return column
        points = [numbers(own, None) for own in steps.ends]
        forward = (numbers(x, ends[0]) == points[0]) & (
            numbers(y, ends[0]) == points[1]
        )
        nodes = [pack(np.where(forward, *pair), True) for pair in (ends, ends[::-1])]
        anchors = tuple(
            residuals(Values(float, own), Categories(*anchor))
            for own, anchor in zip(points, product(nodes, (x, y)), strict=True)
        )
        new = Geometries(*column.parts()[:-1], Steps(anchors, *steps.parts()[1:]))
        return min(column, new, key=self.added)

    def axis_of(self, firsts: NDArray[Any], ends: Ids) -> Column | None:
        """The nodes' column that has where some runs begin, at one of their two ends."""
        for axis in self.axes:
            at_source, at_target = (numbers(axis, end.copy()) == firsts for end in ends)
            if 2 * np.count_nonzero(at_source | at_target) > len(firsts):
                return axis
        return None


def _proportion(values: NDArray[Any], units: NDArray[Any]) -> tuple[float, int]:
    """The most common ratio of values to their units, such as a radius, and its count."""
    with np.errstate(all="ignore"):
        ratios = np.sort(values / units)
        ratios = ratios[(ratios > 0) & np.isfinite(ratios)]
        alike = np.searchsorted(ratios, ratios * (1 + TOLERANCE), "right")
    alike -= np.arange(len(ratios), dtype=np.int64)
    if not len(ratios):
        return 0, 0
    first = alike.argmax()
    scale = float(ratios[first + alike[first] // 2])
    rounded = float(f"{scale:.10g}")
    return rounded if abs(rounded / scale - 1) < TOLERANCE else scale, int(alike[first])


def _coded_pairs(firsts: Ids, seconds: Ids) -> tuple[Any, ...]:
    """The last parts of `Distances`."""
    slope = (int(firsts[-1]) << 24) // len(firsts)
    trend = np.arange(len(firsts), dtype=np.int64)
    trend *= slope
    trend >>= 24
    lowest, steps = offsets(np.subtract(seconds, firsts, dtype=np.int64))
    return (
        slope,
        *offsets(np.subtract(firsts, trend, out=trend)),
        -lowest % 2**64,
        steps,
    )
