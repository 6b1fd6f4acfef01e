"""A layer of lines as a graph: each line is an edge, and nodes are where lines end."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_succinct._memory import release
from nx_succinct.arrays.geodesy import LONGITUDES, great_circle, is_geographic
from nx_succinct.bits.compiled import pack
from nx_succinct.columns.choose import FEW, Values, column
from nx_succinct.columns.compiled import Categories, number_values
from nx_succinct.columns.excerpts import Excerpt, Source
from nx_succinct.columns.groups import Group, from_columns
from nx_succinct.columns.polylines import Polylines
from nx_succinct.columns.shapely_values import line_column
from nx_succinct.compression.arrays import Ids
from nx_succinct.compression.limits import check_size
from nx_succinct.readwrite.description import Description
from nx_succinct.readwrite.parsed import Parsed, Settings
from nx_succinct.readwrite.tables.directions import Arcs
from nx_succinct.readwrite.tables.end_columns import node_pair
from nx_succinct.readwrite.tables.geometries import features_of
from nx_succinct.readwrite.tables.node_types import numbered_ends
from nx_succinct.readwrite.tables.noding import (
    Snapper,
    components,
    firsts_of,
    number_points,
    shared_vertices,
)
from nx_succinct.readwrite.tables.table import Column, Table
from nx_succinct.scratch.shelf import Shelf, joined_arrays

__all__ = ["LineNetwork", "located"]

MANY_PARTS = 10
NODES_IN_A_PART = 20  # on average; with no more, lines that should meet do not


class LineNetwork:
    """Line i is of row ``rows[i]``. The CRS that is settled on goes into `graph_data`."""

    def __init__(
        self, table: Table, j: int, settings: Settings, graph_data: dict[str, Any]
    ) -> None:
        self.table, self.source = table, table.source
        self.lines, self.rows = _gathered(table, j, graph_data)
        self.degrees = _are_degrees(self.source, self.lines, graph_data)
        codes = self.join(settings)
        self.points = self.lines.ends().ravel()[firsts_of(codes)]
        self.nodes = Values(int, np.arange(len(self.points), dtype=np.int64))
        self.ends = codes[0::2].copy(), codes[1::2].copy()
        if settings.tolerance:
            for axis in self.lines.axes[:2]:
                axis[self.lines.ends().ravel()] = axis[self.points[codes]]
        self.source.facts["nodes"] = "the ends of the lines"
        self.check(settings)
        release(len(codes))

    def join(self, settings: Settings) -> Ids:
        """The node of each end."""
        axes = 3 if settings.tolerance is None else 2
        if settings.split:
            self.cut(shared_vertices(self.lines, axes))
        if not (settings.tolerance and len(self.rows)):
            return number_points(self.lines.axes[:axes], self.lines.ends().ravel())
        snapper = Snapper(settings.tolerance, self.degrees)
        if settings.split:
            self.cut(snapper.near_vertices(self.lines))
        return snapper.clusters(self.lines)

    def cut(self, cuts: NDArray[np.bool_]) -> None:
        self.lines, origins = self.lines.cut(cuts)
        self.rows = self.rows[origins]
        check_size(0, len(self.rows))

    def check(self, settings: Settings) -> None:
        count = len(self.points)
        if len(self.lines.axes) > 2 and settings.tolerance is None and count:
            places = number_points(self.lines.axes[:2], self.points)
            if apart := count - 1 - int(places.max()):
                self.source.assume(
                    None,
                    f"{apart:,} nodes differ from another only in Z, as on a bridge, and "
                    "are kept apart; a `tolerance` of 0 joins them",
                )
        untried = [
            advice
            for given, advice in (
                (settings.tolerance, "`tolerance` joins ends that nearly meet"),
                (
                    settings.split,
                    "`split` joins lines at inner vertices that they share",
                ),
            )
            if given is None
        ]
        if not (untried and count):
            return
        sizes = np.bincount(components(count, self.ends))
        if len(sizes) >= MANY_PARTS and (
            count < NODES_IN_A_PART * len(sizes) or 2 * sizes.max() < count
        ):
            self.source.assume(
                None,
                f"the lines fall into {len(sizes):,} parts, of which the largest has "
                f"{sizes.max():,} of the {count:,} nodes; {', and '.join(untried)}",
            )

    def compare(self, columns: Mapping[int, Column]) -> None:
        """A layer may also name its nodes in columns, and know of a bridge or a gap."""
        pair = node_pair(self.table)
        if pair and {*pair} <= columns.keys():
            u, v = (columns[j].values for j in pair)
            named = len(numbered_ends(self.source, u, v, None, True)[0].array)
            if named != len(self.points):
                self.source.assume(
                    None,
                    f"the lines end at {len(self.points):,} nodes, but the columns "
                    f"{' and '.join(repr(self.table.names[j]) for j in pair)} name {named:,}",
                    "source",
                    "target",
                )

    def node_data(self) -> list[Group]:
        return _coordinates(self.lines, self.points)

    def records(self, columns: Mapping[str, Column], arcs: Arcs | None) -> Excerpt:
        """Each edge's attributes, which are looked up a column at a time. The lines go."""
        count = len(self.rows)
        items = np.arange(count if arcs is None else len(arcs.rows), dtype=np.uint32)
        chosen, backward = arcs or (items, np.zeros(count, bool))
        rows, lengths = self.rows[chosen], self.lengths(columns.get("length"))
        shapes = line_column(self.lines, chosen, backward)
        del self.lines
        by_row = None if np.array_equal(rows, items) else rows
        sources = {name: _source(name, c.values, by_row) for name, c in columns.items()}
        sources["geometry"] = Source(
            "geometry",
            object,
            lambda at, lend: Values(*shapes.unpack(at, lend)),
            packed=shapes.take,
        )
        missing = {
            name: blank[rows]
            for name, (_, blank) in columns.items()
            if name != "geometry" and blank.any()
        }
        if lengths is not None:
            sources["length"] = _source("length", Values(float, lengths[chosen]), None)
            missing.pop("length", None)
        labels = np.zeros(len(rows), np.uint32)
        for flags in missing.values():
            labels = 2 * labels + flags
            labels = ((np.bincount(labels) > 0).cumsum(dtype=np.uint32) - 1)[labels]
        examples = np.empty(labels.max(initial=0) + bool(len(rows)), np.uint32)
        examples[labels] = items
        layouts = [
            tuple(
                s for n, s in sources.items() if n not in missing or not missing[n][i]
            )
            for i in examples.tolist()
        ]
        return Excerpt(items, labels, layouts)

    def lengths(self, own: Column | None) -> NDArray[np.float64] | None:
        """Of each line, or None if the layer's own stay as they are."""
        if own is None or own.missing.all():
            return _measured(self.lines, self.degrees)
        if own.values.kind not in (int, float):
            self.source.assume(
                None, "its column 'length' is not of numbers, and stays so"
            )
            return None
        pieces, missing = np.bincount(self.rows)[self.rows], own.missing[self.rows]
        if not missing.any() and (pieces == 1).all():
            return None
        if missing.any():
            self.source.assume(
                None,
                f"{missing.sum():,} lines have no 'length', so theirs is computed, in "
                + ("metres" if self.degrees else "the coordinates' unit"),
            )
        # The parts of a row share its length.
        lengths = _measured(self.lines, self.degrees)
        whole = np.bincount(self.rows, lengths)[self.rows]
        shares = np.divide(lengths, whole, out=1 / pieces, where=whole > 0)
        return np.where(missing, lengths, shares * own.values.array[self.rows])


