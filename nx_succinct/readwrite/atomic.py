"""Replace a file in one step, or not at all."""

import errno
import os
import secrets
import stat
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import BinaryIO

from nx_succinct._interrupts import ignoring
from nx_succinct.readwrite.errors import Location

__all__ = ["replacing"]

# Windows refuses to replace a file that is open, as by a virus scanner or a worker's `load`.
PAUSES = (0.01, 0.03, 0.1, 0.3, 1.0) if sys.platform == "win32" else ()  # seconds


@contextmanager
def replacing(path: Location) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` once it is whole and on the disk.

    Whoever has the old file mapped keeps it, since it is never written to.
    """
    old = os.stat(path).st_mode if os.path.exists(path) else None
    if old is not None and not stat.S_ISREG(old):
        with open(path, "wb") as device:
            yield device
        return
    target = Path(os.path.realpath(path))  # a link stays a link
    new = target.with_name(f".{target.name[:40]}.{secrets.token_hex(4)}.tmp")
    mode = 0o666 if old is None else stat.S_IMODE(old)
    try:
        with open(new, "xb", opener=partial(os.open, mode=mode)) as file:
            file.raw.name = os.fspath(target)  # type: ignore[attr-defined]  # gzip notes it
            if old is not None:
                with ignoring(OSError):  # not every file system has permissions
                    os.chmod(new, mode)
            yield file
            file.flush()
            _sync(file.fileno())
        _replace(new, target)
    except BaseException as err:
        with ignoring(OSError):
            os.chmod(new, 0o600)  # Windows does not delete a file that is read-only
        with ignoring(OSError):
            new.unlink()
        if isinstance(err, OSError) and err.errno:
            err.filename = os.fspath(path)
            del err.filename2
        raise
    with ignoring(OSError):  # not every system can flush a folder
        folder = os.open(target.parent, os.O_RDONLY)
        try:
            _sync(folder)
        finally:
            os.close(folder)


def _sync(descriptor: int) -> None:
    if sys.platform == "darwin":  # whose fsync leaves the data in the drive's cache
        import fcntl

        with ignoring(OSError):
            fcntl.fcntl(descriptor, fcntl.F_FULLFSYNC)
            return
    try:
        os.fsync(descriptor)
    except OSError as err:
        if err.errno not in (errno.EINVAL, errno.ENOTSUP):  # the file system cannot
            raise


def _replace(new: Path, target: Path) -> None:
    for pause in PAUSES:
        with suppress(PermissionError):
            return os.replace(new, target)
        time.sleep(pause)
    os.replace(new, target)
