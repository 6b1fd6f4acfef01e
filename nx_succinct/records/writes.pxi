"""Writes to real dicts, past their own methods.

A dict has no way to make room ahead, and a key's hash may run any code. So in a change, these
writes are the last step that may fail.
"""

from cpython.dict cimport PyDict_DelItem, PyDict_GetItemWithError, PyDict_SetItem
from cpython.object cimport PyObject

from nx_succinct._interrupts import is_interrupt, postpone

GONE = object()


cdef inline int write_through(record, key, value) except -1:
    return PyDict_DelItem(record, key) if value is GONE else PyDict_SetItem(record, key, value)


cdef int write_all(list writes) except -1:
    """Do each (dict, key, value), or none. They either all set or all delete.

    To undo a deletion would change the dict's order, so the first one decides.
    """
    cdef Py_ssize_t done = 0, j
    cdef list before = [_value(record, key) for record, key, _ in writes]
    try:
        for record, key, value in writes:
            if done and value is GONE:
                _insist(record, key, value)
            else:
                write_through(record, key, value)
            done += 1
    finally:
        for j in range(done - 1 if done < len(writes) else -1, -1, -1):
            record, key, _ = <tuple>writes[j]
            _insist(record, key, before[j])
    return 0


cdef object _value(record, key):
    cdef PyObject* value = PyDict_GetItemWithError(record, key)
    return <object>value if value else GONE


cdef int _insist(record, key, value) except -1:
    """Only the key's own hash can fail here. If it does twice, the graph does without the dict."""
    interrupt = None
    for _ in range(2):
        try:
            write_through(record, key, value)
            break
        except BaseException as error:
            interrupt = error if is_interrupt(error) else interrupt
    else:
        if isinstance(record, LiveDict):
            leave(&(<LiveDict>record).seat)
    if interrupt is not None:
        postpone(interrupt)
    return 0
