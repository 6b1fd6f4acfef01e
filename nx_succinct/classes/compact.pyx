"""Fold a graph's edits into a new store, or give it other content, keeping what is in use."""

from nx_succinct.bits.mutable cimport make_room
from nx_succinct.classes.adjacency cimport Row, detach, move_row
from nx_succinct.classes.content cimport Content
from nx_succinct.classes.records cimport apply_moves, moves, still_held

from nx_succinct._memory import release
from nx_succinct.classes.rebuild import rebuild

__all__ = ["compact", "hand_over", "start_over"]


cpdef int compact(Core core, str optimize=None, bint keep_edges=True) except -1:
    """All that can fail or be interrupted happens before anything is changed."""
    cdef Content old = core.content, new
    cdef unsigned long long version = core.version
    new, slots, edges, links = rebuild(old, optimize or old.frozen.optimize, keep_edges)
    if core.version != version:
        raise RuntimeError("the graph was changed while it was being compacted")
    if edges is None and not old.edges.bare():
        return compact(core, optimize)  # another thread has just taken an edge's dict
    new.nodes.pinned = still_held(old.nodes, slots)
    new.edges.pinned = still_held(old.edges, edges)
    # Those dicts go on telling their ledgers of writes.
    new.nodes.ledger, new.edges.ledger = old.nodes.ledger, old.edges.ledger
    if new.bundles is not None:
        new.bundles.ledger = old.edges.ledger
    cdef list node_moves = moves(old.nodes, slots), edge_moves = moves(old.edges, edges)
    cdef list link_moves = [] if old.bundles is None else moves(old.bundles, links)
    cdef list rows = [(row, slots[(<Row>row).slot]) for row in old.rows_in_use()]
    make_room(&new.rows, len(rows))
    make_room(&new.nodes.live, len(node_moves))
    make_room(&new.edges.live, len(edge_moves))
    if link_moves:
        apply_moves(new.bundles, link_moves)
    apply_moves(new.nodes, node_moves)
    apply_moves(new.edges, edge_moves)
    for row, slot in rows:
        move_row(<Row>row, new, slot)
    cdef unsigned long long largest = max(old.largest, old.frozen.edges, old.edits.base)
    if 7 * max(new.frozen.edges, new.edits.base) > largest:
        new.largest = largest
    core.replace(new)
    old = slots = edges = links = None
    release(new.frozen.edges)
    return 0


def start_over(Core core not None, Content content not None):
    """Give a graph other content. The rows in use keep what they had."""
    for row in core.content.rows_in_use():
        detach(<Row>row, False)
    core.content.abandon()
    core.replace(content)


def hand_over(Core core not None, Content empty not None, tuple dicts not None):
    """Let real dicts be the graph. The rows in use pass everything on to theirs."""
    cdef Row row
    rows = [(row, dicts[1 + row.side][row.node]) for row in core.content.rows_in_use()]
    core.content.abandon()
    for row, plain in rows:
        row.detached = plain
        row.leave()
    core.replace(empty)
    core.dicts, core.indexes, core.origin = dicts, {}, None
