from collections.abc import Hashable
from typing import Any

from nx_succinct.bits.compiled import EliasFano
from nx_succinct.kernel.compiled import Graph
from nx_succinct.store.lists import Ids, Lists

class TooLarge(Exception): ...

def list_landmarks(
    sides: list[Lists], hubs: Ids, order: Ids, bound: int, room: int, work: int
) -> tuple[Any, ...]: ...
def connect(
    graph: Graph,
    hubs: EliasFano,
    lists: tuple[Any, ...],
    source: Hashable,
    target: Hashable,
    most: int,
) -> list[Any] | None: ...
