"""Make an unpickled graph whole: all succinct, or all plain.

After `enable`, unpickling a plain graph makes a succinct one and hands it the plain one's
dicts. So does copying it with the `copy` module.
"""

import copy
import sys
from functools import partial
from typing import Any
from weakref import WeakKeyDictionary, ref

from networkx.classes import coreviews

from nx_succinct._networkx import forget_conversions, is_view, viewed, wrapped_mappings
from nx_succinct.classes.ownership import MAPPINGS, claim, kept_views, mount, own_handle
from nx_succinct.plain.compiled import is_regular, lend_dicts
from nx_succinct.plain.conversion import convert_sharing
from nx_succinct.records.loans import Loan

__all__ = ["restore"]


class Takeover(Loan):
    """Knows what has replaced each of a plain graph's dicts, for views in that pickle."""

    def __init__(self, state: dict[str, Any], S: Any) -> None:
        self._old = [state.get(name) for name in MAPPINGS]  # keeps their ids taken
        self.successors = {
            id(state[name]): getattr(S, name) for name in MAPPINGS if name in state
        }
        self.add(S._adj.handle.dynamic.nodes)
        self.add(S._adj.handle.dynamic.edges)

    def stand_for(self, old: Any) -> None:
        TAKEOVERS[id(old)] = ref(self, partial(TAKEOVERS.pop, id(old)))

    def end(self) -> None:
        self._old = []
        super().end()


# By the id of each graph that has followed, and by that of the old `_adj`, which a shallow
# copy shares. A WeakValueDictionary's own callback could swallow Ctrl-C.
TAKEOVERS: dict[int, ref[Takeover]] = {}
# By graph, the views that were read first because they are among its attributes.
EARLY_VIEWS: WeakKeyDictionary[Any, list[Any]] = WeakKeyDictionary()


def restore(S: Any, state: Any) -> None:
    """Give a new graph the state that a succinct or a plain one was pickled with."""
    state, slots = state if type(state) is tuple else (state, {})
    for name, value in slots.items():
        setattr(S, name, value)
    is_wanted = _is_standard(S) or own_handle(S) is not None  # as `__new__` has decided
    vars(S).update(state)
    # A pickle may be older than the cache, or have a conversion in it.
    if vars(S).setdefault("__networkx_cache__", {}):
        forget_conversions(S.__networkx_cache__)
    known = TAKEOVERS.get(id(viewed(S, all_the_way=False) if is_view(S) else S._adj))
    if takeover := known and known():
        _follow(S, takeover)
    elif is_view(S):
        whole = viewed(S)
        if _is_standard(whole) and not vars(whole):
            EARLY_VIEWS.setdefault(whole, []).append(S)
    else:
        _make_whole(S, state, is_wanted)


def _make_whole(S: Any, state: dict[str, Any], is_wanted: bool) -> None:
    views = EARLY_VIEWS.pop(S, []) if _is_standard(S) else []
    if handle := own_handle(S):
        claim(S, handle)
    elif is_wanted and isinstance(S._adj, dict) and not S._expanded:
        if not _is_shallow_copy() and is_regular(S):
            _take_over(S, state, views)
        elif _is_standard(S):
            S.__class__ = S._plain


def _is_standard(G: Any) -> bool:
    """Whether it is of a class that stands in for one of NetworkX's, and no subclass."""
    return "_plain" in vars(type(G))


def _is_shallow_copy() -> bool:
    """That has to share the very dicts. Its state looks just like a pickle's."""
    caller = sys._getframe(4).f_back
    return caller is not None and caller.f_code is copy.copy.__code__


def _take_over(S: Any, state: dict[str, Any], views: list[Any]) -> None:
    dynamic = convert_sharing(S)
    lend_dicts(dynamic, S)
    mount(S, dynamic)
    takeover = Takeover(state, S)
    takeover.stand_for(state["_adj"])
    _redirect(S, state, takeover)
    for view in views:
        _follow(view, takeover)
    # The unpickler holds these two dicts to its end, and lets go of one of them last.
    for kept in state, state.get("__networkx_cache__"):
        if kept is not None:
            kept[""] = takeover


def _follow(view: Any, takeover: Takeover) -> None:
    """Give a view, or a shallow copy, the mappings that have replaced its graph's."""
    state, successors = vars(view), takeover.successors
    for name in state.keys() & MAPPINGS:
        mapping = state[name] = successors.get(id(state[name]), state[name])
        for part in wrapped_mappings(mapping):
            if id(old := getattr(mapping, part)) in successors:
                setattr(mapping, part, successors[id(old)])
    _redirect(view, state, takeover)


def _redirect(G: Any, state: dict[str, Any], takeover: Takeover) -> None:
    """Point the old ``G.edges`` and its like at G's new mappings: others may hold them."""
    takeover.stand_for(G)
    G.__networkx_cache__ = {}
    for name in kept_views(state):
        if isinstance(state[name], coreviews.AtlasView):
            state[name].__init__(G._pred if name == "pred" else G._adj)
        else:
            state[name].__init__(G)
