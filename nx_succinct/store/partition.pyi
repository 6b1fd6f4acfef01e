from nx_succinct.store.lists import Ids, Lists

class Level:
    sizes: Ids
    def __init__(
        self, lists: Lists, sizes: Ids, weights: Ids | None = None
    ) -> None: ...
    def contract(self, clusters: Ids, count: int) -> Level: ...

def partition(
    graph: Level, capacity: int, passes: int, cycles: int
) -> tuple[Ids, int]: ...
