"""The outer layer of an ``.nxs`` file: a header and checksummed sections.

The layout is specified in docs/format.md.
"""

import mmap
import os
import struct
from collections.abc import Mapping, Sequence
from typing import Any, BinaryIO, NamedTuple

import numpy as np
from xxhash import xxh3_64, xxh3_64_intdigest

from nx_succinct._interrupts import ignoring
from nx_succinct.readwrite.errors import FormatError

__all__ = ["MAGIC", "VERSION", "Container", "read_container", "write_container"]

MAGIC = b"\x89NXS\r\n\x1a\n"
VERSION = 3
HEADER = struct.Struct("<8sII")  # magic, version, number of sections
ENTRY = struct.Struct("<8sQQ")  # name, length, checksum
CHECKSUM = struct.Struct("<Q")
BLOCK = 1 << 18
# Windows would refuse to replace a file for as long as any graph is mapped from it.
MAY_MAP = os.name != "nt"


class Container(NamedTuple):
    sections: dict[str, memoryview]
    checksum: int  # of the header, and so of everything


def write_container(file: BinaryIO, sections: Mapping[str, Sequence[Any]]) -> None:
    """Each section is a list of buffers, written end to end."""
    header, body = HEADER.pack(MAGIC, VERSION, len(sections)), []
    for name, buffers in sections.items():
        length, checksum = sum(memoryview(b).nbytes for b in buffers), xxh3_64()
        for buffer in (*buffers, bytes(-length % 8)):
            checksum.update(buffer)
            body.append(buffer)
        header += ENTRY.pack(name.encode(), length, checksum.intdigest())
    file.writelines([header, CHECKSUM.pack(xxh3_64_intdigest(header)), *body])


def read_container(file: BinaryIO, mapped: bool) -> Container:
    """Check every byte of a file, and map it or read it."""
    size = file.seek(0, os.SEEK_END)
    file.seek(0)
    header, entries = _read_header(file, size)
    start = at = len(header) + CHECKSUM.size
    expected = start + sum(length + -length % 8 for _, length, _ in entries)
    if size != expected:
        cause = "cut short" if size < expected else "too long"
        raise FormatError(
            f"the file is {cause}: it has {size:,} bytes, not {expected:,}"
        )
    whole = _map(file.fileno(), size) if mapped and MAY_MAP else None
    if whole is None:
        mapped = False
        file.seek(0)
        whole = np.empty(size, np.uint8).data
        for first in range(0, size, BLOCK):
            file.readinto(whole[first : first + BLOCK])  # type: ignore[attr-defined]
    sections = {}
    for name, length, checksum in entries:
        stop = at + length + -length % 8
        # Reading through the map would make the whole file resident.
        found = (
            _checksum(file, stop - at) if mapped else xxh3_64_intdigest(whole[at:stop])
        )
        label = name.rstrip(b"\0").decode("ascii", "replace")
        if found != checksum:
            raise FormatError(
                f"the file is damaged: section {label} fails its checksum"
            )
        sections[label], at = whole[at : at + length], stop
    return Container(sections, xxh3_64_intdigest(header))


def _map(descriptor: int, size: int) -> memoryview | None:
    """None if the file had better be read."""
    # A map keeps a descriptor open, and macOS gives a process only 256 of them.
    os.close(lowest_free := os.dup(descriptor))
    if 0 < os.sysconf("SC_OPEN_MAX") < 2 * lowest_free:
        return None
    with ignoring(OSError):  # not every file system can
        return memoryview(mmap.mmap(descriptor, size, access=mmap.ACCESS_READ))
    return None


def _read_header(file: BinaryIO, size: int) -> tuple[bytes, list[Any]]:
    header = file.read(HEADER.size)
    if not header:
        raise FormatError("the file is empty")
    if not MAGIC.startswith(header[: len(MAGIC)]):
        raise FormatError(
            "this is not an .nxs file; other formats are for `read` and "
            "`nx-succinct compress`"
        )
    if len(header) < HEADER.size:
        raise FormatError("the file is cut short in its header")
    _, version, count = HEADER.unpack(header)
    if version > VERSION:
        raise FormatError(
            f"the file has format version {version}, and this release reads up to "
            f"{VERSION}: upgrade nx-succinct"
        )
    if HEADER.size + count * ENTRY.size + CHECKSUM.size > size:
        raise FormatError("the file is cut short, or its header is damaged")
    header += file.read(count * ENTRY.size)
    if file.read(CHECKSUM.size) != CHECKSUM.pack(xxh3_64_intdigest(header)):
        raise FormatError("the file is damaged: its header fails its checksum")
    return header, list(ENTRY.iter_unpack(header[HEADER.size :]))


def _checksum(file: Any, length: int) -> int:
    checksum, block = xxh3_64(), memoryview(bytearray(min(length, BLOCK)))
    while length and (count := file.readinto(block[:length])):
        checksum.update(block[:count])
        length -= count
    return checksum.intdigest()
