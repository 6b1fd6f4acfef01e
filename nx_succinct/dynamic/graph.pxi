"""All that one graph holds: the static graph, and its edits down to names and dicts.

A node is a *slot*, which has its name, its position and its attributes, and a *vertex*,
which has its edges. They have the same number until a contraction swaps two.
"""

cimport cython
from cpython.dict cimport PyDict_SetItem
from cpython.object cimport PyObject
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport address, assign, damaged, lookup, marked, pairs_array
from nx_succinct.columns.compiled cimport Column
from nx_succinct.pool.compiled cimport references
from nx_succinct.records.compiled cimport record_of
from nx_succinct.static.compiled cimport find_int, int_name
from nx_succinct.store.lists cimport IN, OUT

import numpy as np

from nx_succinct.columns.groups import any_column

cdef enum:
    FREE_BYTES = 1 << 18  # edits this small are never worth a compaction
    BYTES_PER_STORED = 7
    POOLED_PER_BYTE = 2  # a compaction would lose the dicts in the pool, which are much more
    BYTES_PER_GROWN = 128
    BYTES_PER_REPLACED = 16  # the attributes of a node or an edge that was added for another
    STORED_PER_CHANGE = 64
    LEAST_SETTLED = 8192  # nodes and edges; compressing fewer would outweigh adding them


