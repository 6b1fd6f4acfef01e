import numpy as np
from numpy.typing import NDArray

from nx_succinct.bits.structure import Structure

class BitVector(Structure):
    def __len__(self) -> int: ...
    def unpack(self) -> NDArray[np.int64]: ...

def bit_vector(flags: NDArray[np.bool_], selects: bool = False) -> BitVector: ...
