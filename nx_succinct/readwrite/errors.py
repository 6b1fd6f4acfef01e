"""What is raised for a file that cannot be read."""

import errno
import os
import sys

__all__ = ["FormatError", "Location", "is_broken_pipe"]

Location = str | os.PathLike[str]


class FormatError(ValueError):
    """A file is malformed, damaged or ambiguous. The message says where and why."""


def is_broken_pipe(err: BaseException) -> bool:
    """Windows calls a write to a pipe that has no reader an invalid argument."""
    if sys.platform == "win32" and isinstance(err, OSError) and not err.filename:
        return err.errno in (errno.EINVAL, errno.EPIPE)
    return isinstance(err, BrokenPipeError)