def _source(name: str, values: Values, rows: NDArray[Any] | None) -> Source:
    """Edge i has the value of ``rows[i]``, or else of row i."""

    def of(array: NDArray[Any], at: Ids) -> NDArray[Any]:
        return array.take(at if rows is None else rows.take(at), 0)

    kind, array = values
    if kind is str and len(array) > FEW:
        # Objects are slow to fetch in the store's order, and a layer's texts mostly repeat.
        codes = number_values(array, True)
        if 2 * len(firsts := firsts_of(codes)) < len(array):
            texts = values.take(firsts)
            return Source(
                name,
                kind,
                lambda at, _: texts.take(of(codes, at)),
                packed=lambda at: Categories(pack(of(codes, at)), column(texts)),
            )
    return Source(name, kind, lambda at, _: Values(kind, of(array, at)))


def _gathered(
    table: Table, j: int, graph_data: dict[str, Any]
) -> tuple[Polylines, NDArray[np.int64]]:
    """All lines of a column, and the row of each."""
    axes: list[Shelf[NDArray[Any]]] = [Shelf(), Shelf()]
    sizes, rows, others = Shelf[NDArray[Any]](), Shelf[NDArray[Any]](), Counter[str]()
    count = lines = points = 0
    for batch in table.features(j):
        x, y, *z = batch.lines.axes
        if not (finite := np.isfinite(x) & np.isfinite(y)).all():
            line = np.searchsorted(batch.lines.firsts(), finite.argmin(), "right") - 1
            raise table.source.error(
                None,
                f"row {count + batch.rows[line]:,} has a coordinate that is no number",
            )
        if z and len(axes) == 2:
            axes.append(Shelf([np.full(points, np.nan)]))
        for k, shelf in enumerate(axes):
            shelf.append(batch.lines.axis(k))
        sizes.append(batch.lines.sizes)
        rows.append(count + batch.rows)
        count, lines, points = (
            count + batch.row_count,
            lines + len(batch.rows),
            points + len(x),
        )
        check_size(0, lines)
        others += batch.others
        if batch.srid and graph_data.get("crs") is None:
            graph_data["crs"] = f"EPSG:{batch.srid}"
        if batch.has_m:
            table.source.assume(None, "the lines' M values are left out")
    if others:
        listed = ", ".join(f"{number:,} {kind}" for kind, number in others.items())
        if not lines:
            raise table.source.error(
                None, f"it has no lines; its geometries are {listed}"
            )
        table.source.assume(
            None, f"geometries that are no lines are left out: {listed}"
        )
    elif not lines:
        table.source.assume(None, "it has no rows, so the graph is empty")
    joined = [joined_arrays(shelf, np.float64) for shelf in axes]
    return Polylines(joined, joined_arrays(sizes)), joined_arrays(rows)