@cython.final
cdef class DynamicGraph(Structure):
    """`swaps` lists (slot, vertex) where they differ."""

    def __cinit__(
        self,
        Edits edits not None,
        Records nodes not None,
        Records edges not None,
        tuple parallel_edges=None,
        Column added_names=None,
        swaps=None,
        rotation=None,
    ):
        cdef Naming naming
        self.edits, self.nodes, self.edges, self.static = edits, nodes, edges, edits.static
        self.names, self.reader = self.static.names, self.static.reader
        self.rows, self.naming, self.epoch = NO_FRAMES, NO_FRAMES, 1
        self.name_frame = &NO_FRAME
        if self.static.multigraph:
            self.parallel_edges = ParallelEdges(self.static, edges, parallel_edges)
            edits.changed |= parallel_edges is not None  # which an older file may not say
        if self.static.rotation is not None:
            self.rotation = DynamicRotation(edits, rotation)
            edges.hold_half_edges()
        if (
            nodes.count != edits.size
            or edits.base + (len(added_names) if added_names else 0) != edits.size
            or (self.parallel_edges is None and edges.count != edits.next_link)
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
            self.added_names = AddedNames()
            for name in added_names:
                self.added_names.reserve(name, &naming)
                self.added_names.append(name, &naming)

    def __dealloc__(self):
        free(self.vertex_of.pairs)
        free(self.slot_of.pairs)

    cpdef tuple parts(self):
        return (
            self.edits,
            self.nodes,
            self.edges,
            None if self.parallel_edges is None else self.parallel_edges.state(),
            any_column(self.added_names.values()) if self.added_names else None,
            pairs_array(&self.vertex_of).ravel() if self.vertex_of.size else None,
            None if self.rotation is None else self.rotation.state(),
        )

    @property
    def swapped(self):
        return self.vertex_of.size > 0

    @property
    def mostly_added(self):
        """Whether it has grown by half."""
        return _has_grown(self)

    @property
    def edit_bytes(self):
        return (
            self.edits.estimated_bytes()
            + self.nodes.edit_bytes
            + self.edges.edit_bytes
            + 16 * (self.vertex_of.room + self.slot_of.room)
            + (self.added_names.nbytes if self.added_names else 0)
            + (0 if self.parallel_edges is None else self.parallel_edges.edit_bytes)
            + (0 if self.rotation is None else self.rotation.edit_bytes)
        )

    @property
    def cache_bytes(self):
        """What reading leaves behind outside the pool, and the frames of what others hold."""
        parts = self.frames() + [self.parallel_edges] * (self.parallel_edges is not None)
        lent = (<NameTable>self.name_frame.entry).piece_bytes if self.name_frame.entry else 0
        return _excess(self.reader.nbytes, lent) + sum([part.cache_bytes for part in parts])

    def frames(self):
        """All in which it has entries of the pool."""
        found = [self.rows, self.naming, self.row_dicts, *self.nodes.frames(), *self.edges.frames()]
        return [frames for frames in dict.fromkeys(found) if frames and frames is not NO_FRAMES]

    @property
    def edge_count(self):
        return _edge_count(self)

    cpdef uint64_t estimated_bytes(self) noexcept:
        """A quick estimate of the bytes that a compaction would fold."""
        return self.shape_bytes() + self.nodes.estimated_bytes() + self.edges.estimated_bytes()

    cdef uint64_t shape_bytes(self) noexcept:
        """The same without the attributes."""
        return (
            self.edits.estimated_bytes()
            + 16 * (self.vertex_of.room + self.slot_of.room)
            + (0 if self.added_names is None else self.added_names.estimated_bytes())
            + (0 if self.parallel_edges is None else self.parallel_edges.estimated_bytes())
            + (0 if self.rotation is None else self.rotation.estimated_bytes())
        )

    cdef uint64_t growth(self) noexcept:
        """How many more nodes and edges there are than in the store."""
        return _excess(_edge_count(self), self.static.edges) + _excess(
            self.edits.alive, self.edits.base
        )

    cdef bint overgrown(self) noexcept:
        """Whether a write should compact the graph.

        Changes may take a few bytes for each edge that the graph has, or lately had. Growth
        may take what it usually needs, and so is left alone until the graph settles. And the
        edits have to be many enough to pay.
        """
        cdef uint64_t stored = max(self.static.edges, self.edits.base), grown = self.growth()
        cdef uint64_t now = max(_edge_count(self), self.edits.alive)
        if self.changes < self.patience:
            return False
        if 8 * now + FREE_BYTES // 8 < max(stored, self.largest):
            return True
        if grown < stored and STORED_PER_CHANGE * _excess(self.changes, grown) < stored:
            return False
        cdef uint64_t added = self.edges.count + self.edits.size
        added -= self.static.edges + self.edits.base
        return self.shape_bytes() + BYTES_PER_REPLACED * _excess(added, grown) > max(
            FREE_BYTES,
            (self.nodes.pooled_bytes + self.edges.pooled_bytes) // POOLED_PER_BYTE,
            BYTES_PER_STORED * max(stored, self.largest) + BYTES_PER_GROWN * grown,
        )

    cpdef bint ragged(self) noexcept:
        return self.nodes.ragged() or self.edges.ragged()

    cdef bint unsettled(self) noexcept:
        """Whether the graph should be compacted, if it has stopped growing."""
        return _has_grown(self) and self.growth() > LEAST_SETTLED and not self.ragged()

    cdef int64_t find(self, object name) except -2:
        """A node's vertex, or -1."""
        return self.seek(name) if self.edits.base else _search(self, name)

    cdef int64_t seek(self, object name) except -2:
        """The same by way of the table of names, which would not help a graph being built."""
        cdef int64_t slot = _found_slot(self, name), v
        if slot >= 0 and not marked(&self.edits.gone, v := self.vertex(slot)):
            return v
        if (v := _search(self, name)) >= 0:
            _note_found(self, name, self.slot(v))
            _missed(self)
        return v

    cdef int64_t seek_int(self, object name, int64_t number) except -2:
        """The same for an int that the table lacks."""
        cdef int64_t v
        if self.edits.changed or not self.names.are_ints:
            v = _search(self, name)
        else:
            v = find_int(self.names, number)
        if v >= 0:
            if self.name_frame.entry:
                _note_int(<NameTable>self.name_frame.entry, number, slot_for(self, v))
            _missed(self)
        return v

    cdef uint32_t slot(self, uint32_t v) noexcept:
        return lookup(&self.slot_of, v, v)

    cdef uint32_t vertex(self, uint32_t slot) noexcept nogil:
        return lookup(&self.vertex_of, slot, slot)

    cdef object name(self, uint32_t v):
        v = self.slot(v)
        if v < self.edits.base:
            return self.names.name(v)
        return self.added_names.get(v - self.edits.base)

    cdef object make_name(self, uint32_t slot, int64_t position):
        cdef int64_t number
        cdef PyObject* table = self.name_frame.entry
        if self.names.are_ints and position < 0 and slot < self.edits.base and table:
            number = int_name(self.names, slot)
            name = <object>number
            _note_named(<NameTable>table, name, slot)
            if (<NameTable>table).is_partial:
                _note_int(<NameTable>table, number, slot)
            _missed(self)
            return name
        cdef uint32_t v = self.vertex(slot)
        name = self.name(v) if position < 0 else self.name_at(position, v)
        _note_made(self, name, slot)
        return name

    cdef object name_at(self, uint32_t position, uint32_t v):
        """The name of the vertex v at a position, mostly without a look at the permutation."""
        if position < self.edits.base and self.names.named_by_rank and self.names.ordered_by_rank:
            return self.names.keys.get(position)
        return self.name(v)

    cdef int64_t at(self, uint32_t position) except -2 nogil:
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

    def vertex_of_node(self, node):
        """A node's vertex, or -1."""
        return self.find(node)

    def node_of(self, uint32_t v):
        if v >= self.edits.size:
            damaged("a vertex does not exist")
        return self.name(v)

    cdef object half_edge_data(
        self, uint32_t v, uint32_t w, int side, uint64_t link, bint scanning
    ):
        """What v's row has for w in an embedding, which `link` joins it to."""
        record = record_of(self.edges, link, scanning)
        if side == IN:
            v, w = w, v
        cdef CwCcw around = self.rotation.get(self.reader, v, w)
        PyDict_SetItem(record, "cw", self.name(around.cw))
        PyDict_SetItem(record, "ccw", self.name(around.ccw))
        return record

    cdef int64_t add_node(self, object name, record) except -1:
        """Add a node that is missing, with a copy of `record`; or do nothing."""
        cdef Naming naming
        if name is None:
            raise ValueError("None cannot be a node")
        if self.added_names is None:
            self.added_names = AddedNames()
        if self.edits.size == VERTEX_LIMIT:
            raise ValueError(f"a succinct graph holds at most {MOST_VERTICES:,} nodes")
        self.added_names.reserve(name, &naming)
        self.nodes.append(record)  # the last step that may fail
        self.added_names.append(name, &naming)
        return self.edits.add_vertex()

    cdef int add_link(self, uint32_t u, uint32_t v) except -1:
        """As `Edits.add_link`."""
        _outdate_row(self, u, OUT)
        _outdate_row(self, v, self.edits.directed)
        self.edges.ledger.note_ends(u, v)
        return self.edits.add_link(u, v)

    cdef int clear_added_links(self) except -1:
        """Remove all edges, if the store has none and this is no embedding; or do nothing."""
        cdef Records edges = Records(0)
        cdef ParallelEdges parallel = None
        edges.ledger = self.edges.ledger
        if self.parallel_edges is not None:
            parallel = ParallelEdges(self.static, edges, None)
        edges.ledger.note_clearing(self.edits.links)
        self.edits.clear_added_links()
        self.epoch += 1
        self.edges, edges = edges, self.edges
        self.parallel_edges, parallel = parallel, self.parallel_edges
        _dismiss(edges)
        return 0

    cdef list rows_in_use(self):
        """The mappings that show a row."""
        cdef list rows = []
        cdef PyObject* row
        for entry in self.rows.entries().values() if self.rows_shown else ():
            if (row := (<Neighbors>entry).row) and references(row):
                rows.append(<object>row)
        return rows

    cdef void drop_row_dicts(self) noexcept:
        cdef Frames rows = self.row_dicts, held = self.edges
        self.rows_copied = 0
        if rows is not None:
            if self.parallel_edges is not None:
                held = held.holders
            self.row_dicts = held.holders = None
            rows.dismiss()

    def expect_searches(self):
        """That ask for the edges' dicts. One is seldom alone, and the next wants them again."""
        self.edges.expects_loop = True
        if self.parallel_edges is not None:
            self.parallel_edges.dicts.expects_loop = True

    def dicts_in_use(self):
        """The attribute dicts and dicts of keys that others hold, by their ids."""
        held = [*self.nodes.in_use().values(), *self.edges.in_use().values()]
        if self.parallel_edges is not None:
            held += self.parallel_edges.dicts.held_entries().values()
        return {id(record): record for record in held}

    cpdef int vacate(self) except -1:
        """Take its dicts and lists out of the pool, so that reference counts show who has them."""
        return self.nodes.take_back() + self.edges.take_back()

    cdef void abandon(self) noexcept:
        """Let the dicts in use go on as plain ones."""
        _dismiss(self.nodes)
        _dismiss(self.edges)

    cdef int swap_names(self, uint32_t u, uint32_t v) except -1:
        """Let two vertices trade their slots."""
        cdef uint32_t first = self.slot(u), second = self.slot(v)
        self.epoch += 1
        assign(&self.slot_of, u, second)
        assign(&self.slot_of, v, first)
        assign(&self.vertex_of, second, u)
        assign(&self.vertex_of, first, v)
        return 0


cdef inline int64_t _search(DynamicGraph dynamic, name) except -2:
    cdef int64_t slot, v
    if dynamic.edits.base or not dynamic.edits.size:
        if (slot := dynamic.names.find(name)) >= 0:
            if not marked(&dynamic.edits.gone, v := dynamic.vertex(slot)):
                return v
    if dynamic.added_names is None or (slot := dynamic.added_names.find(name)) < 0:
        return -1
    v = dynamic.vertex(dynamic.edits.base + slot)
    return -1 if marked(&dynamic.edits.gone, v) else v


cdef inline void _dismiss(Records records) noexcept:
    if records.holders is not None:
        records.holders.dismiss()
    records.dismiss()


cdef inline uint64_t _excess(uint64_t more, uint64_t less) noexcept:
    return more - less if more > less else 0


cdef inline uint64_t _edge_count(DynamicGraph dynamic) noexcept:
    return dynamic.edits.links if dynamic.parallel_edges is None else dynamic.parallel_edges.count


cdef inline bint _has_grown(DynamicGraph dynamic) noexcept:
    return 2 * dynamic.growth() > dynamic.static.edges + dynamic.edits.base
