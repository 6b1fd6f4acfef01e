"""Recognise outerplanar graphs."""

import networkx as nx

from nx_succinct.adapters.opening import open_graph
from nx_succinct.algorithms.planarity.reduction import Reduction
from nx_succinct.algorithms.planarity.skeleton import skeleton
from nx_succinct.classes.opening import whole_graph
from nx_succinct.classes.ownership import own_handle
from nx_succinct.classes.wrapping import wrap
from nx_succinct.compression.arrays import GraphArrays
from nx_succinct.compression.compress import compress
from nx_succinct.compression.options import Options
from nx_succinct.dynamic.rebuild import dynamic_graph
from nx_succinct.store.lists import IN, OUT

__all__ = ["is_outerplanar"]


def is_outerplanar(G: nx.Graph) -> bool:
    """Return True if the graph can be drawn without crossings and with no node enclosed.

    Direction, parallel edges and self-loops are passed over. It takes linear time, and
    about 2 log2 n bits a node beside a succinct graph, which it leaves unchanged. A
    plain graph is compressed first.

    Examples
    --------
    >>> nxs.is_outerplanar(nx.ladder_graph(9)), nxs.is_outerplanar(nx.complete_graph(4))
    (True, False)
    """
    if not isinstance(G, nx.Graph):
        raise TypeError(
            f"is_outerplanar needs a NetworkX graph, not {type(G).__name__}"
        )
    if handle := own_handle(G):  # as it is stored, so an embedding need not be whole
        selection = handle.dynamic.edits.directed, OUT, IN, ()
        return Reduction(open_graph(handle, selection, None)).run()
    graph = whole_graph(G)
    if graph is None:
        nodes, rows = skeleton(G)
        shape = compress(GraphArrays(nodes, [rows], [], None, []), Options(False, True))
        return is_outerplanar(wrap(dynamic_graph(shape)))
    return Reduction(graph).run()
