"""Where one construction keeps its scratch files, and when it begins to use them."""

import errno
import os
import shutil
import sys
import tempfile
import traceback
import weakref
from collections.abc import Callable, Iterable, Iterator
from contextvars import ContextVar, copy_context
from functools import cached_property
from typing import IO, Literal, ParamSpec, TypeVar

from nx_succinct._interrupts import is_interrupt
from nx_succinct.scratch.allocator import AVAILABLE, Files

__all__ = [
    "Folder",
    "ScratchError",
    "Workspace",
    "callers_items",
    "current",
    "with_scratch",
]

Folder = str | os.PathLike[str] | Literal[False] | None
Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

LARGE = 1 << 24  # nodes or edges
LEAST_MAPPED = 1 << 12  # bytes
# The share of memory that is given, for each of those, to the passes that write at random;
# and the share up to which an array is not worth a file.
WINDOW_BYTES, SMALL_BYTES = 4, 1 / 8

current: ContextVar["Workspace | None"] = ContextVar("workspace", default=None)


class ScratchError(OSError):
    """Never a fault of the input."""


class Workspace:
    """`window` is None until the graph is known to be large."""

    def __init__(self, folder: Folder) -> None:
        self._given, self.callers_context = folder, copy_context()
        self._shelf_file: Callable[[], ShelfFile | None] = lambda: None
        self.files: Files | None = None
        self.window: int | None = None
        self.shelved = 0  # bytes that shelves have kept in memory

    @cached_property
    def folder(self) -> str:
        # `tempfile` would pass over a TMPDIR that does not work, and fill another disk.
        folder = self._given or os.environ.get("TMPDIR") or tempfile.gettempdir()
        return os.path.abspath(folder)

    def expect(self, count: int, nbytes: int = 0) -> None:
        """Prepare for so many nodes or edges, whose scratch files take `nbytes` in all."""
        if count < LARGE:
            return
        try:
            free = shutil.disk_usage(self.folder).free
        except OSError as err:
            if is_interrupt(err):
                raise
            raise self.error(err.errno) from None
        free += self.files.nbytes if self.files else 0
        if shelves := self._shelf_file():
            free += shelves.file.seek(0, os.SEEK_END)
        if nbytes > free:
            amounts = (
                f"take about {nbytes / 1e9:.3g} GB, and {free / 1e9:.3g} GB are free"
            )
            raise self.error(errno.ENOSPC, amounts)
        self.window = WINDOW_BYTES * count
        self.files = self.files or Files(self.folder, 0)
        self.files.least = max(int(SMALL_BYTES * count), LEAST_MAPPED)
        self.files.install()

    def shelf_file(self) -> "ShelfFile":
        """The one that shelves share, for as long as any has something in it."""
        shared = self._shelf_file() or ShelfFile(self.folder)
        self._shelf_file = weakref.ref(shared)
        return shared

    def has_files(self) -> bool:
        return bool(self.files or self._shelf_file())

    def error(self, number: int | None, problem: str = "") -> ScratchError:
        problem = problem or f"cannot be written: {os.strerror(number or errno.EIO)}"
        return ScratchError(
            number,
            f"the scratch files in {self.folder!r} {problem}; name another folder with "
            "`scratch` or TMPDIR, or pass `scratch=False` to work in memory",
        )


class ShelfFile:
    def __init__(self, folder: str) -> None:
        self.file: IO[bytes] = tempfile.TemporaryFile(buffering=0, dir=folder)  # noqa: SIM115
        weakref.finalize(self, self.file.close)


def with_scratch(
    folder: Folder,
    build: Callable[Arguments, Result],
    *args: Arguments.args,
    **kwargs: Arguments.kwargs,
) -> Result:
    """Call `build`, which may use scratch files. What it returns is in memory."""
    if folder is not None and folder is not False:
        if not isinstance(folder, str | os.PathLike):
            raise TypeError(f"scratch must be a folder, None or False, not {folder!r}")
        if not os.path.isdir(folder):
            raise NotADirectoryError(errno.ENOTDIR, "scratch is no folder", str(folder))
    space = Workspace(folder) if AVAILABLE and folder is not False else None
    context, handled = copy_context(), sys.exception()
    context.run(current.set, space)
    try:
        result = context.run(build, *args, **kwargs)
    except BaseException as err:
        if space and space.has_files():
            _let_go(err, handled)
        failure = space.files.failure if space and space.files else 0
        if space and isinstance(err, MemoryError) and failure not in (0, errno.ENOMEM):
            raise space.error(failure) from None
        raise
    if space and space.files:
        space.files.leave()
    return result


def callers_items(items: Iterable[Result]) -> Iterator[Result]:
    """Run the caller's generator in its own context, so that its arrays stay in memory."""
    space = current.get()
    run = (space.callers_context if space else copy_context()).run
    rest = run(lambda: ([item] for item in items))
    while found := run(next, rest, None):
        yield found.pop()


def _let_go(err: BaseException | None, earlier: BaseException | None) -> None:
    """A notebook keeps the last traceback, whose variables would keep the files."""
    while err is not None and err is not earlier:
        traceback.clear_frames(err.__traceback__)
        err = err.__context__
