"""Decode all of a graph, and check that its parts agree."""

from nx_succinct.classes.graph import SuccinctGraph
from nx_succinct.classes.rebuild import draft_of

__all__ = ["verify"]


def verify(S: SuccinctGraph) -> None:
    """Raises `ValueError` for what the checksums cannot show: a file written wrongly."""
    content = S._adj.core.content
    draft, _ = draft_of(content, ends=True)
    if draft.ends is None or len(draft.ends[0]) != content.edge_count:
        raise ValueError("the number of edges is not what the graph says")
    last = -1
    for node in S:
        if node not in S or (position := content.position_of(node)) <= last:
            raise ValueError(f"the node {node!r} cannot be found by its name")
        last = position
