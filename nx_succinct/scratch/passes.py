"""Long passes, in steps."""

from collections.abc import Iterable, Iterator

from nx_succinct._progress import advance
from nx_succinct.scratch.workspace import current

__all__ = ["steps"]

STEP = 1 << 20  # items
# So often in a pass the process gives up the pages of its scratch files. The system then
# evicts first those that the pass has left behind, and not those that it keeps reading.
RESTS = 8


def steps(count: int, size: int = 0) -> Iterable[tuple[int, int]]:
    """The bounds of each. Between two, the progress bar moves and Ctrl-C is heard."""
    size = size or STEP
    return ((0, count),) if count <= size else _steps(count, size)


def _steps(count: int, size: int) -> Iterator[tuple[int, int]]:
    space, rests = current.get(), -1
    for first in range(0, count, size):
        if space and space.files and rests < (rests := RESTS * first // count):
            space.files.rest()
        yield first, min(first + size, count)
        advance(size / count)
