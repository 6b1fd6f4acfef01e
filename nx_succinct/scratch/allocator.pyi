from typing import Any

from numpy.typing import DTypeLike, NDArray

AVAILABLE: bool

class Files:
    least: int
    nbytes: int
    most_bytes: int
    failure: int
    def __init__(self, folder: str, least: int) -> None: ...
    def install(self) -> None: ...
    def rest(self) -> None: ...
    def leave(self) -> None: ...

def resident_zeros(shape: int | tuple[int, ...], dtype: DTypeLike) -> NDArray[Any]: ...
