"""A change of shape in several steps, which happens whole or not at all.

It is first *planned*, which only reads the graph. `commit` makes room for all steps, and then
takes them: from there on nothing is allocated and no Python code runs, so neither a lack of
memory nor an interrupt can come between them. `tidy` gives back what is no longer needed, and
the graph is right without it.
"""

cimport cython
from cpython.dict cimport PyDict_Clear
from libc.stdlib cimport free
from libc.string cimport memcpy

from nx_succinct.bits.compiled cimport assign, damaged, lookup, make_room, resized
from nx_succinct.records.compiled cimport GONE, record_of, write_all
from nx_succinct.store.lists cimport IN, NOBODY, OUT


@cython.final
@cython.freelist(1)
cdef class Change:
    """The `removed` vertex trades its slot with the `heir` first, if there is one.

    The dict of keys of the `emptied` link is cleared. `writes` are those to real dicts.
    """

    def __cinit__(self, DynamicGraph dynamic not None):
        self.dynamic, self.steps, self.room = dynamic, self.few, FEW_STEPS
        self.removed = self.heir = self.ended_edge = self.emptied = -1

    def __dealloc__(self):
        free(_allocated(self))
        free(self.growth.pairs)
        free(self.turns.pairs)
        free(self.joins.pairs)

    cdef int step(
        self, Action action, uint32_t v, uint32_t w, int side, uint64_t link, int64_t edges
    ) except -1:
        if self.size == self.room:
            _grow_steps(self)
        self.steps[self.size] = Step(action, side, v, w, link, edges)
        self.size += 1
        if action == ADD:
            assign(&self.growth, _row(v, side), lookup(&self.growth, _row(v, side), 0) + 1)
        elif action == CUT:
            self.dynamic.edits.reserve_cut(v, w, side)
        self.hub_losses += (action == CUT or action == LOSE) and v < self.dynamic.edits.hubs
        return 0

    cdef int both_ends(
        self, Action action, uint32_t u, uint32_t v, uint64_t link, int64_t edges
    ) except -1:
        """For a link from u to v that gains so many edges."""
        cdef int links = (action == ADD) - (action == CUT)
        self.step(action, u, v, OUT, link, edges - links)
        if self.dynamic.edits.directed or u != v:
            self.step(action, v, u, self.dynamic.edits.directed, link, edges - links)
        self.links, self.edges = self.links + links, self.edges + edges
        return 0

    cdef int64_t edges_of(self, uint64_t link) except -1:
        cdef ParallelEdges parallel = self.dynamic.parallel_edges
        return 1 if parallel is None else parallel.size(link)

    cdef int add_link(self, uint32_t u, uint32_t v, uint64_t link) except -1:
        """Join two vertices by a link that leaves its place, or by `next_link` and a bare edge."""
        check_link(link)
        return self.both_ends(ADD, u, v, link, self.edges_of(link))

    cdef int remove_link(self, uint32_t u, uint32_t v, uint64_t link) except -1:
        """With its edges."""
        if self.dynamic.rotation is not None:
            self.unlink(u, v)
        self.both_ends(CUT, u, v, link, -self.edges_of(link))
        return self.end_edges(link)

    cdef int end_edges(self, uint64_t link) except -1:
        return self.step(END, 0, 0, OUT, link, 0)

    cdef int move_to_end(self, uint32_t v, uint32_t w, int side) except -1:
        """Make w, which is in v's row, the last there."""
        cdef int64_t link = self.dynamic.edits.link(self.dynamic.reader, v, w, side)
        if link < 0:
            damaged("a row and its links disagree")
        self.step(CUT, v, w, side, link, 0)
        return self.step(ADD, v, w, side, link, 0)

    cdef int add_parallel(self, uint32_t u, uint32_t v, uint64_t link, key, record) except -1:
        """Give a link an edge, under a key that it lacks."""
        cdef Records edges = self.dynamic.edges
        edges.append(record)  # which is of no edge until the commit
        _write_key(self, link, key, edges.count - 1)
        self.dynamic.parallel_edges.entries += 1
        return self.both_ends(STAY, u, v, link, 1)

    cdef int remove_parallel(self, uint32_t u, uint32_t v, uint64_t link, key) except -1:
        """Remove an edge that exists and is not its link's last."""
        self.ended_edge = self.dynamic.parallel_edges.edge(link, key)
        _write_key(self, link, key, GONE)
        return self.both_ends(STAY, u, v, link, -1)

    cdef int remove_node(self, uint32_t v, bint with_edges) except -1:
        """With its links, whose edges may live on elsewhere."""
        cdef DynamicGraph dynamic = self.dynamic
        cdef Edits edits = dynamic.edits
        cdef Ids row = Ids(NULL, 0, 0)
        cdef uint32_t w
        cdef uint64_t j, link = NOBODY
        cdef int64_t edges
        cdef int side
        # Finding links takes time, and most edges leave nothing to tidy up.
        cdef bint visits = dynamic.parallel_edges is not None or dynamic.rotation is not None or (
            with_edges and dynamic.edges.has_objects()
        )
        self.removed = v
        try:
            for side in range(1 + edits.directed):
                edits.row(dynamic.reader, v, side, &row)
                for j in range(row.size):
                    w = row.items[j]
                    if side == IN and w == v:
                        continue
                    if visits:
                        link = edits.known_link(dynamic.reader, v, w, side)
                    if visits and with_edges:
                        self.end_edges(link)
                    if dynamic.rotation is not None and side == IN:
                        self.unlink(w, v)
                    elif dynamic.rotation is not None:
                        assign(&self.turns, _half_edge(v, w), UNLINKED)
                    edges = self.edges_of(link)
                    self.links, self.edges = self.links - 1, self.edges - edges
                    if w != v:
                        self.step(LOSE, w, v, edits.directed - side, link, 1 - edges)
        finally:
            free(row.items)
        return 0

    cdef CwCcw around(self, uint32_t v, uint32_t w) except *:
        """A half-edge's neighbours, after what has been planned so far."""
        cdef uint64_t turn = lookup(&self.turns, _half_edge(v, w), UNLINKED)
        if turn == UNLINKED:
            return self.dynamic.rotation.get(self.dynamic.reader, v, w)
        return CwCcw(turn >> 32, <uint32_t>turn)

    cdef int turn(self, uint32_t v, uint32_t w, uint32_t cw, uint32_t ccw) except -1:
        return assign(&self.turns, _half_edge(v, w), _half_edge(cw, ccw))

    cdef int add_half_edge(self, uint32_t v, uint32_t w, uint64_t link, CwCcw around) except -1:
        """Between two that follow each other, or all alone."""
        self.add_link(v, w, link)
        assign(&self.joins, _half_edge(v, w), link)
        self.turn(v, w, around.cw, around.ccw)
        if around.cw != w:
            self.turn(v, around.cw, self.around(v, around.cw).cw, w)
            self.turn(v, around.ccw, w, self.around(v, around.ccw).ccw)
        return 0

    cdef int unlink(self, uint32_t v, uint32_t w) except -1:
        """Close the rotation around a half-edge."""
        cdef CwCcw around = self.around(v, w)
        if around.cw != w:
            self.turn(v, around.cw, self.around(v, around.cw).cw, around.ccw)
            self.turn(v, around.ccw, around.cw, self.around(v, around.ccw).ccw)
        return assign(&self.turns, _half_edge(v, w), UNLINKED)

    cdef int commit(self) except -1:
        _make_room(self)
        if self.writes is not None:
            write_all(self.writes)
        return _take_steps(self)

    cdef int tidy(self) except -1:
        """Objects that have gone live as long as this change, since their end may run anything."""
        cdef DynamicGraph dynamic = self.dynamic
        cdef uint64_t j
        self.dropped = []
        for j in range(self.size):
            if self.steps[j].action != END:
                trim_tail(&dynamic.edits.tails, self.steps[j].v, self.steps[j].side)
            elif dynamic.parallel_edges is None:
                dynamic.edges.forget(self.steps[j].link, self.dropped)
            else:
                dynamic.parallel_edges.forget(self.steps[j].link, self.dropped)
        if self.ended_edge >= 0:
            dynamic.edges.forget(self.ended_edge, self.dropped)
        if self.removed >= 0:
            j = dynamic.slot(self.removed)
            dynamic.nodes.forget(j, self.dropped)
            if j >= dynamic.edits.base:
                dynamic.added_names.give_up(j - dynamic.edits.base, self.dropped)
        return 0


