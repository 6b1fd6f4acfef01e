"""Take down OpenStreetMap's nodes and ways from lines of OPL.

Where a file may have several versions of an object, a line has two more fields after the id:
as ``v3``, and ``dV`` for one that is visible or ``dD`` for one that is deleted.
"""

import re
from array import array
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_succinct.columns.choose import Values, distinct_bits
from nx_succinct.columns.compiled import Table
from nx_succinct.columns.groups import Group, moved, to_table
from nx_succinct.columns.polylines import spans
from nx_succinct.compression.arrays import Ids
from nx_succinct.readwrite.drivers.osm.highways import (
    NODE_TAGS,
    WAY_TAGS,
    direction,
    hint_of,
    more_tags,
    selector,
    wanted_tags,
)
from nx_succinct.readwrite.drivers.osm.opl import tags_of
from nx_succinct.readwrite.parsed import Settings
from nx_succinct.records.compiled import Collector
from nx_succinct.scratch.shelf import Shelf, joined_arrays

__all__ = ["Nodes", "Numbers", "Ways"]

Numbers = NDArray[np.int64]

ON_A_WAY = -1  # as a version, that of a place which is only known from a way
PLACES_A_DEGREE = 10**7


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


def _latest(ids: Numbers, ranks: NDArray[Any]) -> Numbers:
    """An id that comes again keeps its place, and has the last of its highest rows."""
    if (ids[1:] > ids[:-1]).all():
        return np.arange(len(ids), dtype=np.int64)
    order = np.lexsort((ranks, ids))
    starts = np.flatnonzero(np.append(True, np.diff(ids[order]) != 0))
    last = order[np.append(starts[1:], len(ids)) - 1]
    return last[np.argsort(np.minimum.reduceat(order, starts))]


class Nodes:
    def __init__(self, settings: Settings) -> None:
        self.keys = [*NODE_TAGS, *more_tags(settings.named)]
        self.hint = re.compile(f"[T,](?:{hint_of(self.keys)})".encode())
        self.ids: Shelf[Numbers] = Shelf()
        self.points = Shelf(
            [np.empty((0, 2))]
        )  # latitude and longitude; NaN if deleted
        self.versions: Shelf[NDArray[np.int16]] = Shelf()
        self.tags, self.tagged, self.count = Collector(), array("q"), 0

    def add(self, lines: bytes, wanted: Numbers | None) -> None:
        """Each is as ``n7 Tkey=value x11.6 y50.1``, or has a bare x and y."""
        words = lines.split()
        width = 6 if words and words[1][:1] == b"v" else 4
        ids = _numbers(b"".join(words[::width]).replace(b"n", b" "), np.int64)
        points = np.column_stack([_degrees(words[width - k :: width]) for k in (1, 2)])
        kept, versions = ~np.isnan(points[:, 0]), np.zeros(len(ids))
        if width == 6:
            versions = _numbers(b"".join(words[1::6]).replace(b"v", b" "), np.int64)
            if b" dD " in lines:
                deleted = np.array(words[2::6]) == b"dD"
                points[deleted], kept[deleted] = np.nan, True
        if wanted is not None:
            kept &= _find(wanted, ids) >= 0
        rows = self.count + kept.cumsum() - 1
        for j, word in enumerate(words[width - 3 :: width]):
            if len(word) > 1 and kept[j] and self.hint.search(word):
                tags = tags_of(word)
                self.tags.add({key: tags[key] for key in self.keys if key in tags})
                self.tagged.append(rows[j])
        self.extend(ids[kept], points[kept], versions[kept])

    def extend(
        self, ids: Numbers, points: NDArray[Any], versions: NDArray[Any]
    ) -> None:
        self.ids.append(ids)
        self.points.append(points)
        self.versions.append(versions.clip(max=2**15 - 1).astype(np.int16))
        self.count += len(ids)

    def among(
        self, references: Numbers
    ) -> tuple[Numbers, NDArray[Any], list[Group], Numbers]:
        """The ids, places and attributes of the nodes in use, and each reference's position."""
        ids = joined_arrays(self.ids)
        rows, points = (
            _latest(ids, joined_arrays(self.versions)),
            joined_arrays(self.points),
        )
        rows = rows[_find(distinct_bits(references), ids[rows]) >= 0]
        rows = rows[~np.isnan(points[rows, 0])]
        ids, points = ids[rows], points[rows]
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


