"""Adjacency lists as NetworkX writes them: on each line a node, and then its neighbours."""

import re
from array import array

import numpy as np

from nx_succinct.readwrite.driver import Driver
from nx_succinct.readwrite.parsed import Parsed, Settings
from nx_succinct.readwrite.source import Source
from nx_succinct.readwrite.text.node_names import NodeNumbers, check_punctuation

__all__ = ["DRIVERS"]


def read_adjacency_list(source: Source, settings: Settings) -> Parsed:
    marks = "#" if settings.comments is None else settings.comments
    comment = re.compile(f"[{re.escape(marks)}]" if marks else "(?!)")
    delimiter = None if settings.delimiter == " " else settings.delimiter
    numbers, heads, sizes, targets = (
        NodeNumbers(source, settings),
        array("I"),
        array("q"),
        array("I"),
    )
    for lines in source.content(""):
        for line, text in zip(*lines, strict=True):
            if found := comment.search(text):
                at = found.start()
                attached = text[at - 1 : at].strip() or text[at + 1 : at + 2].isalnum()
                if attached and (at or heads) and settings.comments is None:
                    source.assume(
                        line,
                        "'#' may be part of a name, and is taken for a comment",
                        "comments",
                    )
                text = text[:at]
            words = [
                word.strip() for word in source.repair(text, line).split(delimiter)
            ]
            if words[1:] and words[1][:1] == "{":
                raise source.error(
                    line, "it seems to be a multiline adjacency list, which is not read"
                )
            if row := [numbers.of(word, line) for word in words if word]:
                heads.append(row[0])
                sizes.append(len(row) - 1)
                targets.extend(row[1:])
    u, v = np.asarray(heads, np.uint32).repeat(sizes), np.asarray(targets, np.uint32)
    if not (settings.directed or settings.multigraph):
        forwards, backwards = (
            a.astype(np.int64) << 32 | b for a, b in ((u, v), (v, u))
        )
        # Where every edge is listed at both ends, none counts as repeated.
        if np.array_equal(np.sort(forwards), np.sort(backwards)):
            first = np.sort(
                np.unique(np.minimum(forwards, backwards), return_index=True)[1]
            )
            u, v = u[first], v[first]
    check_punctuation(source, nodes := numbers.nodes(), settings)
    return Parsed(nodes, (u, v), None, [], [])


DRIVERS = [
    Driver(
        "adjlist", "Adjacency list", "adjlist", read_adjacency_list, "Nodes are text"
    )
]
