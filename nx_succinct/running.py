"""Run an unchanged script with the backend enabled."""

import ast
import gc
import os
import sys
import traceback
from collections.abc import Sequence
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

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
        exec(_compiled(path), variables)
    except Exception as err:
        frames = err.__traceback__
        while frames and frames.tb_frame.f_code.co_filename != path:
            frames = frames.tb_next
        traceback.print_exception(type(err), err, frames)
        return 1
    finally:
        gc.unfreeze()  # or the script's files might not be closed at its end
        if reporter:
            reporter.print(variables)
    return 0


def _compiled(path: str) -> CodeType:
    """The script, in which the garbage collector passes over what the leading imports made.

    Those modules stay until the end anyway, and with a succinct graph they are most of what
    each full collection would go through.
    """
    tree: Any = compile(Path(path).read_bytes(), path, "exec", ast.PyCF_ONLY_AST, True)
    first = last = int(ast.get_docstring(tree) is not None)
    for statement in tree.body[first:]:
        if not isinstance(statement, ast.Import | ast.ImportFrom):
            break
        last += 1
    if last > first:
        [freeze] = ast.parse(
            "__import__('gc').collect(), __import__('gc').freeze()"
        ).body
        for node in ast.walk(freeze):
            ast.copy_location(node, tree.body[last - 1])
        tree.body.insert(last, freeze)
    return compile(tree, path, "exec", dont_inherit=True)
