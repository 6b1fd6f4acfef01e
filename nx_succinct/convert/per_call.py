"""Convert a plain graph for one call, so that the call sees it as it is now.

Nothing tells us of a write to a plain graph's dicts. So NetworkX's cache, which would hand
an old conversion out again, is kept empty. We remember only the compressed shape, check it
against the graph on each call, and read the attributes anew.
"""

from collections.abc import Hashable
from typing import Any

import networkx as nx

from nx_succinct.classes.content import Content
from nx_succinct.classes.drafting import graph_draft
from nx_succinct.classes.edits import Edits
from nx_succinct.classes.graph import SuccinctGraph
from nx_succinct.classes.plain import Shape, edge_dicts, is_regular, table_of
from nx_succinct.classes.rebuild import content_of
from nx_succinct.classes.records import Records
from nx_succinct.classes.wrapping import wrap
from nx_succinct.columns.freeze import freeze
from nx_succinct.columns.options import Options

__all__ = ["Conversion", "bypass_cache", "conversion_of"]


class Conversion:
    """A plain graph's shape, compressed, and its own attribute dicts in the store's order."""

    def __init__(self, G: nx.Graph) -> None:
        self.shape = Shape(G)
        self.regular = is_regular(G)
        if self.regular:
            draft = graph_draft(G)._replace(node_data=[], edge_data=[])
            content = content_of(freeze(draft, Options()))
            self.frozen = content.frozen
            self.nodes = [G._node[content.node_of(v)] for v in range(len(G))]
            self.edges = edge_dicts(content, G)

    def graph(self, G: nx.Graph, keys: tuple[Hashable, ...] | None) -> SuccinctGraph:
        """With these attributes of the edges, or with all attributes if that is None."""
        nodes = table_of(self.nodes, None) if keys is None else None
        edges = None if keys == () else table_of(self.edges, keys)
        records = Records(len(self.nodes), nodes), Records(len(self.edges), edges)
        return wrap(Content(Edits(self.frozen), *records), G.graph)


class Conversions(dict[Any, Any]):
    """Stands for a backend's part of NetworkX's cache, which NetworkX clears as ever."""

    last: Conversion | None = None

    def __setitem__(self, key: Any, graph: Any) -> None:
        pass

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, ()


def bypass_cache(G: Any, backend: str) -> Conversions:
    """Keep NetworkX from caching what a graph is converted to for a backend."""
    cache = getattr(G, "__networkx_cache__", None)
    if cache is None or not nx.config.cache_converted_graphs:
        return Conversions()
    backends = cache.setdefault("backends", {})
    if type(backends.get(backend)) is not Conversions:
        backends[backend] = Conversions()
    return backends[backend]


def conversion_of(G: nx.Graph) -> Conversion | None:
    """None for a graph that only NetworkX's own dicts can represent."""
    conversions = bypass_cache(G, "succinct")
    conversion = conversions.last
    if conversion is None or not conversion.shape.fits(G):
        conversion = conversions.last = Conversion(G)
    return conversion if conversion.regular else None
