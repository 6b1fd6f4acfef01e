from typing import Any

from nx_succinct.store.lists import Ids

Sets = list[set[Any]]

class History:
    labels: Ids
    moved: bool
    def __init__(self, founders: Ids, moves: Ids) -> None: ...
    def serve_only(self, above: History) -> None: ...
    def partition(
        self, names: list[Any], members: Sets | None, before: dict[int, set[Any]] | None
    ) -> dict[int, set[Any]]: ...
    def members(self, names: list[Any], members: Sets | None) -> Sets: ...
