"""Eigenvector centrality."""

from contextlib import suppress
from typing import Any

import networkx as nx
import numpy as np
from networkx.utils import not_implemented_for
from numpy.typing import NDArray

from nx_succinct._networkx import in_place
from nx_succinct.algorithms.link_analysis.matrix_product import Matrix
from nx_succinct.algorithms.registry import native
from nx_succinct.classes.opening import whole_graph
from nx_succinct.kernel.compiled import Graph, Unsupported

__all__ = ["eigenvector_centrality"]

EXTREME = (
    1e140  # a norm; beyond it the squares overflow, and NetworkX's `hypot` does not
)


@native()
@not_implemented_for("multigraph")
def eigenvector_centrality(
    G: nx.Graph,
    max_iter: int = 100,
    tol: float = 1e-06,
    nstart: dict[Any, Any] | None = None,
    weight: Any = None,
) -> dict[Any, float]:
    """Return each node's centrality: NetworkX's power iteration, up to rounding."""
    with suppress(Unsupported), np.errstate(all="ignore"):
        graph = whole_graph(G, (weight, False) if weight else None)
        if graph is None or not graph.count:
            raise Unsupported
        matrix, vector = Matrix(graph), _start(graph, nstart)
        for _ in range(max_iter):
            last, vector = vector, vector + matrix.times(vector, True)
            norm = np.sqrt(np.square(vector).sum())
            if not 1 / EXTREME < norm < EXTREME:
                raise Unsupported
            vector /= norm
            if np.abs(vector - last).sum() < graph.count * tol:
                break
        else:
            raise nx.PowerIterationFailedConvergence(max_iter)
        of_numpy = matrix.of_numpy
        del matrix, last
        found: dict[Any, Any] = graph.node_dict(vector)
        if of_numpy:  # so is each value that a weight has gone into
            for node, degree in G.in_degree if graph.directed else G.degree:
                found[node] = np.float64(found[node]) if degree else found[node]
        return found if nstart is None else {node: found[node] for node in nstart}
    return in_place("eigenvector_centrality")(G, max_iter, tol, nstart, weight)


def _start(graph: Graph, nstart: Any) -> NDArray[np.float64]:
    vector = np.zeros(graph.size)
    if nstart is None:
        vector[graph.vertices()] = 1 / graph.count
        return vector
    if not (
        type(nstart) is dict
        and len(nstart) == graph.count
        and all(node in graph for node in nstart)
        and {*map(type, nstart.values())} <= {int, float}
        and (total := sum(nstart.values()))
    ):
        raise Unsupported
    vector[graph.vertices_of(nstart)] = [value / total for value in nstart.values()]
    return vector
