"""Node names: as words of a file, or in the comments of formats that have no place for them."""

import json
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress

from nx_succinct.columns.choose import Values, from_list
from nx_succinct.readwrite.parsed import Settings
from nx_succinct.readwrite.source import Source

__all__ = ["NodeNumbers", "name_comments", "stored_names"]

PREFIX = "% node "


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


def name_comments(nodes: Iterable[int | str]) -> Iterator[str]:
    for position, node in enumerate(nodes, 1):
        yield f"{PREFIX}{position} {json.dumps(node)}\n"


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
