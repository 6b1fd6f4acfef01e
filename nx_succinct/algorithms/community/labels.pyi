from typing import Any

from nx_succinct.kernel.compiled import Graph
from nx_succinct.store.lists import Ids

def propagate(graph: Graph, colors: Ids) -> Ids: ...
def communities(nodes: list[Any], labels: Ids) -> dict[int, set[Any]]: ...
