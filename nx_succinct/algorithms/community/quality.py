"""The modularity of a partition."""

from collections.abc import Collection, Iterable
from contextlib import suppress
from typing import Any

import networkx as nx

from nx_succinct._networkx import in_place
from nx_succinct.adapters.opening import summed
from nx_succinct.algorithms.community.volumes import Volumes
from nx_succinct.algorithms.registry import native
from nx_succinct.classes.opening import whole_graph
from nx_succinct.kernel.compiled import Unsupported

__all__ = ["modularity"]


@native()
def modularity(
    G: nx.Graph,
    communities: Iterable[Any],
    weight: Any = "weight",
    resolution: float = 1,
) -> Any:
    """Return the modularity of a partition, as NetworkX does."""
    communities = communities if isinstance(communities, list) else list(communities)
    with suppress(Unsupported):
        graph = whole_graph(G, summed(weight))
        if (
            graph is None
            or isinstance(weight, bool)
            or not all(issubclass(k, Collection) for k in {*map(type, communities)})
        ):
            raise Unsupported
        volumes = Volumes(graph, communities)
        total = volumes.total()
        if not total:
            raise Unsupported
        edges, norm = total if graph.directed else total / 2, 1 / total**2
        return sum(
            inner / edges - resolution * out * into * norm
            for inner, out, into in volumes
        )
    return in_place("modularity")(G, communities, weight, resolution)
