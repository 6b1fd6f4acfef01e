"""Let NetworkX take succinct and plain graphs in one call."""

from typing import Any

import networkx as nx
from networkx.utils.backends import _registered_algorithms, backend_info

__all__ = ["allow_mixed_calls", "takes_several_graphs"]


def takes_several_graphs(name: str) -> bool:
    function = _registered_algorithms.get(name)
    return function is not None and (
        len(function.graphs) > 1 or bool(function.list_graphs)
    )


class DefaultPriority:
    """A function's priority unless the user sets one: the usual, and then this backend."""

    def __init__(self, returns_graph: bool) -> None:
        self._usual = "generators" if returns_graph else "algos"

    def __get__(self, priority: Any, kind: type | None = None) -> list[str]:
        return list(dict.fromkeys([*getattr(priority, self._usual, ()), "succinct"]))


def allow_mixed_calls() -> None:
    """Give the backend a priority for each function that takes several graphs.

    NetworkX refuses graphs of two backends unless one has a priority, and its own
    algorithms mix their input with plain graphs. Calls on plain graphs alone still run
    where they did, since the backend's `should_run` declines them. The defaults go on
    the class: NetworkX cannot copy a configuration that has items for single functions.
    """
    if "succinct" not in backend_info:
        return
    for name, function in _registered_algorithms.items():
        if takes_several_graphs(name):
            default = DefaultPriority(function._returns_graph)
            setattr(type(nx.config.backend_priority), name, default)
