"""Progress bars."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

__all__ = ["progress_bar"]


@contextmanager
def progress_bar(
    show: bool, what: str, total: int, in_bytes: bool = False
) -> Iterator[Callable[[int], object]]:
    """Give a function that reports how much of `total` is done."""
    if not show:
        yield int
        return
    from tqdm import tqdm

    steps = None if in_bytes else "{l_bar}{bar}| [{elapsed}]"
    with tqdm(
        desc=what, total=total, unit="B", unit_scale=True, leave=False, bar_format=steps
    ) as bar:
        yield lambda done: bar.update(done - bar.n)
