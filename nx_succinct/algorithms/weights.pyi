from collections.abc import Hashable

from nx_succinct.classes.content import Content

class Unsupported(Exception): ...

class Weights:
    unit: bool
    packed: bool
    positive: bool
    def __init__(
        self,
        content: Content,
        key: Hashable,
        summed: bool = False,
    ) -> None: ...
