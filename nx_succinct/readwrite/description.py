"""What a reader has understood of a file, what it had to assume, and how it refuses one."""

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from nx_succinct._interrupts import is_interrupt
from nx_succinct.readwrite.errors import FormatError
from nx_succinct.scratch.workspace import ScratchError

__all__ = ["Description"]


class Description:
    """Readers note everything here, so that a graph gives one warning or none.

    A file that is read `beside` another has its doubts told with that one's.
    """

    def __init__(self, name: str, beside: "Description | None" = None) -> None:
        self.name = name
        self.facts: dict[str, str] = {}  # by topic
        # By file and doubt, the line.
        self._doubts: dict[tuple[str, str], int | None] = (
            beside._doubts if beside else {}
        )

    def assume(self, line: int | None, what: str, *options: str) -> None:
        """Note a guess or an oddity, and the arguments of `read` that settle it."""
        if options:
            what += f"; pass {' or '.join(f'`{name}`' for name in options)} to choose"
        self._doubts.setdefault((self.name, what), line)

    def error(self, line: int | None, message: str) -> FormatError:
        return FormatError(
            f"{self.name}{'' if line is None else f', line {line}'}: {message}"
        )

    @contextmanager
    def refusing(self, problem: str) -> Iterator[None]:
        """Whatever another library raises for the file becomes a `FormatError`."""
        try:
            yield
        except (FormatError, ImportError, MemoryError, ScratchError, Warning):
            raise
        except Exception as err:
            if is_interrupt(err):
                raise
            raise self.error(None, f"{problem}: {err}") from err

    def warn(self) -> None:
        if not self._doubts:
            return
        doubts = [
            f", in {name}" * (name != self.name)
            + f"{f', line {line}' if line else ''}: {what}"
            for (name, what), line in self._doubts.items()
        ]
        frame, level = sys._getframe(), 1
        while frame.f_back and frame.f_globals["__name__"].startswith("nx_succinct."):
            frame, level = frame.f_back, level + 1
        warnings.warn(self.name + ". Also".join(doubts), stacklevel=level)

    def __str__(self) -> str:
        facts = (f"{topic}: {fact}" for topic, fact in self.facts.items())
        return f"{self.name}: {'; '.join(facts)}"
