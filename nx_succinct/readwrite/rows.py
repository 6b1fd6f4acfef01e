"""Split the lines of an edge list into fields."""

import re
from collections.abc import Iterator
from itertools import chain, islice

from nx_succinct.readwrite.dialect import WORD, Row, find_delimiter, split_words
from nx_succinct.readwrite.parsed import Settings
from nx_succinct.readwrite.source import Source

__all__ = ["SAMPLE", "Rows"]

SAMPLE = 500  # rows that the delimiter and the layout are worked out from
LONGEST_ROW = 1000  # lines


class Rows:
    """A file's rows, without comments, blank rows and blank fields at their ends.

    `csv` is not used, as it cannot trim a bare field and leave a quoted one as it is.
    """

    def __init__(self, source: Source, settings: Settings) -> None:
        self._source, self._guessing = source, settings.comments is None
        self._marks = "#%" if settings.comments is None else settings.comments
        self.suspects: list[Row] = []  # comments that look like edges
        self._hint = re.match(r'"?sep=(.)"?\s', source.opening)  # as Excel reads it
        mark = settings.delimiter or (self._hint[1] if self._hint else None)
        if mark is None:
            texts = (
                text for lines in source.content(self._marks) for text in lines.texts
            )
            mark = find_delimiter(list(islice(texts, SAMPLE)), source.suffix)
        self.delimiter = None if mark == " " else mark
        stop = re.escape(self.delimiter or "")
        self._field = re.compile(
            rf' *(?:"((?:[^"]|"")*+)" *|(\{{.*\}}) *$|(?! *")((?:(?!{stop}).)*+))({stop}|\Z)',
            re.DOTALL,
        )

    def __iter__(self) -> Iterator[Row]:
        source, marks, delimiter = self._source, self._marks, self.delimiter
        lines = chain.from_iterable(
            zip(*block, strict=True) for block in source.blocks()
        )
        for number, text in islice(lines, self._hint is not None, None):
            bare = text.strip()
            if not bare:
                continue
            if bare[0] in marks:
                self._note_comment(number, bare)
                continue
            if not text.isascii():
                text = source.repair(text, number)
            if '"' in text or "{" in text:
                fields = self._quoted(number, text, lines)
            elif delimiter is None:
                fields = split_words(text)
            else:
                fields = [field.strip() for field in text.split(delimiter)]
            while fields and not fields[-1]:
                fields.pop()
            if fields:
                yield number, fields

    def _note_comment(self, number: int, text: str) -> None:
        fields = [field.strip() for field in text.split(self.delimiter)]
        if (
            self._guessing
            and len(self.suspects) < SAMPLE
            and re.match(r".\w", fields[0])
        ):
            self.suspects.append((number, fields))

    def _quoted(
        self, number: int, text: str, lines: Iterator[tuple[int, str]]
    ) -> list[str]:
        """A quoted field may go on over further lines."""
        for _ in range(LONGEST_ROW):
            fields = self._split(text.rstrip("\r\n"))
            if fields is not None:
                return fields
            more = next(lines, None)
            if more is None or text.count('"') % 2 == 0:
                break
            text += self._source.repair(more[1], more[0])
        raise self._source.error(number, "the quotes do not pair up")

    def _split(self, text: str) -> list[str] | None:
        if self.delimiter is None:
            unclosed = any(word[3][:1] == '"' for word in WORD.findall(text))
            return None if unclosed else split_words(text)
        fields, at = [], 0
        while found := self._field.match(text, at):
            quoted, record, bare, stop = found.groups()
            fields.append(
                record or bare.strip() if quoted is None else quoted.replace('""', '"')
            )
            if not stop:
                return fields
            at = found.end()
        return None
