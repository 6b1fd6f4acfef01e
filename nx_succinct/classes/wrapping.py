"""Give a dynamic graph the class that it needs."""

from typing import Any

from nx_succinct.classes.embedding import SuccinctPlanarEmbedding
from nx_succinct.classes.graph import CLASSES
from nx_succinct.dynamic.compiled import DynamicGraph

__all__ = ["wrap"]


def wrap(dynamic: DynamicGraph, attributes: Any = ()) -> Any:
    """The graph that has this data and these graph attributes."""
    kind = CLASSES[dynamic.edits.directed, dynamic.static.multigraph]
    graph = object.__new__(
        kind if dynamic.rotation is None else SuccinctPlanarEmbedding
    )
    graph._start(dynamic)
    graph.graph.update(attributes)
    return graph
