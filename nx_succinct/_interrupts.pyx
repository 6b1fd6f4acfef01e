"""Keep Ctrl-C from being lost.

Python ignores what a finalizer or a callback of the collector raises, and a signal's handler
runs, and raises, in whatever Python code comes next. So there the exception is put off.
"""

from cpython.object cimport PyObject
from cpython.ref cimport Py_DECREF, Py_INCREF

import os
import threading
from types import MethodType

__all__ = ["Finalizer", "postpone"]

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
        except (AttributeError, LookupError, NameError, TypeError):
            raise  # its own, as for an object that was never made whole
        except BaseException as error:
            postpone(error)
