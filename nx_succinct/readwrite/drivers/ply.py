"""Meshes in PLY files, as text or binary."""

import re
import struct
from bisect import bisect
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import islice
from typing import IO, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nx_succinct.readwrite.driver import Driver
from nx_succinct.readwrite.drivers.meshes import MESH, mesh, take_lines
from nx_succinct.readwrite.parsed import Parsed, Settings
from nx_succinct.readwrite.source import LONGEST_LINE, Lines, Source
from nx_succinct.readwrite.text.numbers import header_counts, ragged, to_numbers
from nx_succinct.scratch.shelf import Shelf, joined_arrays

__all__ = ["DRIVERS"]

TYPES = {
    name: code
    for code, names in {
        "b": "char int8",
        "B": "uchar uint8",
        "h": "short int16",
        "H": "ushort uint16",
        "i": "int int32",
        "I": "uint uint32",
        "f": "float float32",
        "d": "double float64",
    }.items()
    for name in names.split()
}
BYTE_ORDERS = {"ascii": "", "binary_little_endian": "<", "binary_big_endian": ">"}
CORNERS = ("vertex_indices", "vertex_index")
AT_ONCE = 1 << 20  # bytes
COLOURS = ("red", "green", "blue", "alpha")


class Property(NamedTuple):
    name: str
    kind: str
    counter: str | None  # the type of a list's length


class Element(NamedTuple):
    name: str
    rows: int
    properties: list[Property]


# An element's values by property, and the lengths of those that are lists.
Columns = dict[str, tuple[NDArray[Any], NDArray[np.int64]]]


def read_ply(source: Source, settings: Settings) -> Parsed:
    if re.search(
        r"(?m)^[ \t]*+format\s+binary", source.opening.partition("end_header")[0]
    ):
        with source.binary() as file:
            order, elements, _ = _header(source, _header_lines(source, file))
            blocks = iter(partial(file.read, AT_ONCE), b"")
            data = joined_arrays(
                Shelf(np.frombuffer(b, np.uint8) for b in blocks), np.uint8
            ).data
        found, at = {}, 0
        for element in elements:
            found[element.name], at = _binary(source, data, at, element, order)
    else:
        texts = (text for lines in source.blocks() for text in lines.texts)
        _, elements, line = _header(source, texts)
        found = _text(source, elements, line)

    vertices = found.get("vertex", {})
    axes = [vertices[axis][0] for axis in "xyz" if axis in vertices]
    if len(axes) < 2 or len(set(map(len, axes))) > 1:
        raise source.error(None, "the vertices have no coordinates x and y")
    points = np.column_stack(axes).astype(np.float64)
    corners, sizes, ends = _connections(source, elements, found)
    for what, ids, counts in (
        ("face", corners, sizes),
        *(("edge", e, None) for e in ends),
    ):
        wrong = np.flatnonzero(
            ~((ids >= 0) & (ids < len(points)) & (ids == np.trunc(ids)))
        )
        if len(wrong):
            row = wrong[0] if counts is None else np.sum(counts.cumsum() <= wrong[0])
            raise source.error(
                None,
                f"{what} {row} has the vertex {ids[wrong[0]]}, which does not exist",
            )
    segments = np.column_stack(ends).astype(np.int64)
    return mesh(points, corners.astype(np.int64), sizes, settings, segments)


def _connections(
    source: Source, elements: list[Element], found: dict[str, Columns]
) -> tuple[NDArray[Any], NDArray[np.int64], list[NDArray[Any]]]:
    """The corners and sizes of the faces, and the ends of the other edges."""
    none = np.empty(0, np.int64)
    faces, ends = [(none, none)], [none, none]
    for name, rows, properties in elements:
        lists = [
            p.name
            for p in properties
            if p.counter and (p.name in CORNERS or p.kind not in "fd")
        ]
        lists.sort(key=lambda key: key not in CORNERS)
        scalars = [p.name for p in properties if not p.counter and p.kind not in "fd"]
        if name in ("face", "tristrips"):
            if not lists:
                raise source.error(None, f"the element {name} has no list of vertices")
            listed = found[name][lists[0]]
            faces.append(listed if name == "face" else _triangles(*listed))
        elif name == "edge" and lists:
            faces.append(found[name][lists[0]])  # a face of two corners is an edge
        elif name == "edge":
            keys = ["vertex1", "vertex2"]
            if not found[name].keys() >= set(keys):
                keys = [key for key in scalars if key not in COLOURS]
                if len(keys) < 2:
                    raise source.error(None, "the element edge has no two vertices")
                if keys[2:]:
                    source.assume(
                        None,
                        f"{keys[0]} and {keys[1]} are taken for the ends of an edge",
                    )
            ends = [found[name][key][0] for key in keys[:2]]
        elif (
            rows
            and name not in ("vertex", "material", "camera")
            and (lists or scalars[1:])
        ):
            source.assume(
                None, f"the element {name} may join vertices, but is not read"
            )
    corners, sizes = (np.concatenate(part) for part in zip(*faces, strict=True))
    return corners, sizes, ends


def _triangles(
    strips: NDArray[Any], sizes: NDArray[np.int64]
) -> tuple[NDArray[Any], NDArray[np.int64]]:
    """In a strip, any three vertices in a row are a face, and -1 begins a new strip."""
    strips = np.insert(strips.astype(np.int64), sizes.cumsum() - sizes, -1)
    at = np.arange(len(strips), dtype=np.int64)
    depth = at - np.maximum.accumulate(np.where(strips == -1, at, 0))
    last, turned = (
        at[depth > 2],
        (depth[depth > 2] - 1) % 2,
    )  # every other one is turned over
    a, b, c = strips[last - 2 + turned], strips[last - 1 - turned], strips[last]
    whole = (a != b) & (b != c) & (a != c)  # the others only lead on to the next strip
    return np.column_stack([a, b, c])[whole].ravel(), np.full(whole.sum(), 3)


