"""Attribute dicts that a pickle has made, and that more of the same pickle may hold."""

from typing import Any

from nx_succinct._interrupts import Finalizer
from nx_succinct._tags import reduce_to_arguments
from nx_succinct.records.compiled import Records

__all__ = ["Loan"]


class Loan:
    """Lives in the unpickler's memo, and so ends when the whole pickle has been read.

    Until then the memo holds every dict, and nobody can tell which of them stay shared.
    """

    _records: tuple[Records, ...] = ()

    def __reduce__(self) -> tuple[Any, ...]:
        return reduce_to_arguments(Loan())

    def add(self, records: Records) -> None:
        self._records += (records,)

    def end(self) -> None:
        for records in self._records:
            records.recall()

    __del__ = Finalizer(lambda self: self.end())
