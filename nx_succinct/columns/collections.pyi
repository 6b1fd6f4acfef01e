from typing import Any

from nx_succinct.columns.values import Column

KINDS: dict[str, type]

class Collections(Column):
    def out(self) -> dict[int, Any]: ...
