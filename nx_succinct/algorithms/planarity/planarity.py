"""Test for planarity, and find an embedding or a proof that there is none."""

from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from nx_succinct.algorithms.planarity.kuratowski import kuratowski_edges
from nx_succinct.algorithms.planarity.left_right import LeftRight
from nx_succinct.algorithms.planarity.skeleton import skeleton
from nx_succinct.algorithms.registry import native, slow_in_networkx
from nx_succinct.bits.compiled import inverse
from nx_succinct.classes.graph import SuccinctGraph
from nx_succinct.classes.ownership import own_handle
from nx_succinct.classes.wrapping import wrap
from nx_succinct.compression.arrays import embedding_arrays
from nx_succinct.compression.compress import compress
from nx_succinct.compression.options import Options
from nx_succinct.dynamic.rebuild import dynamic_graph
from nx_succinct.store.lists import Lists, breadth_first, renumber

__all__ = ["check_planarity", "is_planar"]


def _test(rows: Lists) -> tuple[LeftRight, NDArray[np.uint32]]:
    """The test runs on the nodes in breadth-first order, where it finds them cached."""
    order = breadth_first(rows)
    return LeftRight(renumber(rows, order)), order


@native(slow_in_networkx)
def is_planar(G: nx.Graph) -> bool:
    """Return True if the graph can be drawn in the plane without crossings."""
    return _test(skeleton(G)[1])[0].planar


@native(slow_in_networkx)
def check_planarity(G: nx.Graph, counterexample: bool = False) -> tuple[bool, Any]:
    """Test for planarity in linear time, and return a proof as NetworkX does.

    Returns
    -------
    is_planar : bool
    certificate : SuccinctPlanarEmbedding, SuccinctGraph or None
        A planar embedding, which is valid but may not be the one that NetworkX finds.
        Else, with `counterexample`, a subdivision of K5 or K3,3 in `G`.

    Examples
    --------
    >>> planar, E = nx.check_planarity(nxs.from_networkx(nx.cubical_graph()))
    >>> planar, [len(face) for face in E.faces()]
    (True, [4, 4, 4, 4, 4, 4])
    """
    nodes, rows = skeleton(G)
    test, order = _test(rows)
    if not test.planar:
        if not counterexample:
            return False, None
        edges = kuratowski_edges(rows)
        ends = nodes.take(edges[:, 0]).tolist(), nodes.take(edges[:, 1]).tolist()
        return False, SuccinctGraph(list(zip(*ends, strict=True)))
    del rows
    rotations = renumber(test.rotations(), inverse(order))
    del test
    handle = own_handle(G)
    options = Options(optimize=handle.dynamic.static.optimize if handle else "balanced")
    return True, wrap(
        dynamic_graph(compress(embedding_arrays(nodes, rotations, []), options))
    )
