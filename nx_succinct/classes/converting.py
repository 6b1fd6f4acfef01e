"""Content that is to go on in place of a plain graph, and so shares its values."""

import networkx as nx

from nx_succinct.classes.adopting import adopt
from nx_succinct.classes.content import Content
from nx_succinct.classes.drafting import graph_draft
from nx_succinct.classes.rebuild import content_of, empty_content
from nx_succinct.columns.freeze import freeze
from nx_succinct.columns.options import Options

__all__ = ["is_small", "same_content"]

SMALL = 500  # nodes or edges


def is_small(G: nx.Graph) -> bool:
    return (
        not isinstance(G, nx.PlanarEmbedding)
        and len(G) <= SMALL
        and sum(map(len, G._adj.values())) <= 2 * SMALL
    )


def same_content(G: nx.Graph) -> Content:
    """A small graph is not worth the fixed costs of compressing it."""
    if not is_small(G):
        return content_of(freeze(graph_draft(G), Options(copy=False)))
    content = empty_content(G.is_directed(), G.is_multigraph(), False, "balanced")
    adopt(content, G)
    return content
