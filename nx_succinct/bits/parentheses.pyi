import numpy as np
from numpy.typing import NDArray

from nx_succinct.bits.structure import Structure

MOST_KINDS: int

class LeanBits(Structure): ...
class Parentheses(Structure): ...

def lean_bits(flags: NDArray[np.bool_]) -> LeanBits: ...
