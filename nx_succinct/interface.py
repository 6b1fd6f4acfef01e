"""The object that NetworkX dispatches to."""

from collections.abc import Callable, Hashable, Iterator
from contextvars import ContextVar
from functools import wraps
from inspect import isgeneratorfunction, signature
from itertools import islice
from typing import Any

import networkx as nx

import nx_succinct
from nx_succinct._info import FUNCTIONS
from nx_succinct._networkx import (
    Dispatched,
    cached_conversions,
    dispatched,
    is_testing,
    is_view,
)
from nx_succinct.algorithms.registry import (
    NATIVE,
    NEVER_PAYS,
    Verdict,
    lazy,
    local,
    never,
)
from nx_succinct.classes.graph import CLASSES, SuccinctGraph
from nx_succinct.classes.opening import is_attribute
from nx_succinct.classes.subclasses import new_graph
from nx_succinct.classes.wrapping import wrap
from nx_succinct.convert.creating import succinct
from nx_succinct.convert.graphs import from_networkx, to_networkx
from nx_succinct.convert.per_call import bypass_cache, conversion_of
from nx_succinct.convert.small import convert_small
from nx_succinct.plain.compiled import is_regular, values_of
from nx_succinct.plain.conversion import is_small
from nx_succinct.suite import mark_expected_failures

__all__ = ["backend"]

Function = Callable[..., Any]

SUCCINCT_CLASS = {kind._plain: kind for kind in CLASSES.values()}
STANDARD = {*SUCCINCT_CLASS, nx.PlanarEmbedding}
# These generators read their graph far more than they write to it, so they work on dicts.
READ_MOSTLY = {
    "duplication_divergence_graph",
    "random_internet_as_graph",
}
ON_DICTS = ContextVar("on_dicts", default=False)
OF_ONE_GRAPH: set[str] = set()  # functions whose only graph is their first argument


class Backend:
    """Has every dispatchable function: a native one, or NetworkX's own run in place.

    Each of them runs on plain and succinct graphs alike. So NetworkX gets its graphs back
    as they are when it asks for a conversion, and a write reaches the caller's own. Only
    its test harness gets real copies. A native function converts where that pays.
    """

    def __getattr__(self, name: str) -> Function:
        try:
            theirs = dispatched(name)
        except KeyError:
            raise AttributeError(
                f"the succinct backend has no function {name!r}"
            ) from None
        if name.endswith("__new__"):
            found: Function = _new_graph
        elif name in FUNCTIONS and not theirs.graphs:
            found = getattr(nx_succinct, name)
        else:
            found = theirs.function
            if name in FUNCTIONS:
                found = _converting(getattr(nx_succinct, name), theirs)
            if name in READ_MOSTLY:
                found = _on_dicts(found)
            if theirs.returns_graph and not theirs.takes_several_graphs:
                found = _compressing(found, name)
        if list(theirs.graphs.values()) == [0] and not theirs.lists:
            OF_ONE_GRAPH.add(name)
        setattr(self, name, found)
        return found

    def can_run(self, name: str, args: Any, kwargs: Any) -> Verdict:
        if name in OF_ONE_GRAPH and args and isinstance(args[0], SuccinctGraph):
            return True
        for graph in dispatched(name).graphs_among(args, kwargs):
            # A plain graph's pickle may have brought an old conversion along.
            cache = getattr(graph, "__networkx_cache__", None)
            if cache and cached_conversions(cache).get("succinct"):
                bypass_cache(graph, "succinct")
        return True

    def should_run(self, name: str, args: Any, kwargs: Any) -> Verdict:
        graphs = dispatched(name).graphs_among(args, kwargs)
        if any(isinstance(graph, SuccinctGraph) for graph in graphs):
            return True
        if name not in FUNCTIONS:
            return "NetworkX's own code would run, and is faster on a plain graph"
        if "cutoff" in kwargs and "additional_parameters" in FUNCTIONS[name]:
            return True  # NetworkX does not take the argument
        if not all(map(_convertible, graphs)):
            return "the graph is a view, an embedding or of a subclass"
        return NATIVE[getattr(self, name).__name__].should_run(*args, **kwargs)

    def convert_from_nx(self, G: Any, **wanted: Any) -> Any:
        if not is_testing():
            bypass_cache(G, "succinct")
        elif type(G) in STANDARD:
            return wrap(convert_small(G), G.graph) if is_small(G) else from_networkx(G)
        return G

    def convert_to_nx(self, result: Any, *, name: str | None = None) -> Any:
        if not isinstance(result, SuccinctGraph):
            return result
        if is_testing():
            return to_networkx(result)
        bypass_cache(result, "networkx")
        return result

    def on_start_tests(self, items: list[Any]) -> None:
        mark_expected_failures(items)


