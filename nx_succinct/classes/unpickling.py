"""Make an unpickled graph whole: all succinct, or all plain.

After `enable`, unpickling a plain graph makes a succinct one and hands it the plain one's
dicts. So does copying it with the `copy` module.
"""

import copy
import sys
from typing import Any
from weakref import WeakValueDictionary

from networkx.classes import coreviews

from nx_succinct.classes.converting import same_content
from nx_succinct.classes.loans import Loan
from nx_succinct.classes.ownership import (
    MAPPINGS,
    claim,
    forget_views,
    is_view,
    own_core,
)
from nx_succinct.classes.plain import is_regular, lend_dicts

__all__ = ["restore"]

# NetworkX's mappings for views, and where they keep the graph's.
WRAPPERS = coreviews.FilterAtlas, coreviews.FilterAdjacency, coreviews.UnionAdjacency
WRAPPED = "_atlas", "_succ", "_pred"


class Takeover(Loan):
    """Knows what has replaced each of a plain graph's dicts, for views in that pickle."""

    def __init__(self, state: dict[str, Any], S: Any) -> None:
        super().__init__()
        self.successors = {
            id(state[name]): getattr(S, name) for name in MAPPINGS if name in state
        }
        self.add(S._adj.core.content.nodes)
        self.add(S._adj.core.content.edges)


# By the id of the graph, and by that of its old `_adj`, which a shallow copy shares.
TAKEOVERS: WeakValueDictionary[int, Takeover] = WeakValueDictionary()


def restore(S: Any, state: Any) -> None:
    """Give a new graph the state that a succinct or a plain one was pickled with."""
    state, slots = state if type(state) is tuple else (state, {})
    for name, value in slots.items():
        setattr(S, name, value)
    vars(S).update(state)
    # A pickle may be older than the cache, or have a conversion in it.
    (vars(S).setdefault("__networkx_cache__", {}) or {}).pop("backends", None)
    if takeover := TAKEOVERS.get(id(S._graph if is_view(S) else S._adj)):
        _follow(S, takeover.successors)
    elif is_view(S) or S._expanded:
        return
    elif core := own_core(S):
        claim(S, core)
    elif "_plain" in vars(type(S)) and isinstance(S._adj, dict):
        if _is_shallow_copy() or not is_regular(S):
            S.__class__ = S._plain
        else:
            _take_over(S, state)


def _is_shallow_copy() -> bool:
    """That has to share the very dicts. Its state looks just like a pickle's."""
    caller = sys._getframe(3).f_back
    return caller is not None and caller.f_code is copy.copy.__code__


def _take_over(S: Any, state: dict[str, Any]) -> None:
    content = same_content(S)
    lend_dicts(content, S)
    S._mount(content)
    takeover = TAKEOVERS[id(S)] = TAKEOVERS[id(state["_adj"])] = Takeover(state, S)
    # The unpickler holds these two dicts to its end, and lets go of one of them last.
    S.__networkx_cache__ = {}
    for kept in state, state.get("__networkx_cache__"):
        if kept is not None:
            kept[""] = takeover


def _follow(view: Any, successors: dict[int, Any]) -> None:
    state = vars(view)
    forget_views(state)
    view.__networkx_cache__ = {}
    for name in state.keys() & MAPPINGS:
        mapping = state[name] = successors.get(id(state[name]), state[name])
        for part in WRAPPED if isinstance(mapping, WRAPPERS) else ():
            if id(old := getattr(mapping, part, None)) in successors:
                setattr(mapping, part, successors[id(old)])
