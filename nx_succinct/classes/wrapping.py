"""Give content the graph class that it needs."""

from typing import Any

from nx_succinct.classes.content import Content
from nx_succinct.classes.embedding import SuccinctPlanarEmbedding
from nx_succinct.classes.graph import CLASSES

__all__ = ["wrap"]


def wrap(content: Content, attributes: Any = ()) -> Any:
    """The graph that has this content and these graph attributes."""
    kind = CLASSES[content.edits.directed, content.frozen.multigraph]
    graph = object.__new__(kind if content.turns is None else SuccinctPlanarEmbedding)
    graph._start(content)
    graph.graph.update(attributes)
    return graph
