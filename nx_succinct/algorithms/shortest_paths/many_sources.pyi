from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_succinct.classes.adjacency import Adjacency
from nx_succinct.kernel.weights import Weights
from nx_succinct.store.lists import Ids

class Sweep:
    def __init__(
        self,
        adjacency: Adjacency,
        weights: Weights | None,
        ordered: bool,
    ) -> None: ...
    def lengths_from(self, source: int) -> list[NDArray[Any]]: ...
    def summary(self, source: int) -> tuple[int, Any, Any]: ...
    def betweenness(
        self, sources: Iterable[int], endpoints: bool
    ) -> NDArray[np.float64]: ...

def to_dict(
    names: list[Any], vertices: Ids, distances: NDArray[Any], kinds: NDArray[Any]
) -> dict[Any, Any]: ...