class Ways:
    """Those that are selected get a row each. Places on them go to the `nodes`."""

    def __init__(self, settings: Settings, nodes: Nodes) -> None:
        self.network_type, self.nodes = settings.network_type, nodes
        self.wanted, self.selects = (
            wanted_tags(settings.tags),
            selector(self.network_type),
        )
        self.keys = [
            *dict.fromkeys([*WAY_TAGS, *self.wanted, *more_tags(settings.named)])
        ]
        self.records, self.texts = Collector(), dict[str, str]()
        self.sizes, self.directions = array("q"), array("b")
        # Of all ways: twice the version, plus one if it has a row.
        self.ids, self.ranks = array("q"), array("q")
        self.runs: Shelf[Numbers] = Shelf()
        self.steps = 0  # from one node to the next
        self.tagged = self.deleted = self.nameless = 0

    def add(self, lines: list[bytes]) -> None:
        """Each is as ``w9 Tkey=value Nn7xy,n8x11.6y50.1``."""
        paths, shared = [], self.texts.setdefault
        hint = re.compile(
            hint_of(self.wanted).encode()
        )  # most ways of a map are buildings
        for line in lines:
            fields = line.split(b" ")
            osmid, word, path = int(fields[0][1:]), fields[-2], fields[-1]
            rank = 2 * int(fields[1][1:]) if len(fields) > 3 else 0
            if fields[2] == b"dD":
                self.deleted += 1
            elif hint.search(word) and self.is_selected(tags := tags_of(word)):
                rank += 1
                self.sizes.append(path.count(b"n"))
                self.directions.append(heading := direction(tags, self.network_type))
                record: dict[str, Any] = {"osmid": osmid}
                for key in filter(tags.__contains__, self.keys):
                    record[key] = shared(tags[key], tags[key])
                record["oneway"] = heading != 0
                self.records.add(record)
                paths.append(path)
            self.ids.append(osmid)
            self.ranks.append(rank)
        references = self.references_in(b"".join(paths).translate(None, b"N,"))
        self.runs.append(references)
        self.steps += len(references) - len(paths)

    def is_selected(self, tags: dict[str, str]) -> bool:
        for key, values in self.wanted.items():
            if key in tags and (values is None or tags[key] in values):
                self.tagged += 1
                return not self.network_type or self.selects(tags)
        return False

    def references_in(self, text: bytes) -> Numbers:
        if b"x" not in (bare := text.replace(b"xy", b"")):
            return _numbers(bare.replace(b"n", b" "), np.int64)
        words = (
            text.replace(b"n", b" ").replace(b"x", b" x").replace(b"y", b" y").split()
        )
        ids = _numbers(b" ".join(words[::3]), np.int64)
        points = np.column_stack([_degrees(words[k::3]) for k in (2, 1)])
        known = ~np.isnan(points[:, 0])
        if (nameless := known & (ids == 0)).any():  # then its place is its id
            north, east = np.rint((points[nameless] + (90, 180)) * PLACES_A_DEGREE).T
            ids[nameless] = -1 - (north.astype(np.int64) << 32 | east.astype(np.int64))
            self.nameless += int(nameless.sum())
        self.nodes.extend(ids[known], points[known], np.full(known.sum(), ON_A_WAY))
        return ids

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
        ranks = np.asarray(self.ranks, np.int64)
        latest = _latest(np.asarray(self.ids, np.int64), ranks)
        rows = ((ranks & 1).cumsum() - 1)[latest[ranks[latest] & 1 == 1]]
        owners = rows.astype(np.uint32).repeat(sizes[rows])
        if not np.array_equal(rows, np.arange(len(sizes), dtype=np.int64)):
            references = references[spans((sizes.cumsum() - sizes)[rows], sizes[rows])]
        new = np.ones(len(owners), bool)
        new[1:] = (references[1:] != references[:-1]) | (owners[1:] != owners[:-1])
        return references[new], owners[new]
