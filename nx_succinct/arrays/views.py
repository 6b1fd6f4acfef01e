"""The view of the nodes that a mask chooses."""

from typing import Any

import networkx as nx

from nx_succinct._networkx import induced
from nx_succinct.adapters.packed_nodes import pack_nodes
from nx_succinct.arrays.arguments import as_mask, check_length
from nx_succinct.arrays.listing import nodes

__all__ = ["subgraph"]


def subgraph(S: nx.Graph, mask: Any) -> Any:
    """Return the view that ``S.subgraph`` gives for the nodes of a mask.

    It keeps the chosen nodes packed, and lists them in the order that they have in S. Like
    any view it follows later changes to S, and none to the mask.

    Parameters
    ----------
    S : graph
    mask : bitarray, or array of bool
        In the order of ``S.nodes``.

    Raises
    ------
    TypeError, ValueError
        For a wrong dtype, shape or length.

    Examples
    --------
    >>> S = nxs.from_networkx(nx.path_graph(6))
    >>> list(nxs.arrays.subgraph(S, nxs.arrays.within(S, 3, 1)).edges)
    [(2, 3), (3, 4)]
    """
    mask, names = as_mask(mask), nodes(S)
    check_length("mask", len(mask), len(names), "nodes")
    return induced(S, pack_nodes(names[mask]))
