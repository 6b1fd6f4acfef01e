"""Choose the smallest column that gives a run of values back exactly."""

from collections.abc import Container, Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nx_succinct.bits.compiled import PackedInts, lean_bits, pack
from nx_succinct.columns.compiled import (
    KINDS,
    SCALAR_TYPES,
    Categories,
    Column,
    Containers,
    Decimals,
    Floats,
    Integers,
    Objects,
    Residuals,
    Strings,
    Tuples,
    filling_order,
    kind_of,
    number_recent,
    number_values,
    numbers,
    object_array,
)

__all__ = [
    "FEW",
    "TYPE_NAMES",
    "Values",
    "column",
    "containers",
    "decimals",
    "distinct_bits",
    "exact_array",
    "from_array",
    "from_list",
    "joined",
    "offsets",
    "residuals",
    "sampled",
]

# The first name counts: on Windows `int64` is also `longlong`, which elsewhere it is not.
TYPE_NAMES = {kind: name for name, kind in reversed(SCALAR_TYPES.items())}
LONGEST_TUPLE = 16
DEEPEST_TUPLE = 4  # levels with columns of their own; making them recurses
SCALES = np.array([[float(10**digits)] for digits in range(10)])
FEW_FLOATS = 256  # to tell which of those may fit
SAMPLE, WINDOWS = 2048, 8
CODE_BITS = 12  # about what it takes to refer to a neighbour's value
ROUNDING_BITS = 6  # in which a sum may differ from that of its terms in reverse
LONGEST_CONTAINER = 64  # elements; more would slow the reading of a value beside it
FLOATS_IN_CONTAINER = 8  # on average; more are a vector, which is slow to make
FEW = 16  # values; for no more, a search for the best column cannot pay


class Values(NamedTuple):
    """Values of one type, or of any if `kind` is `object`.

    The array is of int64 for integers and truth values, of float64 for floats, and
    otherwise of the objects themselves. For tuples it may instead have a row each.
    """

    kind: type
    array: NDArray[Any]

    def take(self, indices: Any) -> "Values":
        return Values(self.kind, self.array[indices])

    def form(self) -> tuple[Any, ...]:
        """Runs of one form can be joined as arrays."""
        return self.kind, self.array.dtype, self.array.shape[1:]

    def thinned(self, indices: Any) -> "Values":
        """As `take`, but the kind is found anew, since the odd ones out may be gone."""
        rest = self.take(indices)
        return from_list(rest.tolist()) if self.kind is object else rest

    def tolist(self) -> list[Any]:
        if self.array.ndim == 2 and self.array.shape[1]:
            return list(zip(*self.array.T.tolist(), strict=True))
        if self.array.ndim > 1:
            return [_nested_tuple(row) for row in self.array.tolist()]
        if self.array.dtype == object or self.kind in (int, float):
            return self.array.tolist()
        return list(map(self.kind, self.array.tolist()))


def _nested_tuple(row: Any) -> Any:
    return tuple(map(_nested_tuple, row)) if type(row) is list else row


def from_list(values: Sequence[Any], kind: type | None = None) -> Values:
    """Values from Python objects; `kind` is their common type, if that is known."""
    if kind is None:
        kinds = set(map(type, values))
        kind = kinds.pop() if len(kinds) == 1 else object
        if kind in (str, bytes):
            kind = kind_of(max(values, key=len))
    if kind in TYPE_NAMES and not issubclass(kind, str | bytes):
        if issubclass(kind, float | np.floating):
            floats = np.array(values, np.float64)
            # A NaN equals only itself, so it has to stay the same object.
            if not np.isnan(floats).any():
                return Values(kind, floats)
        elif kind not in (np.uint64, np.ulonglong) or max(values) < 2**63:
            try:
                return Values(kind, np.array(values, np.int64))
            except OverflowError:
                pass
        kind = object
    return Values(
        kind if kind in TYPE_NAMES or kind is tuple else object, object_array(values)
    )


def exact_array(given: Any) -> NDArray[Any]:
    """As `np.asarray`, which makes floats of pandas's integers if one is missing."""
    array = np.asarray(given)
    whole = getattr(getattr(given, "dtype", None), "kind", "") in ("i", "u")
    if whole and array.dtype.kind == "f" and (np.abs(array) >= 2**53).any():
        return np.where(np.isnan(array), np.nan, np.asarray(given.astype(object)))
    return array


def from_array(array: NDArray[Any]) -> Values:
    """Values from an array, as Python's scalars. Rows become tuples."""
    code = array.dtype.kind
    if array.ndim > 1:
        return Values(tuple, array)
    if code == "f" and array.itemsize <= 8:
        return Values(float, array.astype(np.float64, copy=False))
    if code in "bi" or (code == "u" and array.max(initial=0) < 2**63):
        return Values(bool if code == "b" else int, array.astype(np.int64, copy=False))
    # Times would lose their unit as Python objects.
    return from_list(list(array) if code in "mM" else array.tolist())


