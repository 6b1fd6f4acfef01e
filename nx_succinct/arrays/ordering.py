"""Put what is known by vertex into the order of the nodes, a run at a time."""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_succinct.arrays import order
from nx_succinct.arrays.opening import RUN, Opened
from nx_succinct.bits.compiled import BitVector, bit_vector
from nx_succinct.compression.arrays import Ids

__all__ = ["Ordering"]


class Ordering:
    """A node's *place* is its index in ``S.nodes``: its position, less the gaps before it.

    Mostly a vertex's position is quick to find and the way back is slow, so it `scatters`.
    Where the order is a list of its own, only the way back is there.
    """

    def __init__(self, opened: Opened) -> None:
        self._opened, self._graph = opened, opened.graph
        self._positions = order.position_count(self._graph)
        self._scatters = not (
            self._graph.lists_aliases or opened.dynamic.static.names.sequence
        )

    def fill(self, out: NDArray[Any], values: Callable[[Ids], Any]) -> NDArray[Any]:
        """Put the values of all vertices at their places."""
        for vertices, places in self._runs():
            out[places] = values(vertices)
        self._opened.check_unchanged()
        return out

    def in_order(self, step: int, at_once: bool = False) -> Iterator[Ids]:
        """Runs of at most so many vertices. To find all `at_once` takes less time."""
        if at_once and self._scatters:
            vertices = self.fill(
                np.zeros(self._graph.count, np.uint32), lambda run: run
            )
            yield from np.split(vertices, range(step, len(vertices), step))
            return
        for first in range(0, self._positions, step):
            self._opened.check_unchanged()
            yield order.vertices_at(
                self._graph, first, min(first + step, self._positions)
            )

    def put(
        self, out: NDArray[Any], vertices: Ids, values: Any, default: Any
    ) -> NDArray[Any]:
        """As `fill`, for an array of some vertices. `out` has the default already."""
        if not self._scatters:
            by_vertex = np.full(self._graph.size, default, out.dtype)
            by_vertex[vertices] = values
            return self.fill(out, by_vertex.take)
        values = np.broadcast_to(values, vertices.shape)
        for first in range(0, len(vertices), RUN):
            run = slice(first, first + RUN)
            out[order.places(self._graph, vertices[run], self._taken)] = values[run]
        self._opened.check_unchanged()
        return out

    def _runs(self) -> Iterator[tuple[Ids, NDArray[np.int64] | slice]]:
        if self._scatters:
            for vertices in self.by_id():
                yield vertices, order.places(self._graph, vertices, self._taken)
            return
        done = 0
        for vertices in self.in_order(RUN):
            yield vertices, slice(done, done + len(vertices))
            done += len(vertices)

    def by_id(self) -> Iterator[Ids]:
        """All vertices, in the store's order."""
        size = self._graph.size
        for first in range(0, size, RUN):
            self._opened.check_unchanged()
            yield order.vertices_in(self._graph, first, min(first + RUN, size))

    @cached_property
    def _taken(self) -> BitVector | None:
        """The positions that have a node, unless all do."""
        if self._graph.count == self._positions:
            return None
        taken = np.zeros(self._positions, bool)
        for vertices in self.by_id():
            taken[order.places(self._graph, vertices, None)] = True
        return bit_vector(taken)
