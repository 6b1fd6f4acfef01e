"""Keep the blocks of an input whose size is not known yet."""

import os
import pickle
from collections.abc import Iterable, Iterator
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import DTypeLike, NDArray

from nx_succinct._interrupts import is_interrupt
from nx_succinct.scratch.passes import steps
from nx_succinct.scratch.workspace import ShelfFile, current

__all__ = ["Shelf", "joined_arrays"]

Block = TypeVar("Block", bound=str | NDArray[Any])

# The bytes that all shelves keep in memory; and how many if there is no disk to go to.
KEPT, MOST_KEPT = 1 << 24, 1 << 29
BLOCKS_A_STEP = 64


class Stored(NamedTuple):
    holder: ShelfFile
    offset: int
    nbytes: int


class Shelf(Generic[Block]):
    """A list of texts or arrays. Past a fixed size, they go to a scratch file."""

    def __init__(self, blocks: Iterable[Block] = ()) -> None:
        self._blocks: list[Block | Stored] = []
        for block in blocks:
            self.append(block)

    def append(self, block: Block) -> None:
        space = current.get()
        if space is None or (isinstance(block, np.ndarray) and block.dtype.hasobject):
            self._blocks.append(block)
            return
        if space.shelved > KEPT:
            try:
                self._blocks.append(_store(space.shelf_file(), block))
                return
            except OSError as err:
                if is_interrupt(err):
                    raise
                if space.shelved > MOST_KEPT:
                    raise space.error(err.errno) from None
        space.shelved += len(block) if isinstance(block, str) else block.nbytes
        self._blocks.append(block)

    def __iter__(self) -> Iterator[Block]:
        for first, stop in steps(len(self._blocks), BLOCKS_A_STEP):
            for block in self._blocks[first:stop]:
                yield _fetch(block) if isinstance(block, Stored) else block

    def clear(self) -> None:
        self._blocks.clear()


def _store(holder: ShelfFile, block: object) -> Stored:
    data = memoryview(pickle.dumps(block, pickle.HIGHEST_PROTOCOL))
    stored = Stored(holder, holder.file.seek(0, os.SEEK_END), len(data))
    while data:
        data = data[holder.file.write(data) :]
    return stored


def _fetch(stored: Stored) -> Any:
    descriptor, data = stored.holder.file.fileno(), b""
    # One call reads less than 2 GiB.
    while part := os.pread(
        descriptor, stored.nbytes - len(data), stored.offset + len(data)
    ):
        data += part
    return pickle.loads(data)


def joined_arrays(
    shelf: Shelf[NDArray[Any]], dtype: DTypeLike | None = None
) -> NDArray[Any]:
    """The arrays as one. The shelf is emptied, to free their memory."""
    count, nbytes, dtypes, shape = 0, 0, set(), ()
    for block in shelf:
        count, nbytes, shape = (
            count + len(block),
            nbytes + block.nbytes,
            block.shape[1:],
        )
        dtypes.add(block.dtype)
    if space := current.get():
        space.expect(nbytes // 8, nbytes)  # as many edges as it could hold
    whole = np.empty((count, *shape), dtype or np.result_type(*dtypes or [np.int64]))
    count = 0
    for block in shelf:
        whole[count : count + len(block)] = block
        count += len(block)
    shelf.clear()
    return whole
