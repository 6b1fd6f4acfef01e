"""What keeps the long passes in bounds: refusal, progress and Ctrl-C."""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport uint64_t

from nx_succinct._progress import advance

cdef enum:
    BETWEEN_LOOKS = 1 << 20  # units of work, of some nanoseconds each


class Refused(Exception):
    """A graph cannot have a hierarchy, or a weight a metric. It says why."""


# The work of a pass that is expected to have `total` units.
cdef struct Pace:
    uint64_t total
    uint64_t unseen


cdef inline int spend(Pace* pace, uint64_t work) except -1 nogil:
    pace.unseen += work
    if pace.unseen >= BETWEEN_LOOKS:
        with gil:
            PyErr_CheckSignals()
            advance(pace.unseen / (pace.total + 1.0))
        pace.unseen = 0
    return 0


cdef int too_wide(uint64_t widest) except -1 nogil:
    with gil:
        raise Refused(
            f"the graph has no small separators: it would take over {widest:,} nodes to cut "
            "it apart"
        )
