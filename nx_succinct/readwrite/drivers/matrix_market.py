"""Matrix Market files, as adjacency matrices."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_succinct.classes.graph import SuccinctGraph
from nx_succinct.columns.choose import from_array
from nx_succinct.columns.groups import from_columns
from nx_succinct.readwrite import data_loss
from nx_succinct.readwrite.driver import Driver, Writer, text_writer
from nx_succinct.readwrite.errors import FormatError
from nx_succinct.readwrite.parsed import Parsed, Settings, numbered
from nx_succinct.readwrite.source import Lines, Source
from nx_succinct.readwrite.text.node_names import node_positions, stored_names
from nx_succinct.readwrite.text.numbers import (
    check_promise,
    check_range,
    header_counts,
    split_first,
    table,
)
from nx_succinct.scratch.shelf import Shelf, joined_arrays

__all__ = ["DRIVERS"]

FIELDS: dict[str, list[type | None]] = {
    "pattern": [],
    "integer": [int],
    "unsigned-integer": [int],
    "real": [float],
    "double": [float],
    "complex": [float, float],
}
MIRRORS: dict[str, Any] = {
    "general": None,
    "symmetric": None,
    "skew-symmetric": np.negative,
    "hermitian": np.conjugate,
}


def read_matrix_market(source: Source, settings: Settings) -> Parsed:
    banner = re.search(
        rf"(?im)^[ \t]*+%++MatrixMarket\s+matrix\s+(coordinate|array)\s+({'|'.join(FIELDS)})"
        rf"\s+({'|'.join(MIRRORS)})",
        source.opening,
    )
    if banner is None or (banner[1].lower(), banner[2].lower()) == ("array", "pattern"):
        raise source.error(
            1,
            "expected a banner such as '%%MatrixMarket matrix coordinate real general'",
        )
    kind = [word.lower() for word in banner.groups()]
    try:
        return _matrix(source, settings, kind, source.content("%#"))
    except FormatError:
        # Some collections turn the size into a comment, to make an edge list of the file.
        if size := re.search(
            r"(?m)^%\s*+(([0-9]++)\s++\2\s++[0-9]++)\s*?\n(?!%)", source.opening
        ):
            line = source.opening.count("\n", 0, size.start()) + 1
            with suppress(FormatError):
                return _matrix(
                    source,
                    settings,
                    kind,
                    chain([Lines([line], [size[1]])], source.content("%#")),
                )
        raise


def _matrix(
    source: Source, settings: Settings, kind: list[str], content: Iterator[Lines]
) -> Parsed:
    layout, field, symmetry = kind
    sparse = layout == "coordinate"
    line, text, blocks = split_first(content)
    width = 2 + sparse
    count, columns, *promised = header_counts(
        source, line, text.split(), width, width, "the size of the matrix"
    )
    if count != columns:
        raise source.error(
            line, f"an adjacency matrix is square, not {count} by {columns}"
        )

    kinds = [int, int][: 2 * sparse] + FIELDS[field]
    runs: list[Shelf[NDArray[Any]]] = [Shelf() for _ in kinds]
    for lines in blocks:
        for j, column in enumerate(table(source, lines, kinds)):
            if sparse and j < 2:
                check_range(source, column, lines.numbers, 1, count)
            runs[j].append(column)
    arrays = [joined_arrays(run) for run in runs]
    if field == "complex":
        arrays[-2:] = [arrays[-2] + 1j * arrays[-1]]
    if sparse:
        check_promise(source, line, "entries", promised[0], len(arrays[0]), count)
        arrays[:2] = arrays[0] - 1, arrays[1] - 1
    else:
        arrays = _nonzero(source, line, count, symmetry, arrays[0])
    if mirror := MIRRORS[symmetry]:
        off = arrays[0] != arrays[1]
        images = [arrays[1][off], arrays[0][off], *(mirror(w[off]) for w in arrays[2:])]
        arrays = [np.concatenate(pair) for pair in zip(arrays, images, strict=True)]
    edge_data = {"weight": from_array(arrays[2])} if arrays[2:] else {}
    return Parsed(
        stored_names(source, count) or numbered(count, settings),
        (arrays[0].astype(np.uint32), arrays[1].astype(np.uint32)),
        symmetry != "symmetric",
        [],
        from_columns(edge_data, len(arrays[0])),
        symmetry == "symmetric",
    )


def _nonzero(
    source: Source, line: int | None, count: int, symmetry: str, values: NDArray[Any]
) -> list[NDArray[Any]]:
    """The entries of a dense matrix, which is listed column by column."""
    skew = int(symmetry == "skew-symmetric")
    whole = symmetry == "general"
    promised = count**2 if whole else count * (count + 1 - 2 * skew) // 2
    check_promise(source, line, "entries", promised, len(values))
    columns, rows = np.triu_indices(count, -count if whole else skew)
    return [array[values != 0] for array in (rows, columns, values)]


def _lines(S: SuccinctGraph) -> Iterator[str]:
    data_loss.edge_keys(S)
    kind = data_loss.weight_type(S)
    data_loss.left_out("node attributes", data_loss.types_of(S._node.values()))
    numbers = "real" if kind is float else "integer" if kind else "pattern"
    _, number, comments = node_positions(S)
    symmetry = "general" if S.is_directed() else "symmetric"
    yield f"%%MatrixMarket matrix coordinate {numbers} {symmetry}\n"
    yield from comments
    yield f"{len(S)} {len(S)} {S.size()}\n"
    for u, v, weight in S.edges(data="weight", default=1):
        i, j = number(u), number(v)
        if i < j and not S.is_directed():
            i, j = j, i
        yield f"{i} {j} {kind(weight)!r}\n" if kind else f"{i} {j}\n"


DRIVERS = [
    Driver(
        "mtx", "Matrix Market", "mtx mm", read_matrix_market,
        "Nodes from 0. Directed unless symmetric. Edges have `weight`",
        opening=r"(?i)%+MatrixMarket",
        aliases="matrixmarket matrix_market matrix-market",
        writers=(Writer("mtx", "mtx", text_writer(_lines)),),
    )
]  # fmt: skip
