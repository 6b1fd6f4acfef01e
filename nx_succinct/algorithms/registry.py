"""The table of native functions."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

import networkx as nx

__all__ = [
    "NATIVE",
    "NEVER_PAYS",
    "Verdict",
    "lazy",
    "local",
    "native",
    "never",
    "slow_in_networkx",
    "unless_bounded",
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


def if_large(G: nx.Graph, *args: Any, **kwargs: Any) -> Verdict:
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
        return if_large(*args, **kwargs) if bound is None else local()

    return should_run


class Native(NamedTuple):
    function: Callable[..., Any]
    should_run: Callable[..., Verdict]  # whether converting a plain graph pays
    additions: dict[str, str]


NATIVE: dict[str, Native] = {}


def native(
    should_run: Callable[..., Verdict] = if_large,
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
