"""OpenStreetMap's streets, as the graph that OSMnx makes of them before it simplifies."""

import re
import time
from array import array
from collections.abc import Callable
from contextlib import closing
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_succinct import __version__
from nx_succinct._memory import release
from nx_succinct.columns import excerpts
from nx_succinct.columns.choose import Values, distinct_bits
from nx_succinct.columns.compiled import Table
from nx_succinct.columns.groups import Group, moved, to_table
from nx_succinct.compression.arrays import Ends, Ids
from nx_succinct.compression.limits import check_size
from nx_succinct.readwrite.highways import (
    NODE_TAGS,
    WAY_TAGS,
    direction,
    great_circle,
    selector,
)
from nx_succinct.readwrite.opl import is_binary, opl_blocks, tags_of
from nx_succinct.readwrite.parsed import Parsed, Settings
from nx_succinct.readwrite.source import Source
from nx_succinct.records.compiled import Collector
from nx_succinct.scratch.shelf import Shelf, joined_arrays

__all__ = ["read_osm"]

Numbers = NDArray[np.int64]

AT_ONCE = 1 << 16  # arcs
USEFUL = re.compile(f"[T,](?:{'|'.join(NODE_TAGS)})=".encode())


def read_osm(source: Source, settings: Settings) -> Parsed:
    nodes, ways = _Nodes(), _Ways(settings.network_type)
    # Reading the ways first spares keeping the other nodes, but XML is too slow to read twice.
    for kinds in ("WAY", "NODE") if is_binary(source) else ("NODE WAY",):
        wanted = distinct_bits(ways.references()) if kinds == "NODE" else None
        with closing(opl_blocks(source, kinds)) as blocks:
            for block in blocks:
                if block[:1] == b"n" and b"\nw" not in block:
                    nodes.add(block, wanted)
                    continue
                lines = block.split(b"\n")
                ways.add([line for line in lines if line[:1] == b"w"])
                check_size(0, 2 * ways.steps)  # most are two-way
                nodes.add(b" ".join(line for line in lines if line[:1] == b"n"), wanted)
    table = ways.table()
    references, owners = ways.paths()
    ids, points, node_data, positions = nodes.among(references)
    del nodes, references, wanted
    release(len(positions))
    check_size(len(ids), 2 * ways.steps, 4 * ways.steps)
    if len(positions) and not len(ids):
        source.assume(
            None, "it has ways but none of their nodes, so the graph is empty"
        )
    directions = np.asarray(ways.directions)
    ends, owners, backs = _arcs(positions, owners, directions)
    source.description.facts["ways"] = (
        f"{settings.network_type or 'all with a highway tag'}, "
        f"with {np.count_nonzero(positions < 0):,} of their nodes outside the extract"
    )
    del ways, positions
    release(len(owners))
    graph_data = {
        "created_date": time.strftime("%Y-%m-%d %H:%M:%S"),
        "created_with": f"nx-succinct {__version__}",
        "crs": "epsg:4326",
    }
    records = (
        _records(table, owners, backs, ends, points) if table and len(owners) else None
    )
    return Parsed(
        Values(int, ids),
        ends,
        True,
        node_data,
        [],
        multigraph=True,
        edge_records=records,
        graph_data=graph_data,
    )


def _numbers(text: bytes, dtype: type) -> NDArray[Any]:
    return np.fromstring(text, dtype, sep=" ") if text.strip() else np.empty(0, dtype)


def _degrees(words: list[bytes]) -> NDArray[np.float64]:
    text = b" ".join([*words, b""]).replace(b"x ", b"nan ").replace(b"y ", b"nan ")
    return _numbers(text.translate(None, b"xy"), np.float64)


def _find(ordered: Numbers, ids: Numbers) -> Numbers:
    """Each id's place in a sorted array, or -1."""
    if not len(ordered):
        return np.full(len(ids), -1)
    places = np.searchsorted(ordered, ids).clip(max=len(ordered) - 1)
    places[ordered[places] != ids] = -1
    return places