cdef inline Step* _allocated(Change change) noexcept:
    return NULL if change.steps == change.few else change.steps


cdef int _grow_steps(Change change) except -1:
    cdef Step* steps = <Step*>resized(_allocated(change), 4 * change.room * sizeof(Step))
    if change.steps == change.few:
        memcpy(steps, change.few, sizeof(change.few))
    change.steps, change.room = steps, 4 * change.room
    return 0


cdef inline uint64_t _half_edge(uint32_t v, uint32_t w) noexcept:
    return <uint64_t>v << 32 | w


cdef int _write_key(Change change, uint64_t link, key, edge) except -1:
    """Give a key of a link an edge, or GONE; also in the dict of keys, if that is in use."""
    cdef ParallelEdges parallel = change.dynamic.parallel_edges
    if change.writes is None:
        change.writes = []
    writes = [(parallel.own(link), key, edge)]
    if (keydict := parallel.existing(link)) is not None:
        # Where `write_all` insists: after a deletion, and before what may have to be undone.
        shown = edge if edge is GONE else record_of(parallel.edges, edge, False)
        writes.insert(edge is GONE, (keydict, key, shown))
    change.writes += writes
    return 0


cdef int _make_room(Change change) except -1:
    cdef DynamicGraph dynamic = change.dynamic
    cdef Edits edits = dynamic.edits
    cdef uint64_t at, row
    for at in range(change.growth.room):
        if change.growth.pairs[at].key:
            row = change.growth.pairs[at].key - 1
            reserve_entries(&edits.tails, row >> 1, row & 1, change.growth.pairs[at].value)
    if change.hub_losses:
        make_room(&edits.lost, min(change.hub_losses, 2 * <uint64_t>edits.hubs) + 1)
    if change.removed >= 0:
        edits.reserve_removal(change.removed)
    if change.heir >= 0:
        make_room(&dynamic.slot_of, 2)
        make_room(&dynamic.vertex_of, 2)
    if change.turns.size:
        make_room(&dynamic.rotation.changed, change.turns.size)
        for at in range(change.turns.room):
            if change.turns.pairs[at].key:
                dynamic.rotation.prepare((change.turns.pairs[at].key - 1) >> 32)
        if dynamic.edges.size:
            _show_turns(change)
    return 0


