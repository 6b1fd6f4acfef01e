"""The tests of NetworkX's own suite that no backend which converts its input can pass."""

from collections.abc import Iterable
from typing import Any

__all__ = ["EXPECTED_FAILURES", "mark_expected_failures"]

EXPECTED_FAILURES: dict[str, str] = {
    "test_dag.py::TestDAG::test_topological_sort6": (
        "A change to the original graph reaching a generator that runs on its copy"
    ),
}


def mark_expected_failures(items: Iterable[Any]) -> None:
    import pytest

    for item in items:
        name = "::".join([item.path.name, *item.nodeid.split("::")[1:]]).partition("[")[
            0
        ]
        if name in EXPECTED_FAILURES:
            item.add_marker(pytest.mark.xfail(reason=EXPECTED_FAILURES[name]))
