"""Run a library's reader in a process of its own.

It then works beside us and not under our GIL, Ctrl-C stops it, and a file that crashes it
does not crash the interpreter.
"""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from threading import Thread
from typing import IO

from nx_succinct.readwrite.description import Description
from nx_succinct.readwrite.errors import is_broken_pipe

__all__ = ["output_of"]


@contextmanager
def output_of(
    source: Description,
    library: str,
    command: Sequence[str | Path],
    chunks: Iterable[bytes],
    environment: Mapping[str, str],
) -> Iterator[IO[bytes]]:
    """What a script prints, given `chunks` as its input. It is to be read to its end.

    If the script fails, the last line of its errors says why.
    """
    paths = os.pathsep.join(filter(None, map(str, sys.path)))
    with (
        tempfile.TemporaryFile() as errors,
        subprocess.Popen(
            [sys.executable, "-P", *command],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=errors,
            env={**environment, "PYTHONPATH": paths, "PYTHONIOENCODING": "utf-8"},
        ) as process,
    ):
        assert process.stdin and process.stdout
        failures: list[BaseException] = []
        feeding = Thread(target=_feed, args=(chunks, process.stdin, failures))
        feeding.start()
        try:
            yield process.stdout
        except BaseException as err:
            # What is cut short is no news if the script has failed.
            if not (isinstance(err, EOFError) and (process.wait() or failures)):
                process.kill()
                raise
        finally:
            feeding.join()
        if failures:
            raise failures[0]
        if status := process.wait():
            errors.seek(0)
            said = errors.read().decode(errors="replace").strip().rpartition("\n")[2]
            cause = said if said and status > 0 else f"it ended with status {status}"
            raise source.error(None, f"{library} cannot read it: {cause}")


def _feed(
    chunks: Iterable[bytes], pipe: IO[bytes], failures: list[BaseException]
) -> None:
    try:
        with pipe:
            pipe.writelines(chunks)
    except BaseException as err:
        if not is_broken_pipe(err):  # else the process has its own error to tell
            failures.append(err)
