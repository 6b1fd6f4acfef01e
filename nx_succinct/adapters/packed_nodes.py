"""A set of nodes for a view to show, in a few bits for each if they are integers."""

from collections.abc import Collection, Hashable, Iterable, Iterator
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_succinct._networkx import NodeSet
from nx_succinct._tags import reduce_to_arguments
from nx_succinct.columns.choose import from_array
from nx_succinct.compression.naming import name_nodes
from nx_succinct.compression.options import Options
from nx_succinct.static.compiled import Names

__all__ = ["PackedNodes", "pack_nodes"]

RUN = 4096  # nodes that are unpacked at once


class PackedNodes(NodeSet):
    """It goes by names and not by a graph's ids, so it outlasts edits and compaction."""

    def __init__(self, names: Names) -> None:
        self._names = names

    def __reduce__(self) -> tuple[Any, ...]:
        return reduce_to_arguments(self, self._names)

    def __len__(self) -> int:
        return self._names.count

    def __contains__(self, node: Hashable) -> bool:
        return self._names.keys.position(node) >= 0

    def __iter__(self) -> Iterator[Any]:
        return chain.from_iterable(run.tolist() for run in self.runs())

    def __and__(self, other: Collection[Any]) -> Any:
        """NetworkX takes the length of this, to count a view's nodes or a row's."""
        if len(other) < len(self):
            return {node for node in other if node in self}
        kept = np.fromiter(map(other.__contains__, self), bool, len(self))
        return self if kept.all() else pack_nodes(np.concatenate([*self.runs()])[kept])

    @classmethod
    def _from_iterable(cls, nodes: Iterable[Any]) -> Any:
        return set(nodes)

    def runs(self) -> Iterator[NDArray[Any]]:
        """The nodes in order, as arrays of int64 or of objects."""
        names = self._names
        unpack = names.integers if names.integral else names.objects
        for first in range(0, len(self), RUN):
            yield unpack(np.arange(first, min(first + RUN, len(self)), dtype=np.uint32))


def pack_nodes(nodes: NDArray[Any]) -> PackedNodes:
    """Of an array of distinct nodes, of int64 or of objects. They iterate in its order."""
    ids = np.arange(len(nodes), dtype=np.uint32)
    return PackedNodes(name_nodes(from_array(nodes), ids, Options()))
