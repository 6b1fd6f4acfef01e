"""What all indexes share: a place on the graph, and never being stale."""

import sys
from collections.abc import Hashable
from typing import Any, TypeVar

from nx_succinct._tags import reduce_to_arguments, tag_of
from nx_succinct.bits.compiled import Structure
from nx_succinct.classes.graph import SuccinctGraph
from nx_succinct.classes.ownership import required_handle

__all__ = ["Index", "attach", "nbytes_of"]

AnyIndex = TypeVar("AnyIndex", bound="Index")


class Index:
    """`data` is made of tuples, plain values and structures, so that it can be saved.

    It is built from the graph and the `argument` alone, and built again when it is used
    after an edit.
    """

    def __init__(self, argument: Any) -> None:
        self.argument = argument
        self.data: Any = None
        self._stamp: Any = None

    def __reduce__(self) -> tuple[Any, ...]:
        return reduce_to_arguments(self, self.argument)

    @property
    def key(self) -> Hashable:
        """A graph has one index for each key."""
        return tag_of(type(self))

    @property
    def is_lasting(self) -> bool:
        """Whether it goes into files and pickles."""
        return True

    @property
    def nbytes(self) -> int:
        return sys.getsizeof(self) + nbytes_of(self.data)

    def build(self, S: SuccinctGraph) -> Any:
        raise NotImplementedError

    def stamp(self, S: SuccinctGraph) -> Any:
        """Something that is no longer equal once `data` may be stale."""
        return S._adj.handle.version

    def is_fresh(self, S: SuccinctGraph) -> bool:
        return self._stamp is not None and self._stamp == self.stamp(S)

    def current(self, S: SuccinctGraph) -> Any:
        if not self.is_fresh(S):
            self.take(S, self.build(S))
        return self.data

    def saved(self, S: SuccinctGraph) -> Any:
        """What `take` gets on loading. A stale index is saved as only the wish for it."""
        return self.data if self.is_fresh(S) else None

    def take(self, S: SuccinctGraph, data: Any) -> None:
        self.data, self._stamp = data, self.stamp(S)


def nbytes_of(data: Any) -> int:
    if type(data) is tuple:
        return sys.getsizeof(data) + sum(map(nbytes_of, data))
    return data.nbytes if isinstance(data, Structure) else 0


def attach(S: SuccinctGraph, index: AnyIndex) -> AnyIndex:
    """Build an index and give it to the graph, unless the graph has it already."""
    handle = required_handle(S, "an index")
    known = handle.indexes.get(index.key)
    index = known if known is not None and known.argument == index.argument else index
    index.current(S)
    handle.indexes[index.key] = index
    return index
