"""Progress bars."""

import math
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from typing import Any

__all__ = ["advance", "progress_bar", "stage", "staged_bar"]

PERCENT = "{desc}: {percentage:5.1f}%|{bar}| [{elapsed}]"


class Bar:
    """It shows a count that is reported to it, or else the percentage that passes have done."""

    def __init__(self, meter: Any, doing: str) -> None:
        self.meter, self.counting = meter, (meter.desc, meter.total, meter.bar_format)
        self.passing, self.goal, self.passes = (doing, 100, PERCENT), 100, 10.0

    def show(self, what: str, total: int | None, form: str | None) -> Any:
        if self.meter.desc != what:
            self.meter.desc, self.meter.total, self.meter.bar_format = what, total, form
            self.meter.reset()
        return self.meter

    def report(self, done: int) -> None:
        meter = self.show(*self.counting)
        meter.update(done - meter.n)

    def advance(self, share: float) -> None:
        """By a share of one pass. Their number is an estimate, so it slows near the goal."""
        meter = self.show(*self.passing)
        meter.update(
            max(self.goal - meter.n, 0) * -math.expm1(-2 * share / self.passes)
        )


_bar: ContextVar[Bar | None] = ContextVar("progress bar", default=None)


def advance(share: float) -> None:
    """Say that a share of a pass is done."""
    if bar := _bar.get():
        bar.advance(share)


def stage(percent: int, passes: float) -> None:
    """Say that about so many passes will bring the bar to this point."""
    if bar := _bar.get():
        if bar.goal < percent:
            bar.advance(math.inf)
        bar.goal, bar.passes = percent, passes


def staged_bar(show: bool, what: str) -> AbstractContextManager[Any]:
    """A bar for `stage` and `advance` to move, unless there is one."""
    return progress_bar(True, what, 100) if show and not _bar.get() else nullcontext()


@contextmanager
def progress_bar(
    show: bool, what: str, total: int | None, unit: str = "", then: str = ""
) -> Iterator[Callable[[int], object]]:
    """Give a function that reports how much of `total` is done.

    `then` names the passes that come between or after the reports.
    """
    if not show:
        yield int
        return
    from tqdm import tqdm

    with tqdm(
        desc=what, total=total, unit=unit, unit_scale=True, leave=False, miniters=0,
        bar_format=None if unit else PERCENT,
    ) as meter:  # fmt: skip
        token = _bar.set(bar := Bar(meter, then or what))
        try:
            yield bar.report
        finally:
            _bar.reset(token)
