"""What NetworkX's ``create_using`` asks a native constructor for."""

from typing import Any

from nx_succinct.classes.graph import CLASSES, SuccinctGraph
from nx_succinct.columns.choose import Values
from nx_succinct.columns.groups import Group
from nx_succinct.columns.options import Options
from nx_succinct.convert.drafts import Ends, compress, edge_draft, merge_repeats

__all__ = ["filled", "kind_of"]


def kind_of(create_using: Any) -> tuple[bool, bool] | None:
    """Directed or not and multigraph or not; None for a graph or a class of the user's."""
    if create_using is None:
        return False, False
    for kind, succinct in CLASSES.items():
        if create_using is succinct or create_using is succinct._plain:
            return kind
    return None


def filled(
    kind: tuple[bool, bool], nodes: Values, ends: Ends, edge_data: list[Group]
) -> SuccinctGraph:
    """The graph that adding these nodes and edges to an empty one would give."""
    if not kind[1]:
        edge_data = merge_repeats(edge_data, ends, kind[0])
    return compress(edge_draft(nodes, ends, *kind, [], edge_data), Options())
