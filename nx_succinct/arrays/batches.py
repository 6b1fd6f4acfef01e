"""Answer for many vertices piece by piece, and put the answers in the order asked for."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike, NDArray

from nx_succinct.arrays import rows
from nx_succinct.arrays.opening import Opened
from nx_succinct.arrays.ordering import Ordering
from nx_succinct.columns.groups import stable_order
from nx_succinct.compression.arrays import Ids
from nx_succinct.kernel.compiled import Graph

__all__ = ["Edges", "by_piece", "edge_runs", "read_rows"]

WORTH_SHARING = 1 << 12  # vertices; fewer take less time than starting threads
LEAST_RUN = 1 << 15  # entries of rows
RUNS = 4  # of all edges; each decodes nearly every piece
NO_NUMBERS = np.empty(0, np.uint32)


def by_piece(
    opened: Opened, vertices: Ids, ask: Callable[[Graph, Ids], Any], dtype: DTypeLike
) -> NDArray[Any]:
    """An answer for each vertex. `ask` gives those at some of their indices."""
    indices, answers = stable_order(vertices), np.empty(len(vertices), dtype)

    def task(graph: Graph, run: slice) -> None:
        answers[indices[run]] = ask(graph, indices[run])

    opened.in_runs(task, len(vertices), WORTH_SHARING)
    return answers


def read_rows(
    opened: Opened,
    vertices: Ids,
    of_edges: bool = False,
    numbered: bool = False,
    listed: rows.Listed | None = None,
) -> tuple[NDArray[np.int64], Ids, Ids | None]:
    """The offsets of their rows, the targets, and any edges' numbers, as `Rows` has them."""
    kernels: list[tuple[rows.Rows, Ids]] = []

    def read(graph: Graph, at: Ids) -> NDArray[np.int64]:
        kernel = rows.Rows(
            graph, vertices[at], opened.split, of_edges, numbered, listed
        )
        kernels.append((kernel, at))
        return kernel.read()

    offsets = np.zeros(len(vertices) + 1, np.int64)
    by_piece(opened, vertices, read, np.int64).cumsum(out=offsets[1:])
    targets = np.empty(offsets[-1], np.uint32)
    numbers = np.empty_like(targets) if numbered else None
    while kernels:
        kernel, at = kernels.pop()
        kernel.copy_to(offsets[at], targets, numbers)
    return offsets, targets, numbers


class Edges(NamedTuple):
    sources: Ids
    targets: Ids
    numbers: Ids  # of their records, or none at all


def edge_runs(
    opened: Opened, numbered: bool, most: int | None = None
) -> Iterator[Edges]:
    """The edges in the order of ``S.edges``, reading about `most` entries of rows at a time."""
    graph, edits = opened.graph, opened.dynamic.edits
    entries = (2 - graph.directed) * edits.links
    whole = most is None
    most = max(entries // RUNS if most is None else min(most, entries), LEAST_RUN)
    listed = None if graph.directed else rows.Listed(graph)
    step = min(most * edits.size // (entries + 1) + 1, most)
    for vertices in Ordering(opened).in_order(step, whole):
        for part, is_long in _parts(opened, vertices, 2 * most):
            if is_long:
                yield from _long_row(opened, int(part[0]), numbered, listed, most)
            else:
                yield _short_rows(opened, part, numbered, listed)


def _parts(opened: Opened, vertices: Ids, most: int) -> Iterator[tuple[Ids, bool]]:
    """Runs of vertices with at most so many entries, or else of one, which is then long."""
    ends = by_piece(
        opened, vertices, lambda g, at: rows.row_bounds(g, vertices[at]), np.int64
    ).cumsum()
    first = 0
    while first < len(vertices):
        stop = int(ends.searchsorted(most + (ends[first - 1] if first else 0), "right"))
        yield vertices[first : max(stop, first + 1)], stop == first
        first = max(stop, first + 1)


def _short_rows(
    opened: Opened, vertices: Ids, numbered: bool, listed: rows.Listed | None
) -> Edges:
    offsets, targets, numbers = read_rows(opened, vertices, True, numbered, listed)
    counts = np.diff(offsets)
    kept = slice(None) if listed is None else listed.firsts(vertices, counts, targets)
    return Edges(
        vertices.repeat(counts)[kept],
        targets[kept],
        NO_NUMBERS if numbers is None else numbers[kept],
    )


def _long_row(
    opened: Opened, v: int, numbered: bool, listed: rows.Listed | None, most: int
) -> Iterator[Edges]:
    parts = rows.row_parts(opened.graph, v, opened.split, listed, most)
    for targets, numbers in parts:
        yield Edges(
            np.full(len(targets), v, np.uint32),
            targets,
            numbers if numbered else NO_NUMBERS,
        )
    if listed is not None:
        listed.add(v)
