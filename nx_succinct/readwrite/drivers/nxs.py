"""The format of our own, for a caller of `read` who does not know that a file has it."""

import re

from nx_succinct.classes.graph import SuccinctGraph
from nx_succinct.readwrite.driver import Driver
from nx_succinct.readwrite.nxs.container import MAGIC
from nx_succinct.readwrite.nxs.saving import load_file
from nx_succinct.readwrite.parsed import Settings
from nx_succinct.readwrite.source import Source

__all__ = ["DRIVERS"]


def read_nxs(source: Source, settings: Settings) -> SuccinctGraph:
    with source.binary() as file:
        mapped = not source.is_packed() and source.file.path == source.name
        return load_file(file, source.name, mapped, False)[0]


DRIVERS = [
    Driver("nxs", "Our own", "nxs", read_nxs, "As it was saved", magic=re.escape(MAGIC))
]
