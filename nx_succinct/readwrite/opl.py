"""Stream an OpenStreetMap file through pyosmium, as lines of its text format OPL.

An object of Python for each node and way would take several times as long. But pyosmium holds
the GIL while it converts, so it runs in a process of its own, where Ctrl-C can also stop it.
"""

import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Generator, Iterator
from pathlib import Path
from threading import Thread
from typing import IO

from nx_succinct._extras import require
from nx_succinct.readwrite.errors import is_broken_pipe
from nx_succinct.readwrite.source import Source

__all__ = ["is_binary", "opl_blocks", "tags_of"]

BLOCK = 1 << 20  # bytes
ESCAPE = re.compile("%([0-9a-f]+)%")
# The reader would otherwise run far ahead of the pipe, and hold what it has decoded.
QUEUES = {
    f"OSMIUM_MAX_{name}_QUEUE_SIZE": "4"
    for name in ("INPUT", "OSMDATA", "OUTPUT", "WORK")
}


def is_binary(source: Source) -> bool:
    return not source.opening.startswith("<")


def opl_blocks(source: Source, kinds: str) -> Generator[bytes, None, None]:
    """Whole lines, of the nodes or of the ways with a highway tag, or both."""
    folder = Path(require("osmium", "reading OpenStreetMap").__file__).parents[1]
    script = Path(__file__).with_name("osm_to_opl.py")
    format, chunks = (
        ("pbf", source.chunks()) if is_binary(source) else ("osm", source.xml_chunks())
    )
    with (
        tempfile.TemporaryFile() as errors,
        subprocess.Popen(
            [sys.executable, "-P", script, format, kinds, folder],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=errors,
            env=QUEUES | dict(os.environ),
        ) as process,
    ):
        assert process.stdin and process.stdout
        failures: list[BaseException] = []
        feeding = Thread(target=_feed, args=(chunks, process.stdin, failures))
        feeding.start()
        try:
            while block := process.stdout.read(BLOCK) + process.stdout.readline():
                if block.endswith(b"\n"):  # else it has failed
                    yield block
        except BaseException:
            process.kill()
            raise
        finally:
            feeding.join()
        if failures:
            raise failures[0]
        if status := process.wait():
            errors.seek(0)
            cause = (
                errors.read().decode(errors="replace").strip()
                or f"it ended with status {status}"
            )
            raise source.error(None, f"pyosmium cannot read it: {cause}")


def _feed(
    chunks: Iterator[bytes], pipe: IO[bytes], failures: list[BaseException]
) -> None:
    try:
        with pipe:
            pipe.writelines(chunks)
    except BaseException as err:
        if not is_broken_pipe(err):  # else the process has its own error to tell
            failures.append(err)


def tags_of(word: bytes) -> dict[str, str]:
    """From a field such as ``Thighway=path,name=High%20%Street``."""
    text = word[1:].decode(errors="replace")
    words = text.replace("=", ",").split(",")
    if "%" in text:
        words = [ESCAPE.sub(_character, w) if "%" in w else w for w in words]
    return dict(zip(words[::2], words[1::2], strict=False))


def _character(escape: re.Match[str]) -> str:
    return chr(min(int(escape[1], 16), sys.maxunicode))
