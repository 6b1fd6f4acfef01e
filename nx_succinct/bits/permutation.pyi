import numpy as np
from numpy.typing import ArrayLike, NDArray

from nx_succinct.bits.packed import PackedInts
from nx_succinct.bits.structure import Structure

class Permutation(Structure):
    forward: PackedInts
    def index(self, value: int) -> int: ...

def inverse(values: NDArray[np.integer]) -> NDArray[np.uint32]: ...
def permutation(values: ArrayLike, stride: int) -> Permutation: ...