cdef int _show_turns(Change change) except -1:
    """Plan the writes to "cw" and "ccw" in the dicts that are in use."""
    cdef DynamicGraph dynamic = change.dynamic
    cdef uint64_t at, half, turn
    cdef int64_t link
    cdef list writes = []
    if change.heir >= 0:
        old, new = dynamic.name(change.heir), dynamic.name(change.removed)
        for record in dynamic.edges.in_use().values():
            writes += [(record, side, new) for side in ("cw", "ccw") if record.get(side) == old]
    for at in range(change.turns.room):
        half, turn = change.turns.pairs[at].key - 1, change.turns.pairs[at].value
        if not change.turns.pairs[at].key or turn == UNLINKED:
            continue
        if (link := lookup(&change.joins, half, -1)) < 0:
            link = dynamic.edits.known_link(dynamic.reader, half >> 32, <uint32_t>half, OUT)
        if (record := dynamic.edges.existing(link)) is not None:
            writes.append((record, "cw", _next_name(change, turn >> 32)))
            writes.append((record, "ccw", _next_name(change, <uint32_t>turn)))
    change.writes = writes
    return 0


cdef inline object _next_name(Change change, uint32_t v):
    return change.dynamic.name(change.removed if v == change.heir else v)


cdef int _take_steps(Change change) except -1:
    cdef DynamicGraph dynamic = change.dynamic
    cdef ParallelEdges parallel = dynamic.parallel_edges
    cdef Edits edits = dynamic.edits
    cdef Step* step
    cdef uint64_t j
    for j in range(change.size):
        step = change.steps + j
        if step.action == ADD:
            add_entry(&edits.tails, step.v, step.side, Entry(step.w, step.link))
            if step.link == edits.next_link:
                edits.next_link += 1
                dynamic.edges.append(None)
        elif step.action == CUT or step.action == LOSE:
            edits.drop(step.v, step.w, step.side, step.link if step.action == CUT else NOBODY)
        if step.action != END and step.action != STAY:
            _outdate_row(dynamic, step.v, step.side)
        if step.action != END:
            dynamic.edges.ledger.note_ends(step.v, step.w)
        if step.edges:
            parallel.tally(step.v, step.side, step.edges)
    edits.links, edits.changed = edits.links + change.links, True
    if change.heir >= 0:
        dynamic.swap_names(change.heir, change.removed)
    if change.removed >= 0:
        edits.remove_vertex(change.removed)
    if change.turns.size:
        dynamic.rotation.take(&change.turns)
    if parallel is not None:
        parallel.count += change.edges
        for j in range(change.size):
            step = change.steps + j
            if step.action == END and (keydict := parallel.existing(step.link)) is not None:
                parallel.dicts.remove(step.link)
                if step.link == change.emptied:
                    PyDict_Clear(keydict)
    return 0
