"""DIMACS graphs: ``a u v weight`` for arcs, or ``e u v`` for edges."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_succinct.columns.choose import Values, from_array
from nx_succinct.columns.groups import from_columns
from nx_succinct.readwrite.numbers import (
    check_promise,
    check_range,
    header_counts,
    joined_arrays,
    table,
)
from nx_succinct.readwrite.parsed import Parsed, Settings
from nx_succinct.readwrite.source import Lines, Source

__all__ = ["read_dimacs"]


def read_dimacs(source: Source, settings: Settings) -> Parsed:
    runs: list[list[NDArray[Any]]] = [[], [], [], []]
    header, counts, form = None, [0, 0], None
    for lines in source.content("c%#"):
        numbers, texts = [], []
        for number, text in zip(*lines, strict=True):
            if text[0] == "p" and header is None:
                header, what = number, "the numbers of nodes and arcs"
                counts = header_counts(source, number, text.split()[2:], 2, 2, what)
                continue
            form = form or (text[0], len(text.split()) > 3)
            if text[0] not in "ae" or text[0] != form[0] or not text[1:2].isspace():
                raise source.error(
                    number,
                    f"expected an arc such as 'a 1 2 7', but found {text[:40]!r}",
                )
            numbers.append(number)
            texts.append(text[1:])
        if texts and form:
            columns = table(
                source, Lines(numbers, texts), [int, int, None][: 2 + form[1]]
            )
            for run, column in zip(runs, [np.array(numbers), *columns], strict=False):
                run.append(column)
    places, sources, targets, weights = map(joined_arrays, runs)
    if header is None:
        if not len(places):
            raise source.error(None, "there is no 'p' line and no arc")
        names = np.union1d(sources, targets)
    else:
        check_promise(source, header, "arcs", counts[1], len(places), counts[0])
        low = int((sources != 0).all() and (targets != 0).all())
        for ids in (sources, targets):
            check_range(source, ids, places, low, counts[0])
        names = np.arange(counts[0], dtype=np.int64) + low
    sources, targets = (
        np.searchsorted(names, ids).astype(np.uint32) for ids in (sources, targets)
    )
    edge_data = from_columns({"weight": from_array(weights)}, len(weights))
    directed = form is None or form[0] == "a"
    return Parsed(
        Values(int, names), (sources, targets), directed, [], edge_data, not directed
    )