def joined(runs: Sequence[Values]) -> Values:
    """Several runs as one."""
    runs = [run for run in runs if len(run.array)] or runs[:1]
    if len(runs) == 1:
        return runs[0]
    if len({run.form() for run in runs}) == 1:
        return Values(runs[0].kind, np.concatenate([run.array for run in runs]))
    return from_list([value for run in runs for value in run.tolist()])


def column(values: Values, depth: int = 0) -> Column:
    """The column for some values. It may keep their array."""
    kind, array = values
    if kind is tuple:
        return _tuples(values, depth)
    if len(array) <= FEW:
        return _plain(values)
    if array.dtype == object:
        return _repeated_objects(values) or _plain(values)
    plain = _plain(values)
    coded = _repeated_numbers(values, 8 * plain.nbytes / len(array))
    return coded if coded and coded.nbytes < plain.nbytes else plain


def residuals(
    values: Values, predictions: Column, predicted: NDArray[np.float64] | None = None
) -> Column:
    """The column for some floats, given another that comes close to them.

    An array of what that has `predicted` spares working it out, and is overwritten.
    """
    kind, array = values
    predicted = numbers(predictions, None) if predicted is None else predicted
    differences = predicted.view(np.int64)
    np.subtract(array.view(np.int64), differences, out=differences)
    if predictions.kind is kind and not differences.any():
        return predictions
    least = float(array.min())
    return Residuals(TYPE_NAMES[kind], least, predictions, *offsets(differences))


