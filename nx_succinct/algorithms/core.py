"""Cores."""

from typing import Any

import networkx as nx
from networkx.utils import not_implemented_for

from nx_succinct._networkx import in_place
from nx_succinct.algorithms import counting
from nx_succinct.algorithms.registry import native
from nx_succinct.algorithms.resuming import unedited
from nx_succinct.classes.ownership import own_handle

__all__ = ["core_number"]


@native()
@not_implemented_for("multigraph")
def core_number(G: nx.Graph) -> dict[Any, int]:
    """Return the greatest k for which each node is in a k-core, as NetworkX does."""
    handle = own_handle(G) if unedited(G) is not None else None
    if handle is None or handle.dynamic.static.topology.loops or G._embedded:
        return in_place("core_number")(G)
    return counting.by_node(handle.dynamic, counting.cores(G._adj))
