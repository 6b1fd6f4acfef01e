"""What is raised for a file that cannot be read."""

import os

__all__ = ["FormatError", "Location"]

Location = str | os.PathLike[str]


class FormatError(ValueError):
    """A file is malformed, damaged or ambiguous. The message says where and why."""
