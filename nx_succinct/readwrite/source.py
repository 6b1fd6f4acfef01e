"""A file to be read, however it is compressed and encoded."""

import bz2
import codecs
import gzip
import io
import lzma
import os
import re
import zlib
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager
from itertools import compress
from pathlib import Path
from typing import IO, Any, NamedTuple

from nx_succinct._interrupts import is_interrupt
from nx_succinct.readwrite.description import Description
from nx_succinct.readwrite.errors import FormatError, Location
from nx_succinct.scratch.workspace import ScratchError

__all__ = ["COMPRESSIONS", "LONGEST_LINE", "Lines", "Source"]

COMPRESSIONS: dict[str, tuple[bytes, Any]] = {
    ".gz": (b"\x1f\x8b", gzip),
    ".bz2": (rb"BZh[1-9](1AY&SY|\x17rE8P)", bz2),
    ".xz": (b"\xfd7zXZ\0", lzma),
}
MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
BLOCK = 1 << 18  # characters
LONGEST_LINE = 1 << 26  # a line of METIS with some seven million neighbours
HEAD = 1 << 16  # bytes
UNDECODED = re.compile("[\udc80-\udcff]")
# Western text has few accents in a row, and Windows-1252 leaves five bytes unused.
NOT_WESTERN = re.compile("[\udcc0-\udcff]{3}|[\udc81\udc8d\udc8f\udc90\udc9d]")


class Lines(NamedTuple):
    """Some lines of a file, each with its number."""

    numbers: Sequence[int]
    texts: list[str]


class Source:
    def __init__(
        self, path: Location, encoding: str | None, report: Callable[[int], object]
    ) -> None:
        self.name, self._report = os.fspath(path), report
        self._opened: list[IO[bytes]] = []
        self.description = Description(self.name)
        self.assume = self.description.assume
        suffixes = [suffix.lower() for suffix in Path(self.name).suffixes]
        self.suffix = next((s for s in suffixes[::-1] if s not in COMPRESSIONS), "")
        if os.path.exists(path) and not (os.path.isfile(path) or os.path.isdir(path)):
            raise self.error(
                None, "a pipe or a device cannot be read; save it as a file"
            )
        self.size = os.path.getsize(path)
        with self.binary() as file:
            self.head = file.read(HEAD)
        self.encoding = encoding or _encoding(self.head[:4096])
        codecs.lookup(self.encoding)
        self._errors = (
            "surrogateescape" if not encoding and self.encoding == "utf-8" else "strict"
        )
        opening = self.head.decode(self.encoding, "replace").lstrip("\ufeff \t\r\n")
        self.opening = re.sub("\r\n?", "\n", opening)

    def close(self) -> None:
        """A traceback would keep the file open, and Windows then lets nobody replace it."""
        while self._opened:
            self._opened.pop().close()

    def error(self, line: int | None, message: str) -> FormatError:
        return FormatError(
            f"{self.name}{'' if line is None else f', line {line}'}: {message}"
        )

    @contextmanager
    def refusing(self, problem: str) -> Iterator[None]:
        """Whatever another library raises for the file becomes a `FormatError`."""
        try:
            yield
        except (FormatError, ImportError, MemoryError, ScratchError, Warning):
            raise
        except Exception as err:
            if is_interrupt(err):
                raise
            raise self.error(None, f"{problem}: {err}") from err

    def too_long(self, line: int) -> FormatError:
        return self.error(
            line, f"a line or an XML value has at most {LONGEST_LINE:,} characters"
        )

    @contextmanager
    def binary(self) -> Iterator[Any]:
        """The file's content, from its start."""
        with open(self.name, "rb") as raw:
            self._opened.append(raw)
            self._raw, start = raw, raw.peek(16)
            found = [m for magic, m in COMPRESSIONS.values() if re.match(magic, start)]
            if not found:
                yield raw
                return
            try:
                with found[0].open(raw) as file:
                    yield file
            except ScratchError:
                raise
            except (EOFError, OSError, zlib.error, lzma.LZMAError) as err:
                if is_interrupt(err):
                    raise
                raise self.error(None, f"the archive is damaged: {err}") from err

    def chunks(self) -> Iterator[bytes]:
        """The content, in pieces."""
        with self.binary() as file:
            while chunk := file.read(HEAD):
                self._report(self._raw.tell())
                yield chunk

    def xml_chunks(self) -> Iterator[bytes]:
        """The same for XML, which may well be one line. A long value comes in one piece."""
        waiting: list[bytes] = []
        line = 1
        for chunk in self.chunks():
            waiting.append(chunk)
            if b"<" in chunk:
                line += sum(part.count(b"\n") for part in waiting)
                yield b"".join(waiting)
                waiting.clear()
            elif len(waiting) * HEAD > LONGEST_LINE:
                raise self.too_long(line)
        yield b"".join(waiting)

    def blocks(self) -> Generator[Lines, None, None]:
        """All lines, with their endings."""
        first = 1
        with (
            self.binary() as file,
            io.TextIOWrapper(file, self.encoding, self._errors, newline="") as text,
        ):
            while lines := self._next_lines(text, first):
                self._report(self._raw.tell())
                yield Lines(range(first, first + len(lines)), lines)
                first += len(lines)

    def _next_lines(self, text: IO[str], first: int) -> list[str]:
        try:
            block, rest = text.read(BLOCK), text.readline(LONGEST_LINE)
        except UnicodeError as err:
            raise self.error(
                None, f"the text is not {self.encoding}; pass the right `encoding`"
            ) from err
        lines = io.StringIO(block, newline="").readlines()
        if rest and block[-1] != "\n" and (block[-1] != "\r" or rest == "\n"):
            rest = lines.pop() + rest
        if len(rest) >= LONGEST_LINE:
            raise self.too_long(first + len(lines))
        lines += filter(None, [rest])
        if "\0" in block or "\0" in rest:
            line = first + next(j for j, line in enumerate(lines) if "\0" in line)
            raise self.error(
                line, "this is not text; unpack an archive, and save a workbook as CSV"
            )
        if lines:  # the marks of a file's start and of its end
            lines[0] = lines[0].lstrip("\ufeff") if first == 1 else lines[0]
            lines[-1] = lines[-1].rstrip("\x1a")
        return lines

    def content(self, comments: str, blanks: bool = False) -> Iterator[Lines]:
        """The lines without comments, which start with any of these characters."""
        for numbers, lines in self.blocks():
            texts = [line.lstrip("\ufeff").strip() for line in lines]
            wanted = [text[0] not in comments if text else blanks for text in texts]
            if any(wanted):
                yield Lines([*compress(numbers, wanted)], [*compress(texts, wanted)])

    def repair(self, text: str, line: int) -> str:
        """Decode what was not UTF-8. Comments never come here, so may hold anything."""
        if text.isascii() or not UNDECODED.search(text):
            return text
        if NOT_WESTERN.search(text):
            raise self.error(
                line, "the text is not UTF-8; pass its `encoding`, such as 'cp1251'"
            )
        self.assume(line, "the text is not UTF-8, so it is read as cp1252", "encoding")
        return UNDECODED.sub(lambda m: bytes([ord(m[0]) & 255]).decode("cp1252"), text)


def _encoding(head: bytes) -> str:
    for mark, encoding in MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if 8 * max(even, odd) > len(head) and 8 * min(even, odd) < max(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"
