from collections.abc import Hashable, Iterable
from typing import Any

from nx_succinct.classes.adjacency import Adjacency
from nx_succinct.kernel.weights import Weights

def search(
    adjacency: Adjacency,
    weights: Weights,
    sources: Iterable[Any],
    target: Hashable | None,
    cutoff: float | None,
    paths: bool,
) -> Any: ...
def bidirectional(
    out: Adjacency,
    into: Adjacency,
    weights: Weights,
    source: Hashable,
    target: Hashable,
) -> tuple[Any, list[Any]] | None: ...
def a_star(
    adjacency: Adjacency,
    weights: Weights,
    source: Hashable,
    target: Hashable,
    heuristic: Any,
    cutoff: float | None,
) -> list[Any] | None: ...