def _convertible(G: Any) -> bool:
    # A subclass may answer from anywhere, and an embedding's shape is in its attributes.
    return type(G) in SUCCINCT_CLASS and not is_view(G)


def _new_graph(cls: type, *args: Any, **kwargs: Any) -> Any:
    if ON_DICTS.get():
        return object.__new__(cls)
    return (
        object.__new__(SUCCINCT_CLASS[cls]) if cls in SUCCINCT_CLASS else new_graph(cls)
    )


def _on_dicts(function: Function) -> Function:
    @wraps(function)
    def call(*args: Any, **kwargs: Any) -> Any:
        token = ON_DICTS.set(True)
        try:
            return function(*args, **kwargs)
        finally:
            ON_DICTS.reset(token)

    return call


def _converting(native: Function, theirs: Dispatched) -> Function:
    """Make a native function convert a plain graph, with the attributes that it reads."""
    should_run = NATIVE[native.__name__].should_run
    if should_run in (lazy, local, never):
        return native
    run = _iterate_converted if isgeneratorfunction(native) else _call_converted

    @wraps(native)
    def call(*args: Any, **kwargs: Any) -> Any:
        if not args or type(args[0]) not in SUCCINCT_CLASS:
            return native(*args, **kwargs)
        if is_view(args[0]) or should_run(*args, **kwargs) in NEVER_PAYS:
            return native(*args, **kwargs)
        keys: tuple[Hashable, ...] | None = ()
        if theirs.weight:
            bound = signature(native).bind(*args, **kwargs)
            bound.apply_defaults()
            keys = (bound.arguments[theirs.weight],)
            if not is_attribute(*keys):
                return native(*args, **kwargs)
        if theirs.reads_all_attributes:
            keys = None
        return run(lambda G: native(G, *args[1:], **kwargs), args[0], keys)

    return call


def _call_converted(call: Function, G: nx.Graph, keys: Any) -> Any:
    conversion = conversion_of(G)
    return call(G if conversion is None else conversion.graph(G, keys))


def _iterate_converted(call: Function, G: nx.Graph, keys: Any) -> Iterator[Any]:
    """For items that each take a whole search. After a change, the rest come from G itself."""
    conversion, nodes, done = conversion_of(G), iter(G), 0
    if conversion is not None:
        seen = {key: values_of(conversion.edges, key) for key in keys}
        for item in call(conversion.graph(G, keys)):
            yield item
            done += 1
            next(nodes)  # as in NetworkX, it raises if their number has changed
            if not conversion.shape.fits(G) or any(
                values_of(conversion.edges, key, values) is not values
                for key, values in seen.items()
            ):
                break
        else:
            return
    yield from islice(call(G), done, None)


def _compressing(function: Function, name: str) -> Function:
    """Make a function give a succinct graph, unless it is told which graph to fill.

    What NetworkX's code makes of a succinct graph is left as it comes.
    """

    @wraps(function)
    def make(*args: Any, **kwargs: Any) -> Any:
        G, graphs = (
            function(*args, **kwargs),
            dispatched(name).graphs_among(args, kwargs),
        )
        if not all(type(graph) in STANDARD for graph in graphs):
            return G
        given = (*args, *kwargs.values())
        if graphs and type(G) is tuple:
            return tuple(_compressed(part, given) for part in G)
        return _compressed(G, given)

    return make


def _compressed(G: Any, given: tuple[Any, ...]) -> Any:
    if ON_DICTS.get() or any(G is argument for argument in given):
        return G
    if isinstance(G, SuccinctGraph) or (_convertible(G) and is_regular(G)):
        return succinct(G)
    return G


backend = Backend()
