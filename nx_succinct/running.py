"""Run an unchanged script with the backend enabled."""

import os
import sys
import traceback
from collections.abc import Sequence
from pathlib import Path
from types import ModuleType

import networkx as nx

from nx_succinct.enabling import KINDS, enable
from nx_succinct.reporting import Reporter

__all__ = ["run_script"]


def run_script(path: str, arguments: Sequence[str], report: bool) -> int:
    """Run it as ``python path arguments`` would, and return its exit status."""
    enable()
    # For the processes that the script starts.
    for kind in KINDS:
        names = ",".join(nx.config.backend_priority[kind])
        os.environ[f"NETWORKX_BACKEND_PRIORITY_{kind.upper()}"] = names
    sys.argv[:] = [path, *arguments]
    sys.path[0] = os.path.dirname(os.path.realpath(path))
    reporter = Reporter() if report else None
    # Not through `runpy`, which sets `__file__` and `sys.argv` otherwise than Python does.
    main = sys.modules["__main__"] = ModuleType("__main__")
    path = main.__file__ = os.path.abspath(path)
    variables = vars(main)
    try:
        exec(
            compile(Path(path).read_bytes(), path, "exec", dont_inherit=True), variables
        )
    except Exception as err:
        frames = err.__traceback__
        while frames and frames.tb_frame.f_code.co_filename != path:
            frames = frames.tb_next
        traceback.print_exception(type(err), err, frames)
        return 1
    finally:
        if reporter:
            reporter.print(variables)
    return 0