def sampled(count: int) -> NDArray[np.uint32]:
    """Some of so many indices, in windows, since it is neighbours that are alike."""
    if count <= SAMPLE:
        return np.arange(count, dtype=np.uint32)
    firsts = np.arange(WINDOWS, dtype=np.uint32) * (count // WINDOWS)
    return np.add.outer(firsts, np.arange(SAMPLE // WINDOWS, dtype=np.uint32)).ravel()


def containers(values: Values, kept: Container[int] | None) -> Column | None:
    """The column for lists or sets of one type of scalar, if that is what they are.

    Those whose ids are `kept`, or all if that is None, go on being the values for as long
    as somebody holds them. So do, for good, long ones and sets that would come back in
    another order. The others are copied.
    """
    array = values.array
    if (
        values.kind is not object
        or len(array) <= FEW
        or type(array[0]) not in KINDS.values()
    ):
        return None
    if len(set(map(type, array))) > 1 or len(set(map(id, array))) < len(array):
        return None  # a container that is shared has to stay shared
    sizes = np.fromiter(map(len, array), np.int64, len(array))
    kind, stays = type(array[0]), sizes > LONGEST_CONTAINER
    packed: Any = array[~stays]
    if kind is not list:
        packed = list(map(filling_order, packed))
        stays[~stays] = [order is None for order in packed]
    if 2 * stays.sum() > len(array):
        return None
    sizes[stays] = 0  # so they count as changed
    elements = list(chain.from_iterable(filter(None, packed)))
    scalars = from_list(elements)
    if scalars.kind not in TYPE_NAMES or (
        scalars.array.dtype == np.float64
        and len(elements) > FLOATS_IN_CONTAINER * len(array)
    ):
        return None
    bounds = np.zeros(len(array) + len(elements), bool)
    bounds[(sizes + 1).cumsum() - sizes - 1] = True
    lent = {
        i: v for i, v in enumerate(array) if kept is None or id(v) in kept or stays[i]
    }
    return Containers(kind.__name__, lean_bits(bounds), column(scalars), lent)


def _repeated_objects(values: Values) -> Column | None:
    kind, array = values
    codes = number_values(array[sampled(len(array))].tolist(), kind is object)
    if 4 * (int(codes.max()) + 1) > 3 * len(codes):
        return None
    if len(codes) < len(array):
        codes = number_values(array, kind is object)
    indices = np.empty(codes.max() + 1, np.intp)
    indices[codes] = np.arange(len(codes), dtype=np.int64)
    return Categories(pack(codes, True), _plain(values.take(indices)))


def _repeated_numbers(values: Values, plain_bits: float) -> Column | None:
    """An arc and its reverse are neighbours, so this finds what they share, too."""
    keys = values.array.view(np.int64)  # since 0.0 equals -0.0
    rounded = values.array.dtype == np.float64 and plain_bits >= 64
    sample = keys[sampled(len(keys))] >> ROUNDING_BITS * rounded
    repeats = 1 - len(distinct_bits(sample)) / len(sample)
    if repeats < 1 / 2 and repeats * plain_bits < CODE_BITS:
        return None
    codes, firsts = number_recent(keys >> ROUNDING_BITS if rounded else keys)
    distinct = values.take(firsts)
    if rounded and len(firsts) >= SAMPLE // 2:  # most bits of the exponents are alike
        zeros = Integers("int", 0, pack(np.zeros(len(firsts), np.uint32)))
        stored = residuals(distinct, zeros, np.zeros(len(firsts)))
    else:
        stored = _plain(distinct)
    coded = Categories(pack(codes, True), stored)
    return residuals(values, coded, distinct.array.take(codes)) if rounded else coded


def distinct_bits(numbers: NDArray[Any]) -> NDArray[np.int64]:
    """By sorting, which takes a fraction of the time and memory of `np.unique`'s hashing."""
    ordered = np.sort(numbers.view(np.int64))
    return ordered[np.append(True, ordered[1:] != ordered[:-1])[: len(ordered)]]


def _plain(values: Values) -> Column:
    kind, array = values
    if kind is object:
        return Objects(array.tolist())
    if array.dtype == object:
        return _strings(kind, array.tolist())
    if array.dtype == np.int64:
        return Integers(TYPE_NAMES[kind], *offsets(array))
    return _floats(TYPE_NAMES[kind], array)


def offsets(array: NDArray[np.int64]) -> tuple[int, PackedInts]:
    """The least of some integers, and how far above it each is."""
    low = int(array.min()) if len(array) else 0
    return low, pack((array - low).view(np.uint64), True)


def _floats(name: str, array: NDArray[np.float64]) -> Column:
    if len(array) <= FEW:
        return Floats(name, array.copy())
    with np.errstate(all="ignore"):
        sample = array[:: max(len(array) // SAMPLE, 1)]
        exact = all(_same_bits(a.astype("f4").astype("f8"), a) for a in (sample, array))
    floats = Floats(name, np.require(array, "f4" if exact else "f8", ["C", "O"]))
    if (found := decimals(array)) is None:
        return floats
    scaled = Decimals(name, found[0], *offsets(found[1]))
    return scaled if scaled.nbytes < floats.nbytes else floats


def decimals(array: NDArray[np.float64]) -> tuple[int, NDArray[np.int64]] | None:
    """The fewest digits after the point that some floats have, and those without the point."""
    sample = array[:: max(len(array) // FEW_FLOATS, 1)]
    with np.errstate(all="ignore"):
        fit = (np.rint(sample * SCALES) / SCALES == sample).all(axis=1)
        for digits in np.flatnonzero(fit).tolist():
            if (whole := _scaled(array, digits)) is not None:
                return digits, whole
    return None


def _scaled(array: NDArray[np.float64], digits: int) -> NDArray[np.int64] | None:
    rounded = np.rint(array * 10.0**digits)
    # Processors differ in what they cast a number to that is too large.
    if not -(2.0**62) < rounded.min() <= rounded.max() < 2.0**62:
        return None
    whole = rounded.astype(np.int64)
    return whole if _same_bits(whole / 10.0**digits, array) else None


def _same_bits(a: NDArray[np.float64], b: NDArray[np.float64]) -> bool:
    return np.array_equal(a.view(np.int64), b.view(np.int64))


def _strings(kind: type, values: list[Any]) -> Column:
    sizes, parts = np.zeros(len(values) + 1, np.uint64), []
    for first in range(0, len(values), SAMPLE):  # joining takes 80 bytes for each
        run = values[first : first + SAMPLE]
        if not issubclass(kind, str):
            parts.append(b"".join(run))
        elif (text := "".join(run)).isascii():
            parts.append(text.encode())
        else:
            run = [value.encode("utf-8", "surrogatepass") for value in run]
            parts.append(b"".join(run))
        sizes[first + 1 : first + 1 + len(run)] = np.fromiter(
            map(len, run), np.uint64, len(run)
        )
    data = np.frombuffer(b"".join(parts), np.uint8)
    return Strings(TYPE_NAMES[kind], pack(sizes.cumsum()), data)


def _tuples(values: Values, depth: int) -> Column:
    array = values.array
    if array.ndim > 1 and array.shape[1]:
        places = [from_array(array[:, j]) for j in range(array.shape[1])]
    else:
        rows = values.tolist()
        lengths = set(map(len, rows))
        alike = len(lengths) == 1 and 0 < lengths.pop() <= LONGEST_TUPLE
        if not alike or depth == DEEPEST_TUPLE:
            return column(Values(object, object_array(rows)))
        places = [from_list(place) for place in zip(*rows, strict=True)]
    return Tuples(tuple(column(place, depth + 1) for place in places))
