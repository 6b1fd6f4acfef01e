"""The object that NetworkX dispatches to."""

from collections.abc import Callable
from functools import wraps
from typing import Any

import networkx as nx
from networkx.utils.backends import _dispatchable, _registered_algorithms

import nx_succinct
from nx_succinct._info import FUNCTIONS
from nx_succinct.algorithms.registry import NATIVE, Verdict
from nx_succinct.classes.adopting import adopt
from nx_succinct.classes.graph import CLASSES, SuccinctGraph, settled
from nx_succinct.classes.mixing import takes_several_graphs
from nx_succinct.classes.wrapping import wrap
from nx_succinct.convert.graphs import from_networkx, to_networkx
from nx_succinct.convert.small import small_content
from nx_succinct.suite import mark_expected_failures

__all__ = ["backend"]

SUCCINCT_CLASS = {kind._plain: kind for kind in CLASSES.values()}
STANDARD = {*SUCCINCT_CLASS, nx.PlanarEmbedding}
SMALL = 500  # nodes or edges


class Backend:
    """Has every dispatchable function: a native one, or NetworkX's own run in place."""

    def __getattr__(self, name: str) -> Callable[..., Any]:
        function = _registered_algorithms.get(name)
        if function is None or "networkx" not in function.backends:
            raise AttributeError(f"the succinct backend has no function {name!r}")
        if name in FUNCTIONS:
            found = getattr(nx_succinct, name)
        elif name.endswith("__new__"):
            found = _new_graph
        elif function._returns_graph and not function.graphs:
            found = _compressing(function.orig_func)
        else:
            found = function.orig_func
        setattr(self, name, found)
        return found

    def can_run(self, name: str, args: Any, kwargs: Any) -> Verdict:
        for graph in _graphs(name, args, kwargs):
            if not isinstance(graph, SuccinctGraph):
                _forget_passing(graph)
        return True

    def should_run(self, name: str, args: Any, kwargs: Any) -> Verdict:
        graphs = _graphs(name, args, kwargs)
        if any(isinstance(graph, SuccinctGraph) for graph in graphs):
            return True
        if name not in FUNCTIONS:
            return "NetworkX's own code would run, and is faster on a plain graph"
        if "cutoff" in kwargs and "additional_parameters" in FUNCTIONS[name]:
            return True  # NetworkX does not take the argument
        if not all(map(_convertible, graphs)):
            return "the graph is a view or of a subclass"
        return NATIVE[getattr(self, name).__name__].should_run(*args, **kwargs)

    def convert_from_nx(self, G: Any, *, name: str = "", **wanted: Any) -> Any:
        """A true copy, with all attributes: NetworkX's code may read any of them.

        What cannot be copied faithfully, or is only an operand beside another graph, is
        passed on as it is. Every function here runs on a plain graph too.
        """
        if _dispatchable._is_testing:
            wanted_as_is = type(G) not in STANDARD
        else:
            wanted_as_is = takes_several_graphs(name) or not _convertible(G)
        if wanted_as_is:
            return G
        return wrap(small_content(G), G.graph) if _is_small(G) else from_networkx(G)

    def on_start_tests(self, items: list[Any]) -> None:
        mark_expected_failures(items)

    def convert_to_nx(self, result: Any, *, name: str | None = None) -> Any:
        return to_networkx(result) if isinstance(result, SuccinctGraph) else result


def _convertible(G: Any) -> bool:
    # A subclass may answer from anywhere, and a view changes behind the cache's back.
    return type(G) in STANDARD and not hasattr(G, "_graph")


def _is_small(G: nx.Graph) -> bool:
    return (
        type(G) is not nx.PlanarEmbedding
        and len(G) <= SMALL
        and sum(map(len, G._adj.values())) <= 2 * SMALL
    )


def _graphs(name: str, args: Any, kwargs: Any) -> list[Any]:
    function = _registered_algorithms[name]
    graphs = []
    for parameter, position in function.graphs.items():
        given = args[position] if position < len(args) else kwargs.get(parameter)
        if parameter in function.list_graphs:
            graphs += given
        elif given is not None:
            graphs.append(given)
    return graphs


def _forget_passing(G: Any) -> None:
    """NetworkX caches a graph that was passed on as its own conversion: undo that."""
    cache = getattr(G, "__networkx_cache__", None) or {}
    conversions = cache.get("backends", {}).get("succinct", {})
    for key in [key for key, converted in conversions.items() if converted is G]:
        del conversions[key]


def _new_graph(cls: type, *args: Any, **kwargs: Any) -> Any:
    return object.__new__(SUCCINCT_CLASS.get(cls, cls))


def _compressing(generator: Callable[..., Any]) -> Callable[..., Any]:
    """Make a generator or reader give a succinct graph, unless told which to fill."""

    @wraps(generator)
    def generate(*args: Any, **kwargs: Any) -> Any:
        G = generator(*args, **kwargs)
        if any(G is given for given in (*args, *kwargs.values())):
            return G
        if isinstance(G, SuccinctGraph):
            return settled(G, G)
        if not _convertible(G):
            return G
        return _converted(G)

    return generate


def _converted(G: nx.Graph) -> nx.Graph:
    """A small graph is not worth the fixed costs of compressing it."""
    if not _is_small(G):
        return from_networkx(G)
    S = SUCCINCT_CLASS[type(G)]()
    S.graph.update(G.graph)
    adopt(S._adj.core.content, G)
    return S


backend = Backend()
