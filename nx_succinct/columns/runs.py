"""The values of one attribute, as they come in blocks."""

from typing import Any

from numpy.typing import NDArray

from nx_succinct.columns.choose import Values, from_list, joined
from nx_succinct.scratch.shelf import Shelf, joined_arrays

__all__ = ["Runs"]


class Runs:
    """Blocks of one form share a shelf, and so become one array without a detour."""

    def __init__(self) -> None:
        self._runs: list[tuple[tuple[Any, ...], Shelf[NDArray[Any]]]] = []

    def append(self, block: Values) -> None:
        if not self._runs or self._runs[-1][0] != block.form():
            self._runs.append((block.form(), Shelf()))
        self._runs[-1][1].append(block.array)

    def joined(self) -> Values:
        runs = [Values(form[0], joined_arrays(shelf)) for form, shelf in self._runs]
        return joined([from_list([]), *runs])
