"""Check what the caller has given, and make arrays of it."""

import math
from collections.abc import Callable, Hashable, Iterable
from contextlib import suppress
from decimal import Decimal
from numbers import Real
from typing import Any

import networkx as nx
import numpy as np
from bitarray import bitarray
from numpy.typing import NDArray

from nx_succinct.columns.choose import Values, exact_array, from_array, from_list
from nx_succinct.columns.compiled import object_array

__all__ = [
    "as_cutoff",
    "as_mask",
    "as_nodes",
    "as_values",
    "check_length",
    "is_number",
]

NO_MASK = "must hold nodes, not truth values; nodes(S)[mask] gives those of a mask"


def as_nodes(
    S: nx.Graph, given: Any, label: str, dtype: Callable[[], type]
) -> tuple[NDArray[Any], bool]:
    """A flat array of int64 or of objects, and whether it was one node.

    `dtype` gives that of the graph's nodes, which may take long to find out.
    """
    if isinstance(given, bitarray):
        raise TypeError(f"{label} {NO_MASK}")
    single = _is_one_node(S, given)
    if type(given) is range and not single:
        with suppress(OverflowError):
            given = np.fromiter(given, np.int64, len(given))
    if single or not hasattr(given, "__array__"):
        array = _from_items([given] if single else list(given), label)
    else:
        array = _unmasked(given, label)
        single, array = array.ndim == 0, np.atleast_1d(array)
    _check_flat(array, label)
    code = array.dtype.kind
    if not len(array):
        return np.empty(0, np.int64), single
    if code == "i" or (code == "u" and int(array.max()) < 2**63):
        return np.ascontiguousarray(array, np.int64), single
    if code == "b":
        raise TypeError(f"{label} {NO_MASK}")
    if code not in "uO" and dtype() is not object:
        raise TypeError(
            f"{label} must hold integers, as the graph's nodes are, not {array.dtype}"
        )
    # Times would lose their unit as Python objects.
    return object_array(array) if code in "mM" else array.astype(object), single


def _is_one_node(S: nx.Graph, given: Any) -> bool:
    if isinstance(given, str | bytes) or not isinstance(given, Iterable):
        return not hasattr(given, "__array__") or np.isscalar(given)
    # A tuple that is neither a node nor begins with one is taken for a wrong node.
    return given in S or (type(given) is tuple and bool(given) and given[0] not in S)


def _from_items(items: list[Any], label: str) -> NDArray[Any]:
    """NumPy would make rows of tuples, and text of mixed nodes."""
    kinds = set(map(type, items))
    if any(issubclass(kind, list | np.ndarray) for kind in kinds):
        raise ValueError(f"{label} must be one-dimensional, but has rows")
    for kind in kinds:
        if not issubclass(kind, Hashable):
            raise TypeError(f"{label} must hold nodes, and a {kind.__name__} is none")
    if kinds and kinds <= {bool, np.bool_}:
        return np.array(items, bool)
    if len(kinds) == 1 and isinstance(items[0], int | np.integer):
        return from_list(items).array
    return object_array(items)


def _unmasked(given: Any, label: str) -> NDArray[Any]:
    if isinstance(given, bitarray):  # whose buffer has eight in each item
        return np.frombuffer(given.unpack(), bool)
    if np.ma.is_masked(given):
        raise ValueError(f"{label} has masked entries")
    return exact_array(given)


def _check_flat(array: NDArray[Any], label: str) -> None:
    if array.ndim != 1:
        raise ValueError(f"{label} must be one-dimensional, not of shape {array.shape}")


def _column(given: Any, label: str) -> NDArray[Any]:
    array = _unmasked(given, label)
    if array.ndim == 0:
        raise TypeError(f"{label} must be an array or a list, not {given!r:.40}")
    _check_flat(array, label)
    return array


def check_length(label: str, length: int, count: int, what: str) -> None:
    if length != count:
        raise ValueError(f"{label} has {length:,} entries for {count:,} {what}")


def as_values(given: Any) -> Values:
    """As `from_edges` takes an attribute. They may still be the caller's array."""
    if isinstance(given, list | tuple):
        return from_list(given)
    return from_array(_column(given, "values"))


def as_mask(given: Any) -> NDArray[np.bool_]:
    mask = _column(given, "mask")
    if mask.dtype != bool and len(mask):
        raise TypeError(
            f"mask must be a bitarray or hold truth values, not {mask.dtype}"
        )
    return mask.astype(bool, copy=False)


def is_number(value: Any) -> bool:
    return (
        isinstance(value, Real | Decimal | np.bool_)
        and type(value) is not np.timedelta64
    )


def as_cutoff(cutoff: Any) -> float:
    """It is finite, so that an edge of infinite weight leads nowhere."""
    if cutoff is None:
        cutoff = math.inf
    if not is_number(cutoff):
        raise TypeError(f"cutoff must be a number, not {cutoff!r:.40}")
    if cutoff != cutoff or cutoff < 0:
        raise ValueError(f"cutoff must be 0 or more, not {cutoff}")
    largest = float(np.finfo(float).max)
    return min(float(min(cutoff, largest) if type(cutoff) is int else cutoff), largest)