def _latest(ids: Numbers) -> Numbers:
    """As in a dict, an id that comes again keeps its place, and has its last row."""
    if (ids[1:] > ids[:-1]).all():
        return np.arange(len(ids), dtype=np.int64)
    first = np.unique(ids, return_index=True)[1]
    last = len(ids) - 1 - np.unique(ids[::-1], return_index=True)[1]
    return last[np.argsort(first)]


class _Nodes:
    def __init__(self) -> None:
        self.ids: Shelf[Numbers] = Shelf()
        self.points = Shelf([np.empty((0, 2))])  # latitude and longitude
        self.tags, self.tagged, self.count = Collector(), array("q"), 0

    def add(self, lines: bytes, wanted: Numbers | None) -> None:
        """Each is as ``n7 Tkey=value x11.6 y50.1``, or has a bare x and y."""
        words = lines.split()
        ids = _numbers(b"".join(words[::4]).replace(b"n", b" "), np.int64)
        axes = _degrees(words[3::4]), _degrees(words[2::4])
        kept = ~np.isnan(axes[0]) & (wanted is None or _find(wanted, ids) >= 0)
        rows = self.count + kept.cumsum() - 1
        for j, word in enumerate(words[1::4]):
            if len(word) > 1 and kept[j] and USEFUL.search(word):
                tags = tags_of(word)
                self.tags.add({key: tags[key] for key in NODE_TAGS if key in tags})
                self.tagged.append(rows[j])
        self.ids.append(ids[kept])
        self.points.append(np.column_stack(axes)[kept])
        self.count += int(kept.sum())

    def among(
        self, references: Numbers
    ) -> tuple[Numbers, NDArray[Any], list[Group], Numbers]:
        """The ids, places and attributes of the nodes in use, and each reference's position."""
        ids = joined_arrays(self.ids)
        rows = _latest(ids)
        rows = rows[_find(distinct_bits(references), ids[rows]) >= 0]
        ids, points = ids[rows], joined_arrays(self.points)[rows]
        order = np.argsort(ids, kind="stable")
        positions = np.append(order, -1)[_find(ids[order], references)]

        index = np.full(self.count, -1, np.int32)
        index[rows] = np.arange(len(rows), dtype=np.int64)
        groups = moved(self.tags.groups(), index[np.asarray(self.tagged, np.int64)])
        bare = np.ones(len(rows), bool)
        for group in groups:
            bare[group.items] = False
        groups.append(Group((), np.flatnonzero(bare).astype(np.int32), []))
        node_data = [
            Group(
                ("y", "x", *keys),
                items,
                [*(Values(float, axis[items]) for axis in points.T), *values],
            )
            for keys, items, values in groups
        ]
        return ids, points, node_data, positions


class _Ways:
    def __init__(self, network_type: str | None) -> None:
        self.network_type, self.selects = network_type, selector(network_type)
        self.records, self.texts = Collector(), dict[str, str]()
        self.ids, self.sizes, self.directions = array("q"), array("q"), array("b")
        self.runs: Shelf[Numbers] = Shelf()
        self.steps = 0  # from one node to the next

    def add(self, lines: list[bytes]) -> None:
        """Each is as ``w9 Tkey=value Nn7,n8``."""
        paths, shared = [], self.texts.setdefault
        for line in lines:
            name, word, path = line.split(b" ")
            tags = tags_of(word)
            if self.network_type and not self.selects(tags):
                continue
            self.ids.append(int(name[1:]))
            self.sizes.append(path.count(b"n"))
            self.steps += self.sizes[-1] - 1
            self.directions.append(direction(tags, self.network_type))
            record: dict[str, Any] = {"osmid": self.ids[-1]}
            for key in WAY_TAGS:
                if key in tags:
                    record[key] = shared(tags[key], tags[key])
            record["oneway"] = self.directions[-1] != 0
            self.records.add(record)
            paths.append(path)
        self.runs.append(
            _numbers(
                b"".join(paths).translate(None, b"N,").replace(b"n", b" "), np.int64
            )
        )

    def table(self) -> Table | None:
        """Of the attributes, which are let go as objects."""
        records, self.records = self.records, Collector()
        self.texts.clear()
        return to_table(records.groups(), len(records))

    def references(self) -> Numbers:
        references = joined_arrays(self.runs)
        self.runs.append(references)
        return references

    def paths(self) -> tuple[Numbers, Ids]:
        """The nodes' ids, way after way and without any twice in a row, and each one's way."""
        references, sizes = joined_arrays(self.runs), np.asarray(self.sizes, np.int64)
        rows = _latest(np.asarray(self.ids, np.int64))
        owners = rows.astype(np.uint32).repeat(sizes[rows])
        if len(rows) < len(sizes):
            shifts = sizes.cumsum()[rows] - sizes[rows].cumsum()
            references = references[
                np.arange(len(owners), dtype=np.int64) + shifts.repeat(sizes[rows])
            ]
        new = np.ones(len(owners), bool)
        new[1:] = (references[1:] != references[:-1]) | (owners[1:] != owners[:-1])
        return references[new], owners[new]


