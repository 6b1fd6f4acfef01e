from collections.abc import Mapping
from typing import Any

from nx_succinct.columns.groups import Group
from nx_succinct.store.lists import Ids, Lists

class Extractor:
    def __init__(self, nodes: list[Any], embedded: bool) -> None: ...
    def rotations(self, adjacency: Mapping[Any, Any]) -> Ids: ...
    def side(
        self,
        adjacency: Mapping[Any, Any],
        edges: bool,
        directed: bool,
        multigraph: bool,
    ) -> Lists: ...
    def edges(self) -> tuple[tuple[Ids, Ids], list[Group], tuple[Group, ...]]: ...
