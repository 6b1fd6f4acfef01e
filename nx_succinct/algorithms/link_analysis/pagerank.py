"""PageRank."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from nx_succinct._networkx import in_place
from nx_succinct.algorithms.link_analysis.matrix_product import Matrix
from nx_succinct.algorithms.registry import native
from nx_succinct.classes.opening import whole_graph
from nx_succinct.kernel.compiled import Unsupported

__all__ = ["pagerank"]

# A node's total weight. Beyond it the result turns on how SciPy overflows, or treats NaN.
EXTREME = 1e290


@native()
def pagerank(
    G: nx.Graph,
    alpha: float = 0.85,
    personalization: Mapping[Any, float] | None = None,
    max_iter: int = 100,
    tol: float = 1e-06,
    nstart: Mapping[Any, float] | None = None,
    weight: Any = "weight",
    dangling: Mapping[Any, float] | None = None,
) -> dict[Any, float]:
    """Return each node's PageRank: NetworkX's iteration, up to rounding, without SciPy."""
    with suppress(Unsupported):
        graph = whole_graph(G, (weight, True))
        if (
            graph is None
            or not graph.count
            or G._embedded
            or isinstance(weight, bool)
            or not isinstance(alpha, int | float | np.floating)
        ):
            raise Unsupported
        matrix, vertices = Matrix(graph), graph.vertices()

        def shares(values: Mapping[Any, float] | None) -> NDArray[np.float64]:
            vector = np.zeros(graph.size)
            vector[vertices] = (
                1 if values is None else [values.get(node, 0) for node in graph.nodes()]
            )
            if not vector.sum():
                raise Unsupported
            return vector / vector.sum()

        ranks, jumps = shares(nstart), shares(personalization)
        spills = jumps if dangling is None else shares(dangling)
        totals = matrix.times(np.ones(len(ranks)), False)
        dead_ends = totals == 0
        sizes = np.abs(totals[~dead_ends])
        if not ((sizes > 1 / EXTREME) & (sizes < EXTREME)).all():
            raise Unsupported
        scales = np.divide(1, totals, out=np.zeros_like(totals), where=~dead_ends)
        for _ in range(max_iter):
            flow = matrix.times(ranks * scales, True) + ranks[dead_ends].sum() * spills
            ranks, before = alpha * flow + (1 - alpha) * jumps, ranks
            if np.abs(ranks - before).sum() < graph.count * tol:
                return graph.node_dict(ranks)
        raise nx.PowerIterationFailedConvergence(max_iter)
    usual = in_place("pagerank")
    return usual(G, alpha, personalization, max_iter, tol, nstart, weight, dangling)
