"""What a reader has understood of a file, and what it had to assume."""

import sys
import warnings

__all__ = ["Description"]


class Description:
    """Readers note everything here, so that a file gives one warning or none."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.facts: dict[str, str] = {}  # by topic
        self._doubts: dict[str, int | None] = {}  # each with its line

    def assume(self, line: int | None, what: str, *options: str) -> None:
        """Note a guess or an oddity, and the arguments of `read` that settle it."""
        if options:
            what += f"; pass {' or '.join(f'`{name}`' for name in options)} to choose"
        self._doubts.setdefault(what, line)

    def warn(self) -> None:
        if not self._doubts:
            return
        doubts = [
            f"{f', line {line}' if line else ''}: {what}"
            for what, line in self._doubts.items()
        ]
        frame, level = sys._getframe(), 1
        while frame.f_back and frame.f_globals["__name__"].startswith("nx_succinct."):
            frame, level = frame.f_back, level + 1
        warnings.warn(self.name + ". Also".join(doubts), stacklevel=level)

    def __str__(self) -> str:
        facts = (f"{topic}: {fact}" for topic, fact in self.facts.items())
        return f"{self.name}: {'; '.join(facts)}"
