"""The sizes of values that are kept as Python objects."""

import gc
import sys
import types

import numpy as np

cdef extern from "Python.h":
    int Py_TPFLAGS_IMMUTABLETYPE

_SHARED = (type, types.ModuleType, types.FunctionType, types.BuiltinFunctionType)
# Their compiled classes tell `sys.getsizeof` of all the memory that they take.
_CANDID = frozenset([*sys.stdlib_module_names, "numpy", "bitarray", "nx_succinct"])


def _reachable(root):
    """An object and all that it holds, short of code and of graphs."""
    cdef set seen = set()
    cdef list stack = [root]
    while stack:
        value = stack.pop()
        if (
            value is None
            or id(value) in seen
            or isinstance(value, _SHARED)
            or hasattr(type(value), "__networkx_backend__")
        ):
            continue
        seen.add(id(value))
        yield value
        stack += gc.get_referents(value)
        if type(value) is dict:
            stack += value  # string keys are hidden from the collector
        elif type(value) is np.ndarray:  # and so is all that an array holds
            stack.append(value.base)
            if value.dtype == object:
                stack.extend(value.flat)


def deep_size(root):
    """In bytes, as the allocator rounds them."""
    total = 0
    for value in _reachable(root):
        total += (sys.getsizeof(value) + 15) // 16 * 16
    return total


def count_unsized(root):
    """How many objects are of another library's compiled class, and may hold more than it says."""
    cdef dict verdicts = {}
    count = 0
    for value in _reachable(root):
        kind = type(value)
        if kind not in verdicts:
            verdicts[kind] = any([_is_foreign(base) for base in kind.__mro__])
        count += verdicts[kind]
    return count


cdef bint _is_foreign(kind) except -1:
    compiled = kind.__flags__ & Py_TPFLAGS_IMMUTABLETYPE or isinstance(
        vars(kind).get("__new__"), types.BuiltinFunctionType
    )
    return compiled and str(kind.__module__).partition(".")[0] not in _CANDID
