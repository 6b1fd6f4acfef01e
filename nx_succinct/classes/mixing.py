"""Let NetworkX take succinct and plain graphs in one call."""

import networkx as nx
from networkx.utils.backends import _registered_algorithms, backend_info

__all__ = ["allow_mixed_calls", "takes_several_graphs"]


def takes_several_graphs(name: str) -> bool:
    function = _registered_algorithms.get(name)
    return function is not None and (
        len(function.graphs) > 1 or bool(function.list_graphs)
    )


def allow_mixed_calls() -> None:
    """Give the backend a priority for each function that takes several graphs.

    NetworkX refuses graphs of two backends unless one has a priority, and its own
    algorithms mix their input with plain graphs. Calls on plain graphs alone still run
    where they did, since the backend's `should_run` declines them.
    """
    if "succinct" not in backend_info:
        return
    priority = nx.config.backend_priority
    for name, function in _registered_algorithms.items():
        if takes_several_graphs(name) and name not in priority:
            usual = priority.generators if function._returns_graph else priority.algos
            priority[name] = list(dict.fromkeys([*usual, "succinct"]))
