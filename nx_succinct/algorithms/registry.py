"""The table of native functions."""

from collections.abc import Callable, Hashable
from typing import Any, NamedTuple, TypeVar

import networkx as nx

from nx_succinct.classes.adjacency import Adjacency, is_compressed
from nx_succinct.kernel.weights import Unsupported, Weights

__all__ = [
    "NATIVE",
    "NEVER_PAYS",
    "Verdict",
    "is_attribute",
    "lazy",
    "local",
    "native",
    "never",
    "slow_in_networkx",
    "stored",
    "unless_bounded",
    "weighted",
    "whole",
]

Function = TypeVar("Function", bound=Callable[..., Any])
Verdict = bool | str

# Below this, converting a plain graph takes longer than NetworkX does.
WORTH_CONVERTING = 1000


LOCAL = "the query may visit much less than a conversion would"
LAZY = "the iterator may be left early, and has to follow changes to the graph"
CHEAP = "NetworkX takes no longer than a conversion would"
# With these verdicts a plain graph stays as it is even if the caller names the backend.
NEVER_PAYS = LOCAL, LAZY, CHEAP


def local(*args: Any, **kwargs: Any) -> Verdict:
    return LOCAL


def lazy(*args: Any, **kwargs: Any) -> Verdict:
    return LAZY


def never(*args: Any, **kwargs: Any) -> Verdict:
    return CHEAP


def whole_graph(G: nx.Graph, *args: Any, **kwargs: Any) -> Verdict:
    if len(G) < WORTH_CONVERTING:
        return "the graph is too small to gain from a conversion"
    # One pass over a graph does not pay for converting it, but the next ones do.
    return nx.config.cache_converted_graphs or "conversions are not cached"


def slow_in_networkx(G: nx.Graph, *args: Any, **kwargs: Any) -> Verdict:
    return len(G) >= 64 or "the graph is too small to gain from a conversion"


def unless_bounded(name: str, position: int) -> Callable[..., Verdict]:
    """For a search of the whole graph that one argument can make local."""

    def should_run(*args: Any, **kwargs: Any) -> Verdict:
        bound = args[position] if len(args) > position else kwargs.get(name)
        return whole_graph(*args, **kwargs) if bound is None else local()

    return should_run


class Native(NamedTuple):
    function: Callable[..., Any]
    should_run: Callable[..., Verdict]  # whether converting a plain graph pays
    additions: dict[str, str]


NATIVE: dict[str, Native] = {}


def native(
    should_run: Callable[..., Verdict] = whole_graph,
    additions: dict[str, str] | None = None,
) -> Callable[[Function], Function]:
    """Declare a function as the backend's version of NetworkX's of the same name.

    `additions` describes, for NetworkX's docs, the arguments that its own function lacks.
    ``python -m tools.generate`` then tells NetworkX of it, and exports it.
    """

    def register(function: Function) -> Function:
        NATIVE[function.__name__] = Native(function, should_run, additions or {})
        return function

    return register


def stored(G: nx.Graph, reverse: bool = False) -> Adjacency | None:
    """The successors, or predecessors, if a kernel can read them.

    It cannot in a plain or an expanded graph, or in a view that filters or merges rows.
    """
    adjacency = G._pred if reverse and G.is_directed() else G._adj
    return adjacency if is_compressed(adjacency) and hasattr(G, "_plain") else None


def whole(G: nx.Graph, reverse: bool = False) -> Adjacency:
    """The same, for a kernel that gives way to NetworkX's code by raising."""
    adjacency = stored(G, reverse)
    if adjacency is None:
        raise Unsupported
    return adjacency


def is_attribute(weight: Any) -> bool:
    """Whether a weight is the name of a stored attribute, which a kernel can read."""
    return (
        not callable(weight)
        and isinstance(weight, Hashable)
        and weight not in ("cw", "ccw")
    )


def weighted(G: nx.Graph, weight: Any) -> tuple[Adjacency, Weights]:
    adjacency = whole(G)
    if not is_attribute(weight):
        raise Unsupported
    return adjacency, Weights(adjacency.handle.dynamic, weight)