def _are_degrees(
    source: Description, lines: Polylines, graph_data: dict[str, Any]
) -> bool:
    crs = graph_data.setdefault("crs", None)
    x, y = (max(axis.max(initial=0), -axis.min(initial=0)) for axis in lines.axes[:2])
    fit = x <= 360 and y <= 90
    with source.refusing(f"the CRS {str(crs)[:40]!r} is not known"):
        degrees = is_geographic(crs) if fit else str(crs).lower() in LONGITUDES
    if degrees and not fit:  # as in GeoJSON, where it goes without saying
        crs = graph_data["crs"] = None
        problem = (
            "its CRS is of longitudes and latitudes, but its coordinates cannot be"
        )
    else:
        problem = "it has no CRS, which for a Shapefile is in the .prj"
    if crs is None and len(lines.sizes):
        source.assume(
            None, f"{problem}, so lengths are in the coordinates' unit", "crs"
        )
    source.facts["CRS"] = str(crs)[:40]
    return degrees and crs is not None


def _measured(lines: Polylines, degrees: bool) -> NDArray[np.float64]:
    """The lengths in the plane, or in metres on the sphere."""
    lengths: list[NDArray[Any]] = [np.empty(0)]
    for (x, y, *_), sizes in lines.blocks():
        if degrees:
            points = np.column_stack([y, x])
            steps = great_circle(points[:-1], points[1:])
        else:
            steps = np.sqrt(np.diff(x) ** 2 + np.diff(y) ** 2)
        steps[sizes.cumsum()[:-1] - 1] = 0  # from one line to the next
        owners = np.arange(len(sizes), dtype=np.int64).repeat(sizes)
        lengths.append(np.bincount(owners[:-1], steps))
    return np.concatenate(lengths)


def _coordinates(lines: Polylines, points: NDArray[np.int64]) -> list[Group]:
    """Of nodes that lie at these points, or nowhere for -1."""
    axes = {
        name: np.where(points < 0, np.nan, axis[points])
        for name, axis in zip("xyz", lines.axes, strict=False)
    }
    missing = {
        name: np.isnan(axis) for name, axis in axes.items() if np.isnan(axis).any()
    }
    columns = {name: Values(float, axis) for name, axis in axes.items()}
    return from_columns(columns, len(points), missing)


def located(
    table: Table,
    columns: dict[str, Column],
    found: Parsed,
    graph_data: dict[str, Any],
) -> list[Group]:
    """For a layer whose nodes are in columns: add the lengths, and give the nodes' places."""
    assert table.geometry is not None
    shapes = columns[table.names[table.geometry]].objects()
    lines, rows, *_ = features_of(shapes)
    if not len(rows):
        return []
    parts = _measured(lines, _are_degrees(table.source, lines, graph_data))
    counts, lengths = (np.bincount(rows, w, len(shapes)) for w in (None, parts))
    columns.setdefault("length", Column(Values(float, lengths), counts == 0))
    drawn, lasts, ends = counts > 0, counts.cumsum() - 1, lines.ends()
    tips = np.stack([ends[(lasts + 1 - counts)[drawn], 0], ends[lasts[drawn], 1]])
    nodes = np.stack(found.ends)[:, drawn]
    places = number_points(lines.axes[:2], tips.ravel()).reshape(2, -1)
    backward = _drawn_backward(nodes, places)
    if backward.any():
        table.source.assume(
            None,
            f"{backward.sum():,} lines are drawn from the target to the source, so one "
            "that meets no other may have its nodes' places swapped",
            "source",
            "target",
        )
    points = np.full(len(found.nodes.array), -1)
    points[nodes] = np.where(backward, tips[::-1], tips)
    return _coordinates(lines, points)


def _drawn_backward(nodes: Ids, places: Ids) -> NDArray[np.bool_]:
    """A node lies where most of its lines end. Each array has a row for either end."""
    pairs = nodes.astype(np.uint64) << np.uint64(32) | np.stack([places, places[::-1]])
    _, which, votes = np.unique(pairs.ravel(), return_inverse=True, return_counts=True)
    along, against = votes[which].reshape(pairs.shape).sum(axis=1)
    return against > along
