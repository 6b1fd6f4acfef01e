"""Let the classes that others derive from NetworkX's be stored compressed.

Such a class must stay the very class of its graphs, and its calls of ``super()`` must reach our
methods. So a *base* of ours is put among its bases, just before NetworkX's class. That happens
when the backend is first asked for an instance. Those with dicts, made before or after, go on
as an expanded graph does.
"""

import copyreg
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import networkx as nx

from nx_succinct._networkx import viewed
from nx_succinct._tags import make
from nx_succinct.classes.compiled import is_compressed
from nx_succinct.classes.graph import (
    SuccinctDiGraph,
    SuccinctGraph,
    SuccinctMultiDiGraph,
    SuccinctMultiGraph,
    compacted,
)
from nx_succinct.classes.ownership import kept_views, mount

__all__ = ["GraphBase", "blank_graph", "new_graph", "obstacle"]

remembered: Any = lru_cache(256)  # by class

# Kernels read the store, and so would pass over what a class has made of these.
READERS = frozenset(
    """__contains__ __getitem__ __iter__ __len__ adj adjacency degree edges get_edge_data
    has_edge has_node in_degree in_edges nbunch_iter neighbors nodes number_of_edges
    number_of_nodes order out_degree out_edges pred predecessors size succ
    successors""".split()  # noqa: SIM905
)
# We cannot do without these as they are.
RESERVED = frozenset(
    """_adj _embedded _expanded _node _plain _pred _succ is_directed is_multigraph
    __networkx_backend__""".split()  # noqa: SIM905
)


class _Computed:
    """A property that an instance may assign to."""

    def __init__(self, get: Any, of_class: Any) -> None:
        self._get, self._of_class = get, of_class

    def __get__(self, G: Any, kind: type) -> Any:
        return self._of_class if G is None else self._get(G)


@remembered
def _overrides_readers(kind: type) -> bool:
    return any(not READERS.isdisjoint(vars(own)) for own in _own_classes(kind))


def _is_stored(G: Any) -> bool:
    return is_compressed(vars(viewed(G)).get("_adj"))


class GraphBase(SuccinctGraph):
    """It leaves to NetworkX's code whatever calls the methods that a subclass may have."""

    __networkx_backend__: Any = _Computed(
        lambda G: "succinct" if _is_stored(G) else "networkx", "networkx"
    )
    nbytes: Any = _Computed(vars(SuccinctGraph)["nbytes"].fget, None)
    _has_own_readers: Any = _Computed(lambda G: _overrides_readers(type(G)), False)
    _is_base = True

    def __new__(cls, *args: Any, **kwargs: Any) -> Any:
        if not _has_its_base(cls) and not _rebase(cls):  # it was derived later
            _restore(cls)
        return _sort(cls).__new__(cls, *args, **kwargs)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        self._plain.__init__(self, *args, **kwargs)

    def __reduce_ex__(self, protocol: Any) -> Any:
        reduced: Any = object.__reduce_ex__(self, max(protocol, 2))
        if not _is_stored(self) or reduced[:2] != (
            vars(copyreg)["__newobj__"],
            (type(self),),
        ):
            return reduced
        return make, ("Subclass", type(self)), *reduced[2:]

    def __getstate__(self) -> Any:
        state = super().__getstate__()
        for name in (
            kept_views(state) if type(state) is dict and not _is_stored(self) else ()
        ):
            del state[name]  # or it would need this package
        return state

    def __str__(self) -> str:
        return self._plain.__str__(self)

    def copy(self, as_view: bool = False) -> Any:
        return compacted(self._plain.copy(self, as_view), self)

    def to_directed_class(self) -> type:
        return self._plain.to_directed_class(self)

    def to_undirected_class(self) -> type:
        return self._plain.to_undirected_class(self)


class DiGraphBase(GraphBase, SuccinctDiGraph):
    pass


class MultiGraphBase(GraphBase, SuccinctMultiGraph):
    pass


class MultiDiGraphBase(MultiGraphBase, DiGraphBase, SuccinctMultiDiGraph):
    pass


BASES = {
    base._plain: base
    for base in (MultiDiGraphBase, MultiGraphBase, DiGraphBase, GraphBase)
}
OURS = frozenset(MultiDiGraphBase.__mro__) - frozenset(nx.MultiDiGraph.__mro__)


def new_graph(kind: type) -> Any:
    """What ``__new__`` gives for a subclass: an empty compressed graph, if that can be."""
    if obstacle(kind) or not (_has_its_base(kind) or _rebase(kind)):
        return object.__new__(kind)
    G: Any = object.__new__(kind)
    mount(G, SuccinctGraph._empty(G, "balanced"))
    return G


def blank_graph(kind: type) -> Any:
    """For a pickle that brings compressed mappings along."""
    if not _has_its_base(kind):
        _rebase(kind)
    return object.__new__(kind)


@remembered
def obstacle(kind: type) -> str | None:
    """Why a subclass's graphs keep their dicts."""
    if kind.__module__.partition(".")[0] == "networkx":
        return "is NetworkX's own"
    for own in _own_classes(kind):
        for name in vars(own):
            if name in RESERVED or str(name).endswith("_dict_factory"):
                return f"sets {name}"
    if not _has_its_base(kind) and not all(map(_is_in_order, _family(kind))):
        return "or one derived from it mixes NetworkX's classes in an unusual order"
    return None


@remembered
def _sort(kind: type) -> Any:
    return next(plain for plain in BASES if issubclass(kind, plain))


def _has_its_base(kind: type) -> bool:
    return issubclass(kind, BASES[_sort(kind)]) and _is_in_order(kind)


def _own_classes(kind: type) -> list[type]:
    return [c for c in kind.__mro__[:-1] if c not in OURS and c not in BASES]


@remembered
def _is_in_order(kind: type) -> bool:
    """Whether NetworkX's classes come after the other graph classes, and are of the four."""
    graphs = [c for c in kind.__mro__ if issubclass(c, nx.Graph) and c not in OURS]
    count = len(_sort(kind).__mro__) - 1
    return tuple(graphs[-count:]) == _sort(kind).__mro__[:-1] and not any(
        c.__module__.partition(".")[0] == "networkx" for c in graphs[:-count]
    )


def _family(kind: type) -> Iterator[type]:
    """Those derived from a class, and last the class itself."""
    children: list[type] = type.__subclasses__(kind)
    for child in children:
        yield from _family(child)
    yield kind


def _rebase(kind: type) -> bool:
    """Give a class its base, and so those derived from it that are of another sort."""
    family = list(_family(kind))
    if not all(map(_is_in_order, family)):
        return False
    for member in family:
        if _has_its_base(member) or (
            member is not kind and _sort(member) is _sort(kind)
        ):
            continue
        old, order = member.__bases__, [c for c in member.__mro__ if c not in OURS]
        last = max(j for j, base in enumerate(old) if issubclass(base, nx.Graph))
        before = [base for base in old[: last + 1] if base not in BASES]
        try:
            member.__bases__ = (*before, BASES[_sort(member)], *old[last + 1 :])
        except TypeError:
            return False
        if order != [c for c in member.__mro__ if c not in OURS]:
            member.__bases__ = old
            return False
    return True


def _restore(kind: type) -> None:
    """Take our bases from all that a class derives from. Their graphs expand when edited."""
    plain: dict[type, type] = {base: sort for sort, base in BASES.items()}
    for own in _own_classes(kind):
        if not plain.keys().isdisjoint(own.__bases__):
            own.__bases__ = tuple(plain.get(base, base) for base in own.__bases__)
