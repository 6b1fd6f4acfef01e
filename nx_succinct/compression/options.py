"""The keyword options that every constructor takes."""

from collections.abc import Hashable
from dataclasses import dataclass

from nx_succinct.columns.compiled import check_key
from nx_succinct.store.build import PLANS

__all__ = ["Options"]


@dataclass(frozen=True)
class Options:
    keep_order: bool = True
    relabel: bool = False
    label_attribute: Hashable | None = None
    optimize: str = "balanced"
    progress: bool = False
    copy: bool = True  # of lists and sets; False where NetworkX would share them

    def __post_init__(self) -> None:
        if not isinstance(self.optimize, str) or self.optimize not in PLANS:
            raise ValueError(
                f"optimize must be 'balanced' or 'space', not {self.optimize!r}"
            )
        if self.label_attribute is not None and not self.relabel:
            raise ValueError(
                "label_attribute keeps the old names, so it needs relabel=True"
            )
        check_key(self.label_attribute)
