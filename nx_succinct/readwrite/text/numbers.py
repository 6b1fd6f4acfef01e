"""Lines of numbers, as METIS, DIMACS, Matrix Market and meshes have them."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nx_succinct.readwrite.source import Lines, Source

__all__ = [
    "check_nodes",
    "check_promise",
    "check_range",
    "header_counts",
    "ragged",
    "split_first",
    "table",
    "to_numbers",
]

Counts = NDArray[np.int64]

# Nodes without edges take no room in some formats. More than this are not believed.
FREE_NODES = 1 << 22
FREE_OBJECTS = 1 << 20  # the same where each node is an object for a while
NODES_PER_ENTRY = 64


def split_first(blocks: Iterator[Lines]) -> tuple[int | None, str, Iterator[Lines]]:
    """The first line that is not blank, with its number, and the lines after it."""
    for numbers, texts in blocks:
        for j, text in enumerate(texts):
            if text:
                rest = Lines(numbers[j + 1 :], texts[j + 1 :])
                return numbers[j], text, chain([rest], blocks)
    return None, "", blocks


def header_counts(
    source: Source,
    line: int | None,
    words: Sequence[str],
    fewest: int,
    most: int,
    what: str,
) -> list[int]:
    if not fewest <= len(words) <= most or not all(
        re.fullmatch("[0-9]{1,30}", word) for word in words
    ):
        found = repr(" ".join(words)[:60]) if line else "nothing"
        raise source.error(line, f"expected {what}, but found {found}")
    return [int(word) for word in words]


def check_promise(
    source: Source,
    line: int | None,
    what: str,
    promised: int,
    found: int,
    nodes: int = 0,
) -> None:
    if promised != found:
        raise source.error(
            line, f"the header promises {promised:,} {what}, but the file has {found:,}"
        )
    if nodes > FREE_NODES + NODES_PER_ENTRY * found:
        raise source.error(
            line, f"the header promises {nodes:,} nodes for only {found:,} {what}"
        )


def check_nodes(source: Source, line: int | None, nodes: int, entries: int) -> None:
    """Refuse a declared number of nodes that so many entries or bytes cannot account for."""
    if nodes > FREE_OBJECTS + entries:
        raise source.error(
            line,
            f"the header promises {nodes:,} nodes, far more than the file can hold",
        )


def to_numbers(
    source: Source, words: Sequence[str], lines: ArrayLike, kind: type | None
) -> NDArray[Any]:
    """Integers, floats, or integers if they all are. `lines` has each word's line."""
    for attempt in (int, float) if kind is None else (kind,):
        with suppress(ValueError, OverflowError):
            return np.array(words, np.int64 if attempt is int else np.float64)
    values = np.empty(len(words), np.int64 if kind is int else np.float64)
    for j, word in enumerate(words):
        try:
            values[j] = int(word) if kind is int else float(word.replace(",", "."))
        except (ValueError, OverflowError):
            what = "an integer of at most 63 bits" if kind is int else "a number"
            raise source.error(
                np.asarray(lines)[j], f"{word[:40]!r} is not {what}"
            ) from None
    return values


def ragged(lines: Lines) -> tuple[list[str], Counts, Counts]:
    """The lines' words, each word's line, and how many each line has."""
    counts = np.array([len(text.split()) for text in lines.texts], np.int64)
    numbers = np.array(lines.numbers, np.int64).repeat(counts)
    return " ".join(lines.texts).split(), numbers, counts


def table(
    source: Source, lines: Lines, kinds: Sequence[type | None], more: bool = False
) -> list[NDArray[Any]]:
    """The columns of lines that have a number for each of `kinds`, and perhaps `more`."""
    words, _, counts = ragged(lines)
    width = len(kinds)
    wrong = np.flatnonzero(counts < width if more else counts != width)
    if len(wrong):
        raise source.error(
            lines.numbers[wrong[0]],
            f"expected {width} numbers, but found {counts[wrong[0]]}",
        )
    if len(words) != width * len(counts):
        words = [word for text in lines.texts for word in text.split()[:width]]
    return [
        to_numbers(source, words[j::width], lines.numbers, kind)
        for j, kind in enumerate(kinds)
    ]


def check_range(
    source: Source, ids: Counts, lines: ArrayLike, low: int, count: int
) -> None:
    wrong = np.flatnonzero((ids < low) | (ids >= min(low + count, 2**62)))
    if len(wrong):
        raise source.error(
            np.asarray(lines)[wrong[0]],
            f"there is no node {ids[wrong[0]]}: they run from {low} to {low + count - 1}",
        )
