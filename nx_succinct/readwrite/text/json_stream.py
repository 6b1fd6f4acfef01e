"""Read a JSON object whose arrays are too long to hold."""

import json
import re
from collections import deque
from collections.abc import Container, Iterator
from typing import Any

from nx_succinct.readwrite.source import LONGEST_LINE, Source

__all__ = ["members_of"]

BLOCK = 1 << 18  # characters
SPACE = re.compile(r"[ \t\r\n\ufeff\x1e]*")
LONGEST_NUMBER = 64


def members_of(
    source: Source, long: Container[str], alone: bool = True
) -> Iterator[tuple[str, Any]]:
    """The keys and values. An array under a key that is `long` comes as an iterator.

    Unless the object is `alone`, others may follow it.
    """
    with source.text() as text:
        stream = _Stream(source, text)
        for _ in stream.items("{", "}"):
            key = stream.value()
            stream.expect(":")
            if key in long and stream.next() == "[":
                yield key, (values := (stream.value() for _ in stream.items("[", "]")))
                deque(values, 0)
            else:
                yield key, stream.value()
        if alone and stream.next():
            raise stream.error("more follows the end of the object")


class _Stream:
    def __init__(self, source: Source, file: Any) -> None:
        self.source, self.file = source, file
        self.text, self.at, self.line = "", 0, 1
        self.decode = json.JSONDecoder().raw_decode

    def error(self, problem: str, at: int | None = None) -> Exception:
        line = self.line + self.text.count("\n", 0, self.at if at is None else at)
        return self.source.error(line, f"its JSON is malformed: {problem}")

    def more(self) -> bool:
        """At least doubles what is left, so that a long value takes linear time."""
        self.line += self.text.count("\n", 0, self.at)
        self.text, self.at = self.text[self.at :], 0
        if len(self.text) >= LONGEST_LINE:
            raise self.source.too_long(self.line)
        room = LONGEST_LINE - len(self.text)
        block = self.source.repair(
            self.file.read(min(max(BLOCK, len(self.text)), room)), self.line
        )
        self.source.advance()
        self.text += block
        return bool(block)

    def next(self) -> str:
        """The next character that is no white space, if any."""
        while True:
            self.at = SPACE.match(self.text, self.at).end()  # type: ignore[union-attr]
            if self.at < len(self.text) or not self.more():
                return self.text[self.at : self.at + 1]

    def expect(self, marks: str) -> str:
        if not (mark := self.next()) or mark not in marks:
            raise self.error(
                f"expected {' or '.join(marks)}, but found {mark or 'its end'}"
            )
        self.at += 1
        return mark

    def items(self, opening: str, closing: str) -> Iterator[None]:
        """Stops before each."""
        self.expect(opening)
        if self.next() == closing:
            self.at += 1
            return
        yield
        while self.expect("," + closing) == ",":
            yield

    def value(self) -> Any:
        self.next()
        while True:
            try:
                value, stop = self.decode(self.text, self.at)
            except json.JSONDecodeError as err:
                at = err.pos - self.at
                cut = err.msg.startswith("Unterm") or err.pos + LONGEST_NUMBER > len(
                    self.text
                )
                if not (cut and self.more()):
                    raise self.error(err.msg.lower(), self.at + at) from None
            else:
                size = stop - self.at
                if stop + LONGEST_NUMBER < len(self.text) or not self.more():
                    self.at += size
                    return value
