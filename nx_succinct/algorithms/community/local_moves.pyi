from nx_succinct.algorithms.community.levels import Level
from nx_succinct.store.lists import Ids

def move_nodes(
    level: Level, order: Ids, size: float, resolution: float, divides: bool
) -> tuple[Ids, Ids]: ...
