# Python's numbers as doubles, and its `sum` of them, with its rounding and its type.

from cpython.version cimport PY_VERSION_HEX
from libc.math cimport INFINITY, fabs, isfinite

from nx_succinct.columns.compiled cimport FLOAT, OTHER_TYPE


cdef inline int check_exact(double value, int kind) except -1 nogil:
    """Raise `Unsupported` unless a double is the finite number that Python would have."""
    if kind & OTHER_TYPE or not fabs(value) < (INFINITY if kind & FLOAT else 2.0 ** 53):
        unsupported()
    return 0


# It starts as all zeros.
cdef struct Sum:
    double value
    double lost
    int kind


cdef inline void add_to(Sum* total, double value, int kind) noexcept nogil:
    cdef double following = total.value + value
    # From Python 3.12 on, rounding errors are carried along while the total is its own float:
    # those of adding its floats, and from 3.14 on of its ints too.
    cdef bint carries = kind == FLOAT or PY_VERSION_HEX >= 0x030E0000
    if PY_VERSION_HEX >= 0x030C0000 and total.kind == FLOAT:
        if kind > FLOAT:
            following, total.lost = sum_of(total) + value, 0
        elif carries and fabs(total.value) >= fabs(value):
            total.lost += (total.value - following) + value
        elif carries:
            total.lost += (value - following) + total.value
    total.value = following
    total.kind |= kind


cdef inline double sum_of(const Sum* total) noexcept nogil:
    return total.value + total.lost if isfinite(total.lost) else total.value
