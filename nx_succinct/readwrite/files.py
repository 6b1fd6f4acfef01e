"""Where bytes come from: a path, an open file, or a member of a folder or a zip archive."""

import io
import os
import re
import stat
import tempfile
import zipfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from typing import IO, Any, NamedTuple

from nx_succinct.readwrite.description import Description
from nx_succinct.readwrite.errors import Location
from nx_succinct.scratch.workspace import current

__all__ = ["File", "Readable", "members", "opened"]

Readable = Location | IO[Any]

COPIED = 1 << 20  # bytes or characters at a time
ZIP_MAGICS = b"PK\3\4", b"PK\5\6"
# What Spark, Hadoop and macOS leave beside the data. A partition's folder has a "=".
HIDDEN = re.compile(r"(^|/)(\.|_[^/=]*(/|$))")


class File(NamedTuple):
    """Its bytes can be read any number of times."""

    name: str  # in messages
    path: str  # on this machine, of the file or of the archive that has it as `member`
    open: Callable[[], IO[bytes]]
    size: int  # on the disk; what an archive declares is not to be trusted
    length: int  # as it says
    member: str | None = None
    encoding: str | None = None  # if it came as text
    parts: "tuple[tuple[str, File], ...]" = ()  # of one table, each with its path in it


def _local(path: Location) -> File:
    name, size = os.fspath(path), os.path.getsize(path)
    return File(name, name, lambda: open(name, "rb"), size, size)


@contextmanager
def opened(given: Readable) -> Iterator[File]:
    """Readers go over a file more than once, so a stream is copied to a scratch file."""
    stream: Any = given
    with ExitStack() as stack:
        if isinstance(given, str | os.PathLike):
            mode = os.stat(given).st_mode
            if stat.S_ISREG(mode) or stat.S_ISDIR(mode):
                yield _local(given)
                return
            if not stat.S_ISFIFO(mode):
                name = os.fspath(given)
                raise Description(name).error(None, "a device cannot be read")
            stream = stack.enter_context(open(given, "rb"))
        elif not hasattr(given, "read"):
            raise TypeError(
                f"read needs a path or an open file, not {type(given).__name__}"
            )
        if _is_whole_file(stream):
            yield _local(stream.name)
            return
        space = current.get()
        folder = tempfile.TemporaryDirectory(dir=space.folder if space else None)
        yield _copied(stream, stack.enter_context(folder))


def _is_whole_file(stream: Any) -> bool:
    """If so it is read by its name, which also finds the rest of a Shapefile."""
    return (
        type(stream) is io.BufferedReader
        and type(stream.raw) is io.FileIO
        and isinstance(stream.name, str)
        and os.path.isfile(stream.name)
        and os.path.samestat(os.stat(stream.name), os.fstat(stream.fileno()))
        and not stream.tell()
    )


def _copied(stream: Any, folder: str) -> File:
    name, encoding = getattr(stream, "name", None), None
    name = name if name and isinstance(name, str) else "<file>"
    path = os.path.join(folder, "copy")
    with open(path, "wb") as copy:
        while block := stream.read(COPIED):
            if isinstance(block, str):
                block, encoding = block.encode("utf-8", "surrogateescape"), "utf-8"
            copy.write(block)
    return _local(path)._replace(name=name, encoding=encoding)


@contextmanager
def members(file: File) -> Iterator[dict[str, File] | None]:
    """Those of a folder or a zip archive, by their paths in it; None for another file."""
    if os.path.isdir(file.path):
        paths = (path for path in Path(file.path).rglob("*") if path.is_file())
        yield _visible(
            file, {p.relative_to(file.path).as_posix(): _local(p) for p in paths}
        )
        return
    with file.open() as raw:
        if raw.read(4) not in ZIP_MAGICS:
            yield None
            return
        with Description(file.name).refusing("the archive is damaged"):
            archive = zipfile.ZipFile(raw)
        with archive:
            found = {
                # Old programs for Windows part folders with backslashes.
                (path := entry.filename.replace("\\", "/")): File(
                    f"{file.name}/{path}",
                    file.path,
                    partial(_open_member, archive, entry, f"{file.name}/{path}"),
                    min(entry.compress_size, file.size),
                    entry.file_size,
                    path,
                )
                for entry in archive.infolist()
                if entry.filename[-1:] not in "/\\"
            }
            yield _visible(file, found)


def _open_member(archive: zipfile.ZipFile, entry: Any, name: str) -> IO[bytes]:
    with Description(name).refusing("it cannot be taken from the archive"):
        return archive.open(entry)


def _visible(file: File, found: dict[str, File]) -> dict[str, File]:
    """In natural order, in which part.2 comes before part.10."""
    if any(re.search(r"(^|/)(_delta_log|\.hoodie)/", path) for path in found):
        raise Description(file.name).error(
            None,
            "it seems to be a table of Delta Lake or Hudi, whose files also hold rows that "
            "are gone; write it as plain Parquet",
        )
    paths = [path for path in found if not HIDDEN.search(path.removeprefix("./"))]
    paths.sort(key=lambda path: re.sub("[0-9]+", lambda n: n[0].zfill(20), path))
    return {path: found[path] for path in paths}
