from collections.abc import Hashable

from nx_succinct.bits.bitvector import BitVector
from nx_succinct.bits.eliasfano import EliasFano
from nx_succinct.bits.packed import PackedInts
from nx_succinct.bits.structure import Structure
from nx_succinct.columns.values import Column
from nx_succinct.store.lists import Ids

class Table(Structure):
    count: int
    keys: tuple[Hashable, ...]
    columns: tuple[Column, ...]
    presence: tuple[BitVector | EliasFano | None, ...]
    layout: PackedInts
    starts: Ids
    members: Ids

class Mixed(Column): ...
