"""A file to be read, however it is compressed and encoded."""

import bz2
import codecs
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from itertools import compress
from pathlib import Path
from typing import IO, Any, NamedTuple

from nx_succinct._interrupts import is_interrupt
from nx_succinct.readwrite.description import Description
from nx_succinct.readwrite.errors import FormatError
from nx_succinct.readwrite.files import File
from nx_succinct.scratch.workspace import ScratchError

__all__ = ["COMPRESSIONS", "LONGEST_LINE", "Lines", "Source", "suffix_of"]

COMPRESSIONS: dict[str, tuple[bytes, Any]] = {
    ".gz": (b"\x1f\x8b", gzip),
    ".bz2": (rb"BZh[1-9](1AY&SY|\x17rE8P)", bz2),
    ".xz": (b"\xfd7zXZ\0", lzma),
}
DAMAGE = EOFError, OSError, zlib.error, lzma.LZMAError, zipfile.BadZipFile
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


def suffix_of(name: str) -> str:
    """In lower case, without its dot, and from before those of compression."""
    suffixes = [suffix.lower() for suffix in Path(name).suffixes]
    return next((s[1:] for s in suffixes[::-1] if s not in COMPRESSIONS), "")


class Source(Description):
    """`report` is told how many of the file's bytes have been read."""

    def __init__(
        self, file: File, encoding: str | None = None, beside: Description | None = None
    ) -> None:
        super().__init__(file.name, beside)
        self.file, self.suffix, encoding = (
            file,
            suffix_of(file.name),
            file.encoding or encoding,
        )
        self.report: Callable[[int], object] = int
        self.packer: Any = None  # the module that unpacks it
        self._opened: list[IO[bytes]] = []
        with self.binary() as content:
            self.head = content.read(HEAD)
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

    def too_long(self, line: int) -> FormatError:
        return self.error(
            line,
            f"a line or a value of XML or JSON has at most {LONGEST_LINE:,} characters",
        )

    def is_packed(self) -> bool:
        return self.packer is not None or self.file.member is not None

    @contextmanager
    def binary(self) -> Iterator[Any]:
        """The file's content, from its start."""
        with self.file.open() as raw:
            self._opened.append(raw)
            try:
                self._raw, start = raw, raw.peek(16)  # type: ignore[attr-defined]
                found = [
                    m for magic, m in COMPRESSIONS.values() if re.match(magic, start)
                ]
                self.packer = found[0] if found else None
                with found[0].open(raw) if found else nullcontext(raw) as file:
                    yield file
            except ScratchError:
                raise
            except DAMAGE as err:
                if is_interrupt(err) or not self.is_packed():
                    raise
                raise self.error(None, f"the archive is damaged: {err}") from err

    @contextmanager
    def text(self) -> Iterator[IO[str]]:
        """What is not UTF-8 in it is left for `repair`."""
        with (
            self.binary() as file,
            io.TextIOWrapper(file, self.encoding, self._errors, newline="") as text,
        ):
            yield text

    def advance(self) -> None:
        self.report(self._raw.tell())

    def chunks(self) -> Iterator[bytes]:
        """The content, in pieces."""
        with self.binary() as file:
            while chunk := file.read(HEAD):
                self.advance()
                yield chunk

    def xml_chunks(self) -> Iterator[bytes]:
        """The same for XML, which may well be one line. Each piece ends before a tag."""
        waiting: list[bytes] = []
        line = 1
        for chunk in self.chunks():
            if (cut := chunk.rfind(b"<")) >= 0:
                whole, waiting = b"".join([*waiting, chunk[:cut]]), [chunk[cut:]]
                line += whole.count(b"\n")
                yield from filter(None, [whole])
            else:
                waiting.append(chunk)
                if len(waiting) * HEAD > LONGEST_LINE:
                    raise self.too_long(line)
        yield b"".join(waiting)

    def blocks(self) -> Generator[Lines, None, None]:
        """All lines, with their endings."""
        first = 1
        with self.text() as text:
            while lines := self._next_lines(text, first):
                self.advance()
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
                line,
                "this is not text; save a workbook as CSV, and an archive as a zip",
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

    def repair(self, text: str, line: int | None) -> str:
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
