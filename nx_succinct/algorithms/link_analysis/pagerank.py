"""PageRank."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from nx_succinct._memory import release
from nx_succinct._networkx import in_place
from nx_succinct.algorithms.link_analysis.matrix_product import Matrix
from nx_succinct.algorithms.registry import native
from nx_succinct.classes.opening import whole_graph
from nx_succinct.kernel.compiled import Graph, Unsupported

__all__ = ["pagerank"]

Vector = NDArray[np.float64]  # by vertex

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
        vertices = graph.vertices()
        ranks = _shares(graph, vertices, nstart)
        jumps = _shares(graph, vertices, personalization)
        spills = jumps if dangling is None else _shares(graph, vertices, dangling)
        del vertices
        ranks = _iterate(graph, ranks, jumps, spills, alpha, max_iter, tol)
        del jumps, spills
        release(graph.links)
        return graph.node_dict(ranks)
    usual = in_place("pagerank")
    return usual(G, alpha, personalization, max_iter, tol, nstart, weight, dangling)


def _shares(
    graph: Graph, vertices: NDArray[np.uint32], values: Mapping[Any, float] | None
) -> Vector:
    vector = np.zeros(graph.size)
    vector[vertices] = (
        1 if values is None else [values.get(node, 0) for node in graph.nodes()]
    )
    if not vector.sum():
        raise Unsupported
    vector /= vector.sum()
    return vector


def _iterate(
    graph: Graph,
    ranks: Vector,
    jumps: Vector,
    spills: Vector,
    alpha: float,
    max_iter: int,
    tol: float,
) -> Vector:
    matrix = Matrix(graph)
    scales = matrix.times(np.ones(len(ranks)), False)
    dead_ends = scales == 0
    sizes = np.abs(scales[~dead_ends])
    if not ((sizes > 1 / EXTREME) & (sizes < EXTREME)).all():
        raise Unsupported
    del sizes
    np.divide(1, scales, out=scales, where=~dead_ends)
    for _ in range(max_iter):
        flow = matrix.times(ranks * scales, True)
        flow += ranks[dead_ends].sum() * spills
        flow *= alpha
        flow += (1 - alpha) * jumps
        ranks, change = flow, np.abs(flow - ranks).sum()
        if change < graph.count * tol:
            return ranks
    raise nx.PowerIterationFailedConvergence(max_iter)
