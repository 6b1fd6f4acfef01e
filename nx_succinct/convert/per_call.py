"""Convert a plain graph for one call, so that the call sees it as it is now.

Nothing tells us of a write to a plain graph's dicts. So NetworkX's cache, which would hand
an old conversion out again, is kept empty. We remember only the compressed shape, check it
against the graph on each call, and read the attributes anew.
"""

from collections.abc import Hashable
from typing import Any

import networkx as nx

from nx_succinct._networkx import cached_conversions
from nx_succinct.classes.arrays import graph_arrays
from nx_succinct.classes.graph import SuccinctGraph
from nx_succinct.classes.wrapping import wrap
from nx_succinct.compression.compress import compress
from nx_succinct.compression.options import Options
from nx_succinct.dynamic.compiled import DynamicGraph, Edits
from nx_succinct.dynamic.rebuild import dynamic_graph
from nx_succinct.plain.compiled import Shape, edge_dicts, is_regular, table_of
from nx_succinct.records.compiled import Records

__all__ = ["Conversion", "bypass_cache", "conversion_of"]


class Conversion:
    """A plain graph's shape, compressed, and its own attribute dicts in the store's order."""

    def __init__(self, G: nx.Graph) -> None:
        self.shape = Shape(G)
        self.regular = is_regular(G)
        if self.regular:
            arrays = graph_arrays(G)._replace(node_data=[], edge_data=[])
            dynamic = dynamic_graph(compress(arrays, Options()))
            self.static = dynamic.static
            self.nodes = [G._node[dynamic.node_of(v)] for v in range(len(G))]
            self.edges = edge_dicts(dynamic, G)

    def graph(self, G: nx.Graph, keys: tuple[Hashable, ...] | None) -> SuccinctGraph:
        """With these attributes of the edges, or with all attributes if that is None."""
        nodes = table_of(self.nodes, None) if keys is None else None
        edges = None if keys == () else table_of(self.edges, keys)
        records = Records(len(self.nodes), nodes), Records(len(self.edges), edges)
        return wrap(DynamicGraph(Edits(self.static), *records), G.graph)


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
    backends = cached_conversions(cache, create=True)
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
