"""Recognise outerplanar graphs."""

import networkx as nx

from nx_succinct.algorithms.planarity.reduction import Reduction
from nx_succinct.algorithms.registry import stored
from nx_succinct.classes.adjacency import Adjacency
from nx_succinct.classes.content import Core
from nx_succinct.classes.drafting import skeleton
from nx_succinct.classes.rebuild import content_of
from nx_succinct.columns.freeze import Draft, freeze
from nx_succinct.columns.options import Options

__all__ = ["is_outerplanar"]


def is_outerplanar(G: nx.Graph) -> bool:
    """Return True if the graph can be drawn without crossings and with no node enclosed.

    Direction, parallel edges and self-loops are passed over. It takes linear time, and
    about 2 log2 n bits a node beside a succinct graph, which it leaves unchanged. Any
    other graph is compressed first.

    Examples
    --------
    >>> nxs.is_outerplanar(nx.ladder_graph(9)), nxs.is_outerplanar(nx.complete_graph(4))
    (True, False)
    """
    if not isinstance(G, nx.Graph):
        raise TypeError(
            f"is_outerplanar needs a NetworkX graph, not {type(G).__name__}"
        )
    adjacency = stored(G)
    if adjacency is None:
        nodes, rows = skeleton(G)
        shape = freeze(Draft(nodes, [rows], [], None, []), Options(False, True))
        adjacency = Adjacency(Core(content_of(shape)), False)
    return Reduction(adjacency).run()
