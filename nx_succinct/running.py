"""Run an unchanged script with the backend enabled."""

import gc
import os
import sys
import traceback
from collections.abc import Mapping, Sequence
from pathlib import Path
from types import ModuleType
from typing import Any

import networkx as nx

from nx_succinct._networkx import is_view
from nx_succinct.classes.graph import SuccinctGraph
from nx_succinct.classes.ownership import own_handle
from nx_succinct.classes.space import space
from nx_succinct.enabling import KINDS, enable

__all__ = ["run_script"]

MOST_REPORTS = 20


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


class Reporter:
    """Reports the graphs that are alive at the end, and the largest that are not.

    A graph that a function made is gone by then, so each is measured as it goes.
    """

    def __init__(self) -> None:
        self.gone: list[tuple[int, str]] = []
        SuccinctGraph.__del__ = lambda S: self.note(S)

    def note(self, S: SuccinctGraph) -> None:
        handle = None if is_view(S) else own_handle(S)
        if handle and handle.dynamic.static.topology.size:
            self.gone = sorted([*self.gone, _entry(S, "released")])[-MOST_REPORTS:]

    def print(self, variables: Mapping[str, Any]) -> None:
        del SuccinctGraph.__del__
        names = {id(value): name for name, value in variables.items()}
        entries = self.gone + [
            _entry(S, names.get(id(S), "unnamed"))
            for S in gc.get_objects()
            if issubclass(type(S), SuccinctGraph) and own_handle(S) and not is_view(S)
        ]
        sys.stdout.flush()
        for _, text in sorted(entries, reverse=True)[:MOST_REPORTS]:
            print(text, end="\n\n", file=sys.stderr)
        if len(entries) > MOST_REPORTS or not entries:
            more = max(len(entries) - MOST_REPORTS, 0)
            print(f"{more:,} smaller graphs" if more else "No graphs", file=sys.stderr)


def _entry(S: SuccinctGraph, label: str) -> tuple[int, str]:
    report = space(S)
    return report.total, f"{label} ({type(S).__name__}): {report}"
