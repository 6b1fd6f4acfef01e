import numpy as np
from numpy.typing import NDArray

from nx_succinct.store.lists import Ids, Lists

def peel(rotations: Lists, v0: int, v1: int, v2: int) -> Ids: ...
def traverse(
    rotations: Lists, parents: Ids, v0: int, v1: int, v2: int
) -> list[Ids]: ...
def coordinates(parents: Ids, orders: list[Ids]) -> list[NDArray[np.int64]]: ...
