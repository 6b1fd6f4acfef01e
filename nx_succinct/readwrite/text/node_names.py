"""Node names: as words of a file, or in the comments of formats that have no place for them."""

import json
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import Any

from nx_succinct.classes.graph import SuccinctGraph
from nx_succinct.columns.choose import Values, from_list
from nx_succinct.readwrite import data_loss
from nx_succinct.readwrite.parsed import Settings
from nx_succinct.readwrite.source import Source
from nx_succinct.readwrite.text.rows import SAMPLE

__all__ = ["NodeNumbers", "check_punctuation", "node_positions", "stored_names"]

PREFIX = "% node "
PUNCTUATED = re.compile(r"[\[(]\w+|\w+[\])]*[,;:\])]|\w+([,;]\w+)+|[\[(]\w+,")


class NodeNumbers:
    """Numbers the nodes as they first come. They are text, unless `nodetype` says otherwise."""

    def __init__(self, source: Source, settings: Settings) -> None:
        self._source, self._nodetype = source, settings.nodetype or str
        self._numbers: dict[int | str, int] = {}

    def __len__(self) -> int:
        return len(self._numbers)

    def of(self, word: str, line: int | None) -> int:
        try:
            return self._numbers.setdefault(self._nodetype(word), len(self._numbers))
        except ValueError:
            raise self._source.error(
                line, f"the node {word[:40]!r} is not an integer"
            ) from None

    def nodes(self) -> Values:
        return from_list(list(self._numbers))


def check_punctuation(source: Source, nodes: Values, settings: Settings) -> None:
    """Names such as "7;" or "1,2" are what is left of another way to write an edge."""
    names = (
        nodes.array[:SAMPLE].tolist()
        if nodes.kind is str and settings.nodetype is None
        else []
    )
    odd = [name for name in names if PUNCTUATED.fullmatch(name[:100])]
    if 4 * len(odd) > len(names):
        source.assume(
            None,
            f"the punctuation of {odd[0][:40]!r} is taken for part of a name",
            "delimiter",
            "nodetype",
        )


def node_positions(
    S: SuccinctGraph,
) -> tuple[Iterable[Any], Callable[[Any], int], Iterator[str]]:
    """The nodes in the file's order, a node's number there, and comments to name them."""
    if all(type(node) is int and 0 <= node < len(S) for node in S):
        return range(len(S)), lambda node: node + 1, iter(())
    data_loss.nodes_as_text(S, {int, str})
    S.compact()  # positions then have no gaps
    position = S._adj.handle.dynamic.position_of
    names = (
        node if type(node) is int else str(node) for node in map(data_loss.plain, S)
    )
    comments = (f"{PREFIX}{j} {json.dumps(n)}\n" for j, n in enumerate(names, 1))
    return S, lambda node: position(node) + 1, comments


def stored_names(source: Source, count: int) -> Values | None:
    """The names, if the opening comments give every node one of its own."""
    if f"{PREFIX}1 " not in source.opening:
        return None
    names: dict[int | str, None] = {}
    for text in (text for lines in source.blocks() for text in lines.texts):
        if not text.startswith("%"):
            break
        prefix = f"{PREFIX}{len(names) + 1} "
        if text.startswith(prefix) and re.match('["0-9-]', text[len(prefix) :]):
            with suppress(ValueError):
                names[json.loads(text[len(prefix) :])] = None
    return from_list(list(names)) if len(names) == count else None
