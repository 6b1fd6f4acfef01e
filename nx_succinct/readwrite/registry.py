"""The register of drivers, and which of them knows a file."""

import pkgutil
import re
from importlib import import_module

from nx_succinct.readwrite import drivers
from nx_succinct.readwrite.driver import Driver
from nx_succinct.readwrite.source import Source
from nx_succinct.readwrite.unsupported import unsupported

__all__ = ["DRIVERS", "NAMED", "WRITERS", "by_content", "by_name", "find_driver"]

DRIVERS: dict[str, Driver] = {
    driver.name: driver
    for module in pkgutil.iter_modules(drivers.__path__)
    for driver in import_module(f"{drivers.__name__}.{module.name}").DRIVERS
}
WRITERS = {
    writer.name: writer for driver in DRIVERS.values() for writer in driver.writers
}
NAMED = {
    name: driver
    for driver in DRIVERS.values()
    for name in f"{driver.name} {driver.suffixes} {driver.aliases}".split()
}
# Files of many other kinds are named as these are, or end up with them for want of a name.
LOOSELY_NAMED = ("edgelist", "pajek", "dimacs")


def find_driver(source: Source, given: str | None) -> Driver:
    if given is not None:
        if (driver := by_name(given)) is None:
            raise ValueError(
                f"format must be one of {', '.join(DRIVERS)}, not {given!r}"
            )
        return driver
    if driver := by_content(source):
        return driver
    named = NAMED.get(source.suffix)
    if (not named or named.name in LOOSELY_NAMED) and (kind := unsupported(source)):
        raise source.error(
            None,
            f"it seems to be {kind}, which is not read; convert it, or pass `format` "
            f"as one of {', '.join(DRIVERS)}",
        )
    if named is DRIVERS["pajek"]:  # many edge lists are named .net
        source.assume(
            None, "it has no section of Pajek's, so is read as an edge list", "format"
        )
        return DRIVERS["edgelist"]
    return named or _matching("likely_opening", source.opening) or DRIVERS["edgelist"]


def by_name(format: str) -> Driver | None:
    return NAMED.get(str(format).lower().lstrip("."))


def by_content(source: Source) -> Driver | None:
    """The driver that is sure of a file, whatever its name."""
    return _matching("magic", source.head) or _matching("opening", source.opening)


def _matching(mark: str, start: str | bytes) -> Driver | None:
    for driver in DRIVERS.values():
        if (pattern := getattr(driver, mark)) and re.match(pattern, start):
            return driver
    return None
