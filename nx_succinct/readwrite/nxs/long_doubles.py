"""NumPy's long doubles as plain numbers, since each processor lays them out in its own way."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

__all__ = ["are_in", "from_parts", "to_parts"]

Part = float | tuple[int, int]  # a tuple is a mantissa and a power of two


def are_in(dtype: np.dtype[Any]) -> bool:
    base = dtype.base
    return base.char in "gG" or any(are_in(base[name]) for name in base.names or ())


def to_parts(array: NDArray[Any]) -> list[Part]:
    """One for each real number, and two for each complex one."""
    return [*map(_part, array.astype(array.dtype.char).ravel().view(np.longdouble))]


def _part(value: np.longdouble) -> Part:
    if not value or not np.isfinite(value):
        return float(value)
    fraction, exponent = np.frexp(value)
    mantissa, divisor = fraction.as_integer_ratio()
    return mantissa, int(exponent) + 1 - divisor.bit_length()


def from_parts(parts: list[Part], dtype: np.dtype[Any]) -> NDArray[Any]:
    """A flat array, rounded if this processor's long doubles are shorter."""
    reals = [
        np.ldexp(np.longdouble(part[0]), part[1]) if isinstance(part, tuple) else part
        for part in parts
    ]
    return np.array(reals, np.longdouble).view(dtype.char).astype(dtype)
