"""DIMACS graphs: ``a u v weight`` for arcs, ``e u v`` for edges, and PACE's bare ``u v``."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_succinct.columns.choose import Values, distinct_bits, from_array, from_list
from nx_succinct.columns.groups import Group, from_columns
from nx_succinct.readwrite.driver import Driver
from nx_succinct.readwrite.parsed import Parsed, Settings
from nx_succinct.readwrite.source import Lines, Source
from nx_succinct.readwrite.text.numbers import (
    check_promise,
    check_range,
    header_counts,
    table,
    to_numbers,
)
from nx_succinct.scratch.shelf import Shelf, joined_arrays

__all__ = ["DRIVERS"]

# By problem, the numbers after an arc's ends, named as NetworkX's flow functions read them.
ARC_VALUES = {"max": ["capacity"], "min": ["lower", "capacity", "weight"]}


def read_dimacs(source: Source, settings: Settings) -> Parsed:
    runs: list[Shelf[NDArray[Any]]] = [Shelf() for _ in range(3)]
    node_lines: dict[int, str] = {}
    header, problem, counts, letter = None, "", [0, 0], None
    keys: list[str] = []
    for lines in source.content("c%#"):
        numbers, texts = [], []
        for number, text in zip(*lines, strict=True):
            first = "" if text[0].isdecimal() and header else text.split(None, 1)[0]
            if first == "p" and header is None:
                header = number
                problem, counts = _problem(source, number, text)
            elif first == "n" and header:
                node_lines[number] = text[1:]
            elif first in ("a", "e", "") and letter in (None, first):
                if letter is None:
                    letter, valued = first, len(text[len(first) :].split()) > 2
                    keys = ARC_VALUES.get(problem, ["weight"]) if valued else []
                    runs += [Shelf() for _ in keys]
                numbers.append(number)
                texts.append(text[len(first) :])
            else:
                raise source.error(
                    number,
                    f"expected an arc such as 'a 1 2 7', but found {text[:40]!r}",
                )
        if texts:
            columns = table(
                source, Lines(numbers, texts), [int, int, *[None] * len(keys)]
            )
            for run, column in zip(runs, [np.array(numbers), *columns], strict=True):
                run.append(column)
    places, sources, targets, *values = map(joined_arrays, runs)
    if header is None:
        if not len(places):
            raise source.error(None, "there is no 'p' line and no arc")
        names = distinct_bits(np.concatenate([sources, targets]))
    else:
        check_promise(source, header, "arcs", counts[1], len(places), counts[0])
        low = int((sources != 0).all() and (targets != 0).all())
        for ids in (sources, targets):
            check_range(source, ids, places, low, counts[0])
        names = np.arange(counts[0], dtype=np.int64) + low
    sources, targets = (
        np.searchsorted(names, ids).astype(np.uint32) for ids in (sources, targets)
    )
    edge_data = from_columns(
        dict(zip(keys, map(from_array, values), strict=True)), len(places)
    )
    node_data, graph_data = _node_values(
        source, Lines([*node_lines], [*node_lines.values()]), problem, names
    )
    directed = letter == "a" or (
        letter is None and problem not in ("edge", "col", "tw")
    )
    return Parsed(
        Values(int, names),
        (sources, targets),
        directed,
        node_data,
        edge_data,
        not directed,
        graph_data=graph_data,
    )


def _problem(source: Source, line: int, text: str) -> tuple[str, list[int]]:
    """What the 'p' line names, and the numbers of nodes and arcs."""
    problem, *words = text.split()[1:] or [""]
    if problem in ("cnf", "wcnf", "sat", "aux"):
        raise source.error(
            line, f"it seems to be DIMACS's {problem!r}, which is no graph"
        )
    what = "the numbers of nodes and arcs"
    if problem != "ocr":
        return problem, header_counts(source, line, words, 2, 2, what)
    left, right, arcs = header_counts(source, line, words[:3], 3, 3, what)
    return problem, [left + right, arcs]


def _node_values(
    source: Source, lines: Lines, problem: str, names: NDArray[np.int64]
) -> tuple[list[Group], dict[str, int]]:
    """What the lines ``n id value`` say: attributes of the nodes, or of the graph."""
    if not lines.texts:
        return [], {}
    rows = [[*text.split(), "", ""] for text in lines.texts]
    ids = to_numbers(source, [row[0] for row in rows], lines.numbers, int)
    check_range(source, ids, lines.numbers, names[0] if len(names) else 1, len(names))
    if problem == "max":
        roles = {"s": "source", "t": "sink"}
        for line, row in zip(lines.numbers, rows, strict=True):
            if row[1] not in roles:
                raise source.error(
                    line, f"expected 's' or 't', but found {row[1][:40]!r}"
                )
        return [], {
            roles[row[1]]: node for row, node in zip(rows, ids.tolist(), strict=True)
        }
    if problem == "asn":  # only the first side is listed
        sides = from_list((~np.isin(names, ids)).astype(int).tolist())
        return from_columns({"bipartite": sides}, len(names)), {}
    values = to_numbers(source, [row[1] for row in rows], lines.numbers, None)
    key, values = ("demand", -values) if problem == "min" else ("weight", values)
    items, last = np.unique(ids[::-1] - names[0], return_index=True)
    return [Group((key,), items, [from_array(values[::-1][last])])], {}


DRIVERS = [
    Driver(
        "dimacs", "DIMACS", "gr col clq", read_dimacs,
        "`a` lines are directed; `e` lines and PACE's are not. `weight`, also on nodes. "
        "For flows `capacity`, `lower` and `demand`, and the graph's `source` and `sink`",
        likely_opening=(
            r"(?:c\b.*+\s*+)*+(p\s+[a-z]+\s+\d+\s+\d+\s|p aux |(a +\d+ +\d+ +\d+\s+){3})"
        ),
    )
]  # fmt: skip
