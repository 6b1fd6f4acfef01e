"""Lines as flat arrays of their points, which are far cheaper than Shapely's objects."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nx_succinct._extras import require
from nx_succinct.columns.wkb import HAS_Z, LINE

__all__ = ["Polylines", "spans"]

Indices = NDArray[np.int64]

AT_ONCE = 1 << 15  # lines
MULTILINE = 5
HEADER = 9  # bytes of WKB: the byte order, the type, and a count
ISO_Z = 1000


def spans(firsts: NDArray[Any], sizes: NDArray[Any], steps: Any = 1) -> Indices:
    """For each of `firsts`, so many numbers that begin with it and go on by its step."""
    at = np.arange(sizes.sum(), dtype=np.int64)
    at *= steps.repeat(sizes) if np.ndim(steps) else steps
    at += (firsts - steps * (sizes.cumsum() - sizes)).repeat(sizes)
    return at


def _unaligned(data: NDArray[np.uint8], dtype: str) -> NDArray[Any]:
    """Item i is the number that begins at byte i."""
    count = max(len(data) + 1 - np.dtype(dtype).itemsize, 0)
    return np.ndarray(count, dtype, data, strides=(1,))


class Polylines(NamedTuple):
    """`axes` has x, y and perhaps z, which is NaN where a line has none."""

    axes: Sequence[NDArray[np.float64]]
    sizes: Indices

    @classmethod
    def from_shapes(cls, lines: NDArray[Any]) -> "Polylines":
        shapely = require("shapely", "a layer of lines")
        points = shapely.get_coordinates(lines, include_z=shapely.has_z(lines).any())
        sizes = shapely.get_num_coordinates(lines).astype(np.int64)
        return cls([axis.copy() for axis in points.T], sizes)

    @classmethod
    def from_wkb(
        cls, offsets: Indices, data: NDArray[np.uint8]
    ) -> tuple["Polylines", Indices]:
        """Of WKB end to end, the plain lines and the multilines of one; and which those are."""
        words, doubles = _unaligned(data, "<u4"), _unaligned(data, "<f8")
        rows = np.flatnonzero(np.diff(offsets) > 2 * HEADER)
        at = offsets[rows]
        kinds = (words[at + 1] & ~np.uint32(HAS_Z)) % ISO_Z
        at += HEADER * ((data[at] == 1) & (kinds == MULTILINE) & (words[at + 5] == 1))
        kinds, sizes = words[at + 1], words[at + 5].astype(np.int64)
        solid = (kinds == ISO_Z + LINE) | (kinds == HAS_Z + LINE)
        steps, at = 8 * (2 + solid), at + HEADER
        plain = (data[at - HEADER] == 1) & (solid | (kinds == LINE)) & (sizes > 1)
        plain &= at + steps * sizes == offsets[rows + 1]
        rows, sizes, solid = rows[plain], sizes[plain], solid[plain]
        at = spans(at[plain], sizes, steps[plain] if solid.any() else 16)
        axes = [doubles[at], doubles[8:][at]]
        if solid.any():
            solid = solid.repeat(sizes)
            axes.append(np.where(solid, doubles[at + 16 * solid], np.nan))
        return cls(axes, sizes), rows

    def axis(self, k: int) -> NDArray[np.float64]:
        return (
            self.axes[k] if k < len(self.axes) else np.full(len(self.axes[0]), np.nan)
        )

    def firsts(self) -> Indices:
        """The index of each line's first point."""
        return self.sizes.cumsum() - self.sizes

    def ends(self) -> Indices:
        """A row for each line, with the indices of its first point and its last."""
        ends = np.empty((len(self.sizes), 2), np.int64)
        stops = self.sizes.cumsum(out=ends[:, 1])
        np.subtract(stops, self.sizes, out=ends[:, 0])
        stops -= 1
        return ends

    def have_z(self) -> NDArray[np.bool_]:
        if len(self.axes) == 2 or not len(self.sizes):
            return np.zeros(len(self.sizes), bool)
        return np.logical_or.reduceat(~np.isnan(self.axes[2]), self.firsts())

    def blocks(self) -> Iterator["Polylines"]:
        """So that working arrays stay in the processor's cache."""
        stop = 0
        for first in range(0, len(self.sizes), AT_ONCE):
            sizes = self.sizes[first : first + AT_ONCE]
            start, stop = stop, stop + int(sizes.sum())
            yield Polylines([axis[start:stop] for axis in self.axes], sizes)

    def take(self, lines: NDArray[Any], backward: Any = False) -> "Polylines":
        firsts, sizes = self.firsts()[lines], self.sizes[lines]
        firsts += backward * (sizes - 1)
        steps = np.broadcast_to(np.where(backward, -1, 1), len(sizes))
        axes, stop = [np.empty(sizes.sum()) for _ in self.axes], 0
        for first in range(0, len(sizes), AT_ONCE):
            some = slice(first, first + AT_ONCE)
            at = spans(firsts[some], sizes[some], steps[some])
            start, stop = stop, stop + len(at)
            for new, old in zip(axes, self.axes, strict=True):
                new[start:stop] = old[at]
        return Polylines(axes, sizes)

    def cut(self, cuts: NDArray[np.bool_]) -> tuple["Polylines", Indices]:
        """The pieces between the inner points that are marked, and each piece's line."""
        marks = cuts.copy()
        marks[firsts := self.firsts()] = True
        begins = np.flatnonzero(marks)
        sizes = np.diff(begins, append=len(cuts))
        sizes[:-1] += cuts[begins[1:]]
        pieces = Polylines([axis.repeat(1 + cuts) for axis in self.axes], sizes)
        return pieces, np.searchsorted(firsts, begins, "right") - 1

    def shapes(self) -> NDArray[Any]:
        shapes = np.empty(len(self.sizes), object)
        have_z = self.have_z()
        for solid in np.unique(have_z):
            some = self.take(at := np.flatnonzero(have_z == solid))
            shapes[at] = require("shapely", "a layer of lines").linestrings(
                np.column_stack(some.axes[: 2 + solid]),
                indices=np.arange(len(at), dtype=np.int64).repeat(some.sizes),
            )
        return shapes

    def wkb_with_z(self) -> tuple[Indices, NDArray[np.uint8]]:
        """End to end, with the offsets, as Shapely writes each."""
        offsets = np.append(0, (HEADER + 24 * self.sizes).cumsum())
        data = np.empty(offsets[-1], np.uint8)
        words, doubles, at = (
            _unaligned(data, "<u4"),
            _unaligned(data, "<f8"),
            offsets[:-1],
        )
        data[at], words[at + 1], words[at + 5] = 1, HAS_Z + LINE, self.sizes
        for j, (axes, sizes) in enumerate(self.blocks()):
            places = spans(at[j * AT_ONCE :][:AT_ONCE] + HEADER, sizes, 24)
            for k, axis in enumerate(axes):
                doubles[8 * k :][places] = axis
        return offsets, data
