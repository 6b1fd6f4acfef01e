"""All that one graph holds: the frozen graph, and its edits down to names and dicts.

A node is a *slot*, which has its name, its position and its attributes, and a *vertex*,
which has its edges. They have the same number until a contraction swaps two.
"""

cimport cython
from cpython.dict cimport PyDict_SetItem
from cpython.object cimport PyObject
from libc.stdlib cimport free

from nx_succinct.bits.mutable cimport assign, lookup, make_room, marked, pairs_array
from nx_succinct.bits.structure cimport Ids, address, damaged
from nx_succinct.columns.values cimport Column
from nx_succinct.store.lists cimport IN, OUT

import weakref
from copy import deepcopy

import numpy as np

from nx_succinct.classes.loans import Loan
from nx_succinct.columns.choose import from_list
from nx_succinct.columns.groups import any_column
from nx_succinct.columns.values import deep_size

__all__ = ["Content", "Core"]

cdef enum:
    NAME_BYTES = 110  # an added name, in its list and its dict
    FREE_BYTES = 1 << 18  # edits this small are never worth a compaction
    BYTES_PER_STORED = 7
    BYTES_PER_GROWN = 160


@cython.final
cdef class Content(Structure):
    """`swaps` lists (slot, vertex) where they differ."""

    def __cinit__(
        self,
        Edits edits not None,
        Records nodes not None,
        Records edges not None,
        tuple bundles=None,
        Column added_names=None,
        swaps=None,
        turns=None,
    ):
        self.edits, self.nodes, self.edges, self.frozen = edits, nodes, edges, edits.frozen
        self.names, self.reader = self.frozen.names, self.frozen.reader
        if self.frozen.multigraph:
            self.bundles = Bundles(self.frozen, edges, bundles)
        if self.frozen.rotation is not None:
            self.turns = Turns(edits, turns)
            edges.hold_half_edges()
        if (
            nodes.count != edits.size
            or edits.base + (len(added_names) if added_names else 0) != edits.size
            or (self.bundles is None and edges.count != edits.next_link)
        ):
            damaged("the attributes or names do not match the graph")
        if swaps is not None:
            address(swaps, "u8")
            slots, vertices = swaps.reshape(-1, 2).T
            if swaps.max() >= edits.size or not (
                np.array_equal(np.unique(slots), np.sort(vertices))
            ):
                damaged("the swapped nodes do not pair up")
            for slot, vertex in zip(slots.tolist(), vertices.tolist()):
                assign(&self.vertex_of, slot, vertex)
                assign(&self.slot_of, vertex, slot)
        if added_names is not None:
            self.added_names = list(added_names)
            self.added_slots = {
                name: slot
                for slot, name in enumerate(self.added_names, edits.base)
                if not marked(&edits.gone, self.vertex(slot))
            }

    def __dealloc__(self):
        free(self.vertex_of.pairs)
        free(self.slot_of.pairs)
        free(self.rows.pairs)

    cpdef tuple parts(self):
        return (
            self.edits,
            self.nodes,
            self.edges,
            None if self.bundles is None else self.bundles.state(),
            any_column(from_list(self.added_names)) if self.added_names else None,
            pairs_array(&self.vertex_of).ravel() if self.vertex_of.size else None,
            None if self.turns is None else self.turns.state(),
        )

    @property
    def swapped(self):
        return self.vertex_of.size > 0

    @property
    def edit_bytes(self):
        return (
            self.edits.weight()
            + self.nodes.edit_bytes
            + self.edges.edit_bytes
            + 16 * (self.vertex_of.room + self.slot_of.room)
            + (deep_size((self.added_names, self.added_slots)) if self.added_names else 0)
            + (0 if self.bundles is None else self.bundles.edit_bytes)
            + (0 if self.turns is None else self.turns.edit_bytes)
        )

    @property
    def cache_bytes(self):
        """The decoded pieces, and the tables of the dicts and rows in use."""
        return self.reader.nbytes + 16 * (
            self.rows.room
            + self.nodes.live.room
            + self.edges.live.room
            + (0 if self.bundles is None else self.bundles.live.room + self.bundles.extra.room)
        )

    @property
    def edge_count(self):
        return self.edits.links if self.bundles is None else self.bundles.count

    cpdef uint64_t weight(self) noexcept:
        """A quick estimate of the bytes that a compaction would fold."""
        return (
            self.edits.weight()
            + self.nodes.weight()
            + self.edges.weight()
            + 16 * (self.vertex_of.room + self.slot_of.room)
            + NAME_BYTES * <uint64_t>(self.edits.size - self.edits.base)
            + (0 if self.bundles is None else self.bundles.weight())
            + (0 if self.turns is None else self.turns.weight())
        )

    cdef bint overgrown(self) noexcept:
        """Whether the edits have piled up enough to pay for a compaction.

        Changes may take a few bytes for each edge that the graph has, or lately had.
        Growth may take more, up to a quarter more graph, or building edge by edge
        would compact too often.
        """
        cdef uint64_t stored = max(self.frozen.edges, self.edits.base)
        cdef uint64_t now = max(
            self.edits.links if self.bundles is None else self.bundles.count,
            self.edits.alive,
        )
        cdef uint64_t grown = min(now - stored, stored // 4) if now > stored else 0
        cdef uint64_t weight = self.weight() + self.edits.next_growth()
        if 8 * now + FREE_BYTES // 8 < max(stored, self.largest):
            return True
        if 4 * now > 5 * stored:
            return weight > FREE_BYTES
        return weight > max(
            FREE_BYTES, BYTES_PER_STORED * max(stored, self.largest) + BYTES_PER_GROWN * grown
        )

    cdef int64_t find(self, object name) except -2:
        """A node's vertex, or -1."""
        cdef int64_t slot = self.names.find(name)
        if not self.edits.changed:
            return slot
        if slot >= 0:
            slot = self.vertex(slot)
            if not marked(&self.edits.gone, slot):
                return slot
        slot = self.added_slots.get(name, -1) if self.added_slots else -1
        return -1 if slot < 0 else <int64_t>self.vertex(slot)

    cdef uint32_t slot(self, uint32_t v) noexcept:
        return lookup(&self.slot_of, v, v)

    cdef uint32_t vertex(self, uint32_t slot) noexcept:
        return lookup(&self.vertex_of, slot, slot)

    cdef object name(self, uint32_t v):
        v = self.slot(v)
        if v < self.edits.base:
            return self.names.name(v)
        return self.added_names[v - self.edits.base]

    cdef object name_at(self, uint32_t position, uint32_t v):
        """The name of the vertex v at a position, mostly without a look at the permutation."""
        if position < self.edits.base and self.names.named_by_rank and self.names.ordered_by_rank:
            return self.names.keys.get(position)
        return self.name(v)

    cdef int64_t at(self, uint32_t position) except -2:
        """The vertex at a position below ``edits.size``, or -1 if it was removed."""
        cdef uint32_t v = self.names.at(position) if position < self.edits.base else position
        v = self.vertex(v)
        return -1 if marked(&self.edits.gone, v) else <int64_t>v

    cdef int64_t position(self, uint32_t v) except -1:
        v = self.slot(v)
        return self.names.position(v) if v < self.edits.base else v

    def position_of(self, node):
        """A number that sorts the nodes as they iterate."""
        cdef int64_t v = self.find(node)
        if v < 0:
            raise KeyError(node)
        return self.position(v)

    def all_names(self):
        """The nodes, in any order."""
        cdef uint32_t v
        if not self.edits.changed:
            return self.names.keys
        return [self.name(v) for v in range(self.edits.size) if not marked(&self.edits.gone, v)]

    def vertex_of_node(self, node):
        """A node's vertex, or -1."""
        return self.find(node)

    def node_of(self, uint32_t v):
        if v >= self.edits.size:
            damaged("a vertex does not exist")
        return self.name(v)

    cdef object node_data(self, uint32_t v):
        return self.nodes.get(self.slot(v))

    cdef object link_data(self, uint32_t v, uint32_t w, int side, uint64_t link):
        """What v's row has for w, which `link` joins it to."""
        if self.bundles is not None:
            return self.bundles.get(link)
        record = self.edges.get(link)
        if self.turns is not None:
            if side == IN:
                v, w = w, v
            _show(self, record, self.turns.get(self.reader, v, w))
        return record

    cdef int set_turn(self, uint32_t v, uint32_t w, Turn turn) except -1:
        self.turns.put(v, w, turn)
        if self.edges.live.size or self.edges.pinned:
            record = self.edges.existing(self.edits.link(self.reader, v, w, OUT))
            if record is not None:
                _show(self, record, turn)
        return 0

    cdef int turn_in(self, uint32_t v, uint32_t w, Turn turn) except -1:
        """Put a new half-edge between two that follow each other, or all alone."""
        self.set_turn(v, w, turn)
        if turn.cw == w:
            return 0
        self.set_turn(v, turn.cw, Turn(self.turns.get(self.reader, v, turn.cw).cw, w))
        return self.set_turn(
            v, turn.ccw, Turn(w, self.turns.get(self.reader, v, turn.ccw).ccw)
        )

    cdef int turn_out(self, uint32_t v, uint32_t w) except -1:
        """Close the rotation around a half-edge that is about to be removed."""
        cdef Turn turn = self.turns.get(self.reader, v, w)
        cdef uint32_t cw = turn.cw, ccw = turn.ccw
        if cw != w:
            self.set_turn(v, cw, Turn(self.turns.get(self.reader, v, cw).cw, ccw))
            self.set_turn(v, ccw, Turn(cw, self.turns.get(self.reader, v, ccw).ccw))
        return self.turns.forget(v, w)

    cdef int64_t add_node(self, object name, record) except -1:
        """Add a node that is missing, with a copy of `record`."""
        if name is None:
            raise ValueError("None cannot be a node")
        if self.added_names is None:
            self.added_names, self.added_slots = [], {}
        # Hashing may run anything, so it comes first; the rest cannot be interrupted.
        self.added_slots[name] = -1
        self.nodes.append(record)
        self.added_names.append(name)
        cdef int64_t v = self.edits.add_vertex()
        self.added_slots[name] = v
        return v

    cdef int remove_node(self, uint32_t v, bint with_bundles=True) except -1:
        cdef Ids row = Ids(NULL, 0, 0)
        cdef uint32_t slot = self.slot(v), w
        cdef uint64_t j, link
        cdef int side
        # Simple edges need no visit: their dicts go with the next compaction.
        if self.turns is not None or (with_bundles and self.bundles is not None):
            try:
                for side in range(1 + self.edits.directed):
                    self.edits.row(self.reader, v, side, &row)
                    for j in range(row.size):
                        w = row.items[j]
                        if side == IN and w == v:
                            continue
                        if self.bundles is not None:
                            link = self.edits.link(self.reader, v, w, side)
                            self.bundles.tally(v, w, side, 1 - self.bundles.size(link))
                            self.bundles.forget(link)
                        elif side == IN:
                            self.turn_out(w, v)
                        else:
                            self.turns.forget(v, w)
            finally:
                free(row.items)
        self.edits.remove_vertex(v)
        self.nodes.forget(slot)
        if slot >= self.edits.base:
            self.added_slots.pop(self.added_names[slot - self.edits.base], None)
        return 0

    cdef int remove_link(self, uint32_t u, uint32_t v, uint64_t link) except -1:
        if self.turns is not None:
            self.turn_out(u, v)
        self.edits.remove_link(u, v)
        if self.bundles is None:
            return self.edges.forget(link)
        return self.bundles.forget(link)

    cdef list rows_in_use(self):
        cdef list rows = []
        cdef uint64_t at
        for at in range(self.rows.room):
            if self.rows.pairs[at].key:
                rows.append(<object><PyObject*>self.rows.pairs[at].value)
        return rows

    def dicts_in_use(self):
        """The attribute dicts and dicts of keys that others hold, by their ids."""
        held = [*self.nodes.in_use().values(), *self.edges.in_use().values()]
        held += [] if self.bundles is None else self.bundles.members()
        return {id(record): record for record in held}

    cdef int abandon(self) except -1:
        """Let the dicts in use go on as plain ones."""
        self.nodes.abandon()
        self.edges.abandon()
        return 0 if self.bundles is None else self.bundles.abandon()

    cdef int swap_names(self, uint32_t u, uint32_t v) except -1:
        """Let two vertices trade their slots."""
        cdef uint32_t first = self.slot(u), second = self.slot(v)
        make_room(&self.slot_of, 2)
        make_room(&self.vertex_of, 2)
        assign(&self.slot_of, u, second)
        assign(&self.slot_of, v, first)
        assign(&self.vertex_of, second, u)
        assign(&self.vertex_of, first, v)
        self.edits.changed = True
        return 0


cdef int _show(Content content, record, Turn turn) except -1:
    PyDict_SetItem(record, "cw", content.name(turn.cw))
    return PyDict_SetItem(record, "ccw", content.name(turn.ccw))


@cython.final
cdef class Core:
    """What a graph's mappings, views and iterators share.

    Compaction replaces the content and renumbers everything, so whatever keeps an id
    also keeps the `version` that it is valid for. Every change of shape raises it.
    `indexes` has the optional indexes, and `origin` the file that may stand for the content.
    `graph` refers weakly to the graph. Once that is expanded, its `_node`, `_adj` and any
    `_pred` are in `dicts`, and the content is empty.
    """

    def __cinit__(self, Content content not None):
        self.indexes = {}
        self.replace(content)

    def __reduce__(self):
        state = _state(self)
        by_path = None if self.origin is None else self.origin.reduce(self)
        return *(by_path or (Core, (self.content,))), state

    def __setstate__(self, state):
        if type(state) is dict:  # a pickle of format 1 may have only the indexes
            state = None, state, {}, {}
        loan, self.indexes, nodes, edges = state
        for records, dicts in (self.content.nodes, nodes), (self.content.edges, edges):
            for item, record in dicts.items():
                records.replace(item, record)
            if dicts:
                loan.add(records)
                dicts.clear()

    def __deepcopy__(self, memo):
        state = _state(self)
        cdef Core copy = Core(deepcopy(self.content, memo))
        copy.__setstate__(deepcopy(state, memo))
        return copy

    cpdef int replace(self, Content content) except -1:
        if content is None:
            raise TypeError("a graph needs content")
        if content.edges.ledger.core is None and (content.bundles or content.turns):
            content.edges.ledger.core = weakref.ref(self)
        self.version += 1
        self.content = content
        return 0

    cpdef int expand(self, str cause) except -1:
        """Turn the graph into NetworkX's dicts, unless that has been done."""
        if self.dicts is None:
            # A call back up: only the layer above knows what NetworkX's dicts look like.
            from nx_succinct.classes.expansion import expand

            expand(self, cause)
        return 0


cdef tuple _state(Core core):
    """The dicts in use go along, since whoever holds one may be in the same pickle."""
    cdef Content content = core.content
    rows = content.rows_in_use()
    rows = [row.copy() for row in rows]  # which puts their edges' dicts in use
    nodes, edges = content.nodes.in_use(), content.edges.in_use()
    return Loan() if nodes or edges else None, core.indexes.copy(), nodes, edges
