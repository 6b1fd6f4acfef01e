from typing import Any

from numpy.typing import NDArray

from nx_succinct.bits.packed import PackedInts
from nx_succinct.bits.permutation import Permutation
from nx_succinct.bits.structure import Structure
from nx_succinct.static.keys import Keys

class Names(Structure):
    count: int
    keys: Keys
    ranks: Permutation | None
    sequence: PackedInts | None
    positions: PackedInts | None
    named_by_rank: bool
    own: bool
    def unpack(self) -> tuple[type, NDArray[Any]]: ...
