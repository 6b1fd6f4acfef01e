"""Keep an *interrupt* from being lost: Ctrl-C, or whatever else a signal's handler raises.

A handler runs in whatever Python code comes next. So code that ignores or rewords errors has to
let an interrupt pass. Python ignores all that a finalizer or a callback of the collector raises,
so there it is put off.
"""

from cpython.object cimport PyObject
from cpython.ref cimport Py_DECREF, Py_INCREF

import inspect
import os
import threading
from traceback import walk_tb
from types import MethodType

__all__ = ["Finalizer", "ignoring", "is_interrupt", "postpone"]

cdef extern from "Python.h":
    int Py_AddPendingCall(int (*function)(void*) noexcept, void* argument)
    size_t PyThread_get_thread_ident()
    void PyErr_SetObject(PyObject* kind, PyObject* error)

cdef size_t main_thread = threading.main_thread().ident  # which alone gets signals


def _forked():
    global main_thread
    main_thread = PyThread_get_thread_ident()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forked)


cdef int _raise(void* error) noexcept:
    PyErr_SetObject(<PyObject*>(<PyObject*>error).ob_type, <PyObject*>error)
    Py_DECREF(<object>error)
    return -1


def is_interrupt(error):
    if not isinstance(error, Exception):
        return True
    if isinstance(error, MemoryError):  # and looking closer might fail
        return False
    return any([_is_handler(frame) for frame, _ in walk_tb(error.__traceback__)])


cdef bint _is_handler(frame) except -1:
    """Such a function is given the frame that it has interrupted."""
    names, rest, _, values = inspect.getargvalues(frame)
    given = [values.get(name) for name in names]
    given += values[rest] if type(values.get(rest)) is tuple else ()
    return frame.f_back is not None and id(frame.f_back) in map(id, given)


cdef class ignoring:
    """As `contextlib.suppress`, but an interrupt passes. A `TimeoutError` is an `OSError`."""

    cdef tuple kinds

    def __cinit__(self, *kinds):
        self.kinds = kinds

    def __enter__(self):
        pass

    def __exit__(self, kind, error, traceback):
        return isinstance(error, self.kinds) and not is_interrupt(error)


def postpone(error):
    """Raise it in the next Python code; but at once if no signal can have caused it."""
    if PyThread_get_thread_ident() != main_thread:
        raise error
    Py_INCREF(error)
    if Py_AddPendingCall(_raise, <void*>error):
        Py_DECREF(error)
        raise error


cdef class Finalizer:
    """Wraps a function or a method that tidies up, and may as well not if memory is short."""

    cdef object function

    def __cinit__(self, function):
        self.function = function

    def __get__(self, instance, kind):
        return self if instance is None else MethodType(self, instance)

    def __call__(self, *args):
        try:
            self.function(*args)
        except (MemoryError, SystemError):
            pass
        except BaseException as error:
            if not is_interrupt(error):
                raise
            postpone(error)
