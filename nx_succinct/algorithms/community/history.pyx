"""The sets of the Louvain method, filled as NetworkX fills them.

A set iterates in an order that depends on all that was ever added to it and taken from it. So
the moves of a level are noted, and made again on sets: but only on those that do not end empty.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport uint32_t, uint64_t

from nx_succinct.bits.compiled cimport address
from nx_succinct.store.lists cimport NOBODY, ids_of

import numpy as np

__all__ = ["History"]


@cython.final
cdef class History:
    """For each community that lasts: its founder, and then the nodes as they come or go.

    Those of community c are in `nodes` from ``starts[c]`` to ``starts[c + 1]``. `labels` has
    each node's community in the end. Only the `wanted` communities get a set in the partition.
    """

    cdef readonly object labels
    cdef readonly bint moved
    cdef object starts, nodes, wanted

    def __cinit__(self, founders, moves):
        """Given the founder of each node's last community, and pairs of a node and a founder."""
        lasts = np.zeros(len(founders), bool)
        lasts[founders], self.moved = True, len(moves) > 0
        numbers = np.where(lasts, lasts.cumsum(dtype=np.uint32) - np.uint32(1), np.uint32(NOBODY))
        self.labels, self.starts = numbers[founders], np.zeros(lasts.sum() + 2, np.uint64)
        cdef uint64_t* start = <uint64_t*>address(self.starts, "u8")
        _sort(numbers, moves, start + 2, NULL)
        self.starts.cumsum(out=self.starts)
        self.nodes = np.empty(self.starts[-1], np.uint32)
        _sort(numbers, moves, start + 1, ids_of(self.nodes))
        self.starts = self.starts[:-1]
        self.wanted = np.arange(len(self.starts) - 1, dtype=np.uint32)

    def serve_only(self, History above not None):
        """Want only the communities whose sets those of the next level start from."""
        self.wanted = above.nodes[above.starts[above.wanted]]

    def partition(self, list names not None, list members, dict before):
        """The communities by number, as sets of `names`.

        Above the first level a node stands for its `members`, and starts in a set of those of
        the partition `before`, which is used up.
        """
        cdef dict found = {}
        cdef set community
        cdef Replay replay = Replay(self)
        for number in self.wanted.tolist():
            replay.begin(number)
            community = {names[replay.node]} if before is None else before[replay.node]
            while replay.next_move():
                moved = {names[replay.node]} if members is None else members[replay.node]
                if replay.comes:
                    community.update(moved)
                else:
                    community.difference_update(moved)
            found[number] = community
        return found

    def members(self, list names not None, list members):
        """The same communities in another order, as the members of the next level's nodes."""
        cdef list found = []
        cdef set nodes, merged
        cdef Replay replay = Replay(self)
        for number in range(len(self.starts) - 1):
            replay.begin(number)
            nodes = {names[replay.node] if members is None else replay.node}
            while replay.next_move():
                node = names[replay.node] if members is None else replay.node
                if replay.comes:
                    nodes.add(node)
                else:
                    nodes.remove(node)
            merged = set()
            for node in nodes:
                merged.update({node} if members is None else members[node])
            found.append(merged)
        return found


cdef int _sort(numbers, moves, uint64_t* place, uint32_t* out) except -1:
    """Count each community's entries in its `place`, and write them there unless `out` is NULL."""
    labels = numbers.copy()
    cdef const uint32_t* number = ids_of(numbers)
    cdef const uint32_t* move = ids_of(moves)
    cdef uint32_t* label = ids_of(labels)
    cdef uint64_t j
    cdef uint32_t v
    for v in range(len(labels)):
        _note(v, label[v], place, out)
    for j in range(len(moves) // 2):
        v = move[2 * j]
        _note(v, label[v], place, out)
        label[v] = number[move[2 * j + 1]]
        _note(v, label[v], place, out)
    return 0


cdef inline void _note(uint32_t v, uint32_t community, uint64_t* place, uint32_t* out) noexcept:
    if community != NOBODY:
        if out:
            out[place[community]] = v
        place[community] += 1


@cython.final
cdef class Replay:
    """Goes through a history. `node` is a community's founder, or one that `comes` or goes."""

    cdef object visits
    cdef uint32_t* inside  # by node, one more than the community that it was last seen to enter
    cdef const uint32_t* nodes
    cdef const uint64_t* start
    cdef uint64_t at
    cdef uint32_t begun, node
    cdef bint comes

    def __cinit__(self, History history):
        self.visits = np.zeros_like(history.labels)
        self.inside, self.nodes = ids_of(self.visits), ids_of(history.nodes)
        self.start = <const uint64_t*>address(history.starts, "u8")

    cdef int begin(self, uint32_t community) except -1:
        self.at, self.begun = self.start[community], community + 1
        self.next_move()
        return PyErr_CheckSignals()

    cdef bint next_move(self) noexcept:
        if self.at == self.start[self.begun]:
            return False
        self.node, self.at = self.nodes[self.at], self.at + 1
        self.comes = self.inside[self.node] != self.begun
        self.inside[self.node] = self.begun * self.comes
        return True
