from collections.abc import Collection, Hashable
from typing import Any

from nx_succinct.kernel.compiled import Graph

def search(
    graph: Graph,
    sources: Collection[Any],
    target: Hashable | None,
    cutoff: Any,
    paths: bool,
    rows: tuple[Any, ...] | None = None,
) -> Any: ...
def bidirectional(
    graph: Graph,
    source: Hashable,
    target: Hashable,
    as_met: bool = False,
    rows: tuple[Any, ...] | None = None,
) -> tuple[Any, list[Any]] | None: ...
def a_star(
    graph: Graph, source: Hashable, target: Hashable, heuristic: Any, cutoff: Any
) -> list[Any] | None: ...
def near_lengths(
    graph: Graph, side: int, source: Hashable
) -> dict[Any, Any] | None: ...
def cells(graph: Graph, sources: Collection[Any]) -> dict[Any, set[Any]]: ...
