"""Make NetworkX's own constructors, generators and readers give succinct graphs."""

from importlib import import_module

import networkx as nx

__all__ = ["KINDS", "disable", "enable"]

KINDS = ("classes", "generators", "algos")


def enable() -> None:
    """From now on, `nx.Graph()`, its siblings, generators and readers give succinct graphs.

    So do subclasses, which keep their class. Graphs that exist stay as they are. It puts the
    backend first in the three lists of ``nx.config.backend_priority``.

    Examples
    --------
    >>> nxs.enable()
    >>> type(nx.DiGraph()).__name__, type(nx.path_graph(3)).__name__
    ('SuccinctDiGraph', 'SuccinctGraph')
    >>> nxs.disable()
    """
    import_module(
        "nx_succinct.interface"
    )  # now, and not in the midst of the first graph
    _prioritise(["succinct"])


def disable() -> None:
    """Undo `enable`. The succinct graphs that exist go on working."""
    _prioritise([])


def _prioritise(first: list[str]) -> None:
    priority = nx.config.backend_priority
    for kind in KINDS:
        priority[kind] = first + [name for name in priority[kind] if name != "succinct"]