def _arcs(
    positions: Numbers, owners: Ids, directions: NDArray[Any]
) -> tuple[Ends, Ids, NDArray[np.bool_]]:
    """The arcs, each one's way, and which lead back. A way has those after its others."""
    present = positions >= 0
    steps = np.flatnonzero((owners[1:] == owners[:-1]) & present[1:] & present[:-1])
    firsts = np.flatnonzero(np.diff(owners[steps].astype(np.int64), prepend=-1))
    sizes, ways = np.diff(firsts, append=len(steps)), owners[steps[firsts]]
    # A two-way street has two runs of the same steps.
    runs = np.arange(len(ways), dtype=np.int64).repeat(1 + (directions[ways] == 0))
    returns = np.diff(runs, prepend=-1) == 0
    sizes, against = sizes[runs], directions[ways[runs]] < 0
    moves = np.where(against, -1, 1)
    origins = firsts[runs] + against * (sizes - 1) - moves * (sizes.cumsum() - sizes)
    at = np.arange(sizes.sum(), dtype=np.int64)
    at *= moves.astype(np.int8).repeat(sizes)
    at += origins.repeat(sizes)
    at, turned = steps[at], (returns | against).repeat(sizes)
    nodes = positions.astype(np.uint32)
    return (
        (nodes[at + turned], nodes[at + ~turned]),
        ways[runs].repeat(sizes),
        returns.repeat(sizes),
    )


def _records(
    table: Table,
    owners: Ids,
    backs: NDArray[np.bool_],
    ends: Ends,
    points: NDArray[Any],
) -> excerpts.Excerpt:
    """An arc has the attributes of its way, which are looked up a column at a time."""

    def of_way(c: int) -> Callable[[Ids, bool], Values]:
        return lambda arcs, _: Values(*table.columns[c].unpack()).take(
            table.places(c, owners[arcs])
        )

    def lengths(arcs: Ids, lend: bool) -> Values:
        metres = np.empty(len(arcs))
        for first in range(0, len(arcs), AT_ONCE):
            some = arcs[first : first + AT_ONCE]
            metres[first : first + AT_ONCE] = great_circle(
                *(points[end[some]] for end in ends)
            )
        return Values(np.float64, metres)

    shared = [
        excerpts.Source(key, table.columns[c].kind, of_way(c))
        for c, key in enumerate(table.keys)
    ]
    own = (
        excerpts.Source(
            "reversed", bool, lambda arcs, _: Values(bool, backs[arcs].astype(np.int64))
        ),
        excerpts.Source("length", np.float64, lengths),
    )
    layouts = [
        (*(shared[c] for c in members), *own)
        for members in np.split(table.members, table.starts[1:-1])
    ]
    labels = table.layout.unpack().astype(np.uint32)[owners]
    return excerpts.Excerpt(np.arange(len(owners), dtype=np.uint32), labels, layouts)
