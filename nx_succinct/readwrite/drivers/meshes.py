"""Meshes in OBJ and OFF files. The edges are the sides of the faces."""

import re
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from nx_succinct.columns.choose import from_array
from nx_succinct.columns.groups import from_columns
from nx_succinct.compression.limits import check_size
from nx_succinct.convert.assembly import split_ends
from nx_succinct.convert.embeddings import next_corners
from nx_succinct.readwrite.driver import Driver
from nx_succinct.readwrite.parsed import Parsed, Settings, numbered
from nx_succinct.readwrite.source import LONGEST_LINE, Lines, Source
from nx_succinct.readwrite.text.numbers import (
    check_promise,
    check_range,
    header_counts,
    ragged,
    split_first,
    table,
    to_numbers,
)
from nx_succinct.scratch.shelf import Shelf, joined_arrays
from nx_succinct.store.lists import number_pairs

__all__ = ["DRIVERS", "MESH", "counted_faces", "mesh", "take_lines"]

Counts = NDArray[np.int64]


def mesh(
    points: NDArray[np.float64],
    corners: Counts,
    sizes: Counts,
    settings: Settings,
    segments: Counts | None = None,
) -> Parsed:
    """The graph of some faces, and of `segments` that belong to no face."""
    check_size(len(points), len(corners) // 2, len(corners))
    sizes = sizes[sizes > 0]
    following = corners[next_corners(sizes)]
    distinct = corners != following  # a repeated corner makes no side
    pairs = np.column_stack([corners, following])[distinct]
    # What is left of a face may be just an edge.
    owners = np.arange(len(sizes), dtype=np.int64).repeat(sizes)[distinct]
    sizes = np.bincount(owners)
    corners, sizes = corners[distinct][sizes[owners] > 2], sizes[sizes > 2]
    if segments is not None:
        pairs = np.vstack([pairs, segments])
    u, v = split_ends(pairs[::-1])  # since the last of equal edges is the one numbered
    kept = number_pairs(len(points), np.minimum(u, v), np.maximum(u, v), False)[0] >= 0
    return Parsed(
        numbered(len(points), settings),
        (u[::-1][kept[::-1]], v[::-1][kept[::-1]]),
        False,
        from_columns({"pos": from_array(points)}, len(points)),
        [],
        symmetric=True,
        faces=(corners, sizes),
    )


OBJ_WORDS = re.compile(
    "v[tnp]|[gosp]|mg|use(mtl|map)|(mtl|map)lib|lod|bevel|[cd]_interp|[cs]tech|.*_obj"
)


def read_obj(source: Source, settings: Settings) -> Parsed:
    points = Shelf([np.empty((0, 3))])
    runs: dict[str, list[Shelf[Counts]]] = {
        kind: [Shelf(), Shelf(), Shelf()] for kind in "fl"
    }
    count, begun, length = 0, [], 0
    for lines in source.content("#"):
        rows: dict[str, list[tuple[int, str, int]]] = {kind: [] for kind in "vfl"}
        for number, text in zip(*lines, strict=True):
            text = text.partition("#")[0]
            if text.endswith("\\"):
                begun.append(text[:-1])
                if (length := length + len(text) + 64) > LONGEST_LINE:
                    raise source.too_long(number)
                continue
            if begun:
                text, begun, length = " ".join([*begun, text]).strip(), [], 0
            kind = text.split(None, 1)[0]
            if kind in rows:
                rows[kind].append((number, text[1:], count))
                count += kind == "v"
            elif not OBJ_WORDS.fullmatch(kind):
                raise source.error(
                    number, f"{kind[:40]!r} is no statement of a polygon mesh"
                )
        for kind, found in rows.items():
            part = Lines([row[0] for row in found], [row[1] for row in found])
            if kind == "v":
                points.append(
                    np.column_stack(table(source, part, [float] * 3, more=True))
                )
                continue
            words, places, sizes = ragged(part)
            ids = to_numbers(source, [w.partition("/")[0] for w in words], places, int)
            before = np.array([row[2] for row in found], np.int64).repeat(sizes)
            ids = np.where(ids < 0, ids + before + 1, ids)  # counted from the latest
            for run, array in zip(runs[kind], (ids, places, sizes), strict=True):
                run.append(array)
    corners, places, sizes = map(joined_arrays, runs["f"])
    check_range(source, corners, places, 1, count)
    stops, places, _ = map(joined_arrays, runs["l"])
    check_range(source, stops, places, 1, count)
    segments = np.column_stack([stops[:-1], stops[1:]])[places[:-1] == places[1:]]
    return mesh(joined_arrays(points), corners - 1, sizes, settings, segments - 1)


def take_lines(
    source: Source,
    blocks: Iterator[Lines],
    line: int | None,
    parts: list[tuple[str, int]],
) -> Iterator[tuple[int, Lines]]:
    """Share the lines out among the parts that the header on `line` promises."""
    index = found = 0
    for numbers, texts in blocks:
        while texts:
            while index < len(parts) and found == parts[index][1]:
                index, found = index + 1, 0
            if index == len(parts):
                raise source.error(
                    numbers[0], "there are more lines than the header says"
                )
            count = min(len(texts), parts[index][1] - found)
            yield index, Lines(numbers[:count], texts[:count])
            numbers, texts, found = numbers[count:], texts[count:], found + count
    for what, promised in parts[index:]:
        check_promise(source, line, what, promised, found)
        found = 0


def counted_faces(source: Source, lines: Lines, count: int) -> tuple[Counts, Counts]:
    """The corners and sizes of faces written as their size, their corners, and more."""
    rows = [text.split() for text in lines.texts]
    sizes = to_numbers(source, [row[0] for row in rows], lines.numbers, int)
    words = []
    for number, size, row in zip(lines.numbers, sizes.tolist(), rows, strict=True):
        if not 0 <= size < len(row):
            raise source.error(
                number, f"expected {size} vertices, but found {len(row) - 1}"
            )
        words += row[1 : size + 1]
    places = np.array(lines.numbers).repeat(sizes)
    corners = to_numbers(source, words, places, int)
    check_range(source, corners, places, 0, count)
    return corners, sizes


def read_off(source: Source, settings: Settings) -> Parsed:
    line, text, blocks = split_first(source.content("#"))
    keyword = re.match("(ST)?C?N?OFF", text)
    text = text[keyword.end() if keyword else 0 :].partition("#")[0]
    if not text.strip():
        line, text, blocks = split_first(blocks)
    what = "the numbers of vertices and faces"
    count, faces, *_ = header_counts(
        source, line, text.partition("#")[0].split(), 2, 3, what
    )
    points = Shelf([np.empty((0, 3))])
    corners, sizes = Shelf[Counts](), Shelf[Counts]()
    for part, lines in take_lines(
        source, blocks, line, [("vertices", count), ("faces", faces)]
    ):
        if part == 0:
            points.append(np.column_stack(table(source, lines, [float] * 3, more=True)))
        else:
            found = counted_faces(source, lines, count)
            corners.append(found[0])
            sizes.append(found[1])
    return mesh(
        joined_arrays(points), joined_arrays(corners), joined_arrays(sizes), settings
    )


MESH = "Nodes from 0, unused ones too, with `pos`"
DRIVERS = [
    Driver(
        "obj", "OBJ", "obj", read_obj, MESH, options="embedding",
        likely_opening=r"(?:(?:#|mtllib |[og] ).*+\s*+)*+(v( +[-+.0-9eE]++){3,7}\s+){3}",
    ),
    Driver(
        "off", "OFF", "off", read_off, MESH, options="embedding",
        likely_opening=r"(?:#.*+\s*+)*+(ST)?C?N?OFF\s+[0-9#]",
    ),
]  # fmt: skip
