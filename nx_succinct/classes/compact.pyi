from typing import Any

from nx_succinct.classes.content import Content, Core

def compact(
    core: Core, optimize: str | None = None, keep_edges: bool = True
) -> int: ...
def start_over(core: Core, content: Content) -> None: ...
def hand_over(
    core: Core, empty: Content, dicts: tuple[dict[Any, Any], ...]
) -> None: ...