def _header_lines(source: Source, file: IO[bytes]) -> Iterator[str]:
    for line, raw in enumerate(iter(lambda: file.readline(LONGEST_LINE), b""), 1):
        if len(raw) == LONGEST_LINE:
            raise source.too_long(line)
        yield raw.decode("latin-1")


def _header(source: Source, texts: Iterable[str]) -> tuple[str, list[Element], int]:
    """The byte order, the elements, and the number of the header's last line."""
    order = ""
    elements: list[Element] = []
    for line, text in enumerate(texts, 1):
        match text.split():
            case [] | ["ply"] | ["comment" | "obj_info", *_]:
                pass
            case ["format", name, _] if name in BYTE_ORDERS:
                order = BYTE_ORDERS[name]
            case ["element", name, count]:
                [rows] = header_counts(source, line, [count], 1, 1, "a count")
                elements.append(Element(name, rows, []))
            case ["property", kind, name] if elements and kind in TYPES:
                elements[-1].properties.append(Property(name, TYPES[kind], None))
            case ["property", "list", counter, kind, name] if (
                elements and kind in TYPES and TYPES.get(counter, "f") not in "fd"
            ):
                elements[-1].properties.append(
                    Property(name, TYPES[kind], TYPES[counter])
                )
            case ["end_header"]:
                return (
                    order,
                    [element for element in elements if element.properties],
                    line,
                )
            case _:
                raise source.error(
                    line, f"{text.strip()[:40]!r} is no line of a PLY header"
                )
    raise source.error(None, "the PLY header does not end")


def _columns(element: Element, rows: Iterable[list[Sequence[Any]]]) -> Columns:
    """From rows that have a run of values for each property."""
    runs: list[tuple[list[Any], list[int]]] = [([], []) for _ in element.properties]
    for row in rows:
        for (values, sizes), run in zip(runs, row, strict=True):
            values += run
            sizes.append(len(run))
    return {
        item.name: (np.array(values), np.array(sizes, np.int64))
        for item, (values, sizes) in zip(element.properties, runs, strict=True)
    }


def _text(source: Source, elements: list[Element], header: int) -> dict[str, Columns]:
    def after_header() -> Iterator[Lines]:
        for numbers, texts in source.content(""):
            first = bisect(numbers, header)
            yield Lines(numbers[first:], texts[first:])

    parts = [(f"rows of {element.name}", element.rows) for element in elements]
    shelves = [
        {
            key: [Shelf([part]) for part in both]
            for key, both in _columns(element, []).items()
        }
        for element in elements
    ]
    for index, lines in take_lines(source, after_header(), None, parts):
        words, places, sizes = ragged(lines)
        values = iter(to_numbers(source, words, places, None).tolist())
        rows = (
            _text_row(source, line, elements[index], list(islice(values, size)))
            for line, size in zip(lines.numbers, sizes.tolist(), strict=True)
        )
        for key, both in _columns(elements[index], rows).items():
            for shelf, part in zip(shelves[index][key], both, strict=True):
                shelf.append(part)
    return {
        element.name: {
            key: (joined_arrays(values), joined_arrays(sizes))
            for key, (values, sizes) in found.items()
        }
        for element, found in zip(elements, shelves, strict=True)
    }


def _text_row(
    source: Source, line: int, element: Element, values: list[Any]
) -> list[Sequence[Any]]:
    row: list[Sequence[Any]] = []
    at = 0
    for item in element.properties:
        size = 1
        if item.counter:
            size = (
                int(values[at])
                if at < len(values) and 0 <= values[at] < 2**31
                else 2**31
            )
            at += 1
        row.append(values[at : at + size])
        at += size
    if at != len(values):
        raise source.error(
            line, f"the numbers do not match the properties of {element.name}"
        )
    return row


def _binary(
    source: Source, data: memoryview, at: int, element: Element, order: str
) -> tuple[Columns, int]:
    """An element's values, and where it ends."""

    def row() -> list[Sequence[Any]]:
        nonlocal at
        runs: list[Sequence[Any]] = []
        try:
            for item in element.properties:
                size = 1
                if item.counter:
                    [size] = struct.unpack_from(order + item.counter, data, at)
                    at += struct.calcsize(order + item.counter)
                runs.append(struct.unpack_from(f"{order}{size}{item.kind}", data, at))
                at += size * struct.calcsize(order + item.kind)
        except struct.error:
            raise source.error(
                None,
                f"the header promises {element.rows:,} rows of {element.name}, "
                "but the file ends before them",
            ) from None
        return runs

    if not element.rows:
        return _columns(element, []), at
    # Mostly every row is laid out as the first is, and NumPy can read them at once.
    start, sizes = at, [len(run) for run in row()]
    fields: list[Any] = []
    for j, (item, size) in enumerate(zip(element.properties, sizes, strict=True)):
        fields += [(f"size{j}", order + item.counter)] if item.counter else []
        fields.append((str(j), order + item.kind, (size,)))
    stop, at = start + element.rows * (at - start), start
    if stop <= len(data):
        table = np.frombuffer(data, np.dtype(fields), element.rows, start)
        if all((table[f[0]] == table[f[0]][0]).all() for f in fields if len(f) == 2):
            return {
                item.name: (table[str(j)].ravel(), np.full(element.rows, sizes[j]))
                for j, item in enumerate(element.properties)
            }, stop
    return _columns(element, (row() for _ in range(element.rows))), at


DRIVERS = [
    Driver(
        "ply", "PLY", "ply", read_ply, MESH,
        opening=r"ply\s+(format|comment)", options="embedding",
    )
]  # fmt: skip
