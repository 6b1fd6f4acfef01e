"""Maximum flows and minimum cuts."""

import math
from collections.abc import Hashable
from contextlib import suppress
from typing import Any

import networkx as nx
from networkx.algorithms.flow import preflow_push

from nx_succinct._networkx import CUT_DROPS_FULL_ARCS, in_place
from nx_succinct.algorithms.flow.compiled import Preflow
from nx_succinct.algorithms.registry import native, slow_in_networkx
from nx_succinct.classes.opening import whole_graph
from nx_succinct.kernel.compiled import Unsupported

__all__ = ["maximum_flow", "maximum_flow_value", "minimum_cut", "minimum_cut_value"]


def _preflow(
    G: nx.Graph,
    s: Hashable,
    t: Hashable,
    capacity: Any,
    flow_func: Any,
    kwargs: Any,
    for_a_cut: bool = False,
    whole: bool = False,
) -> Preflow:
    if flow_func not in (None, preflow_push) or kwargs or G.is_multigraph():
        raise Unsupported
    graph = whole_graph(G, (capacity, False, math.inf))
    if graph is None or s not in graph or t not in graph or s is t or s == t:
        raise Unsupported
    return Preflow(graph, s, t, for_a_cut, whole)


@native(slow_in_networkx)
def maximum_flow(
    flowG: nx.Graph,
    _s: Hashable,
    _t: Hashable,
    capacity: Any = "capacity",
    flow_func: Any = None,
    **kwargs: Any,
) -> tuple[Any, dict[Any, dict[Any, Any]]]:
    """Return the value of a maximum flow and each edge's part in it, as NetworkX does."""
    with suppress(Unsupported):
        flow = _preflow(flowG, _s, _t, capacity, flow_func, kwargs, whole=True)
        return flow.value(), flow.flows()
    return in_place("maximum_flow")(flowG, _s, _t, capacity, flow_func, **kwargs)


@native(slow_in_networkx)
def maximum_flow_value(
    flowG: nx.Graph,
    _s: Hashable,
    _t: Hashable,
    capacity: Any = "capacity",
    flow_func: Any = None,
    **kwargs: Any,
) -> Any:
    """Return the value of a maximum flow, as NetworkX does."""
    with suppress(Unsupported):
        return _preflow(flowG, _s, _t, capacity, flow_func, kwargs).value()
    return in_place("maximum_flow_value")(flowG, _s, _t, capacity, flow_func, **kwargs)


@native(slow_in_networkx)
def minimum_cut_value(
    flowG: nx.Graph,
    _s: Hashable,
    _t: Hashable,
    capacity: Any = "capacity",
    flow_func: Any = None,
    **kwargs: Any,
) -> Any:
    """Return the capacity of a minimum cut, as NetworkX does."""
    with suppress(Unsupported):
        return _preflow(flowG, _s, _t, capacity, flow_func, kwargs).value()
    return in_place("minimum_cut_value")(flowG, _s, _t, capacity, flow_func, **kwargs)


@native(slow_in_networkx)
def minimum_cut(
    flowG: nx.Graph,
    _s: Hashable,
    _t: Hashable,
    capacity: Any = "capacity",
    flow_func: Any = None,
    **kwargs: Any,
) -> tuple[Any, tuple[set[Any], set[Any]]]:
    """Return the capacity and the sides of the minimum cut that is nearest to the sink."""
    with suppress(Unsupported):
        preflow = _preflow(flowG, _s, _t, capacity, flow_func, kwargs, for_a_cut=True)
        value, found = preflow.value(), preflow.near_side(_t, CUT_DROPS_FULL_ARCS)
        del preflow
        # A set of a dict's keys starts at its full size, and so has another order.
        near = set(dict.fromkeys(found) if CUT_DROPS_FULL_ARCS else found)
        return value, (set(flowG) - near, near)
    return in_place("minimum_cut")(flowG, _s, _t, capacity, flow_func, **kwargs)
