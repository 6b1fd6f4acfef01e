"""Decode all of a graph, and check that its parts agree."""

from nx_succinct.classes.graph import SuccinctGraph
from nx_succinct.dynamic.rebuild import arrays_of

__all__ = ["verify"]


def verify(S: SuccinctGraph) -> None:
    """Raises `ValueError` for what the checksums cannot show: a file written wrongly."""
    dynamic = S._adj.handle.dynamic
    arrays = arrays_of(dynamic, ends=True)
    if arrays.ends is None or len(arrays.ends[0]) != dynamic.edge_count:
        raise ValueError("the number of edges is not what the graph says")
    last = -1
    for node in S:
        if node not in S or (position := dynamic.position_of(node)) <= last:
            raise ValueError(f"the node {node!r} cannot be found by its name")
        last = position
