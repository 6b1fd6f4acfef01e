from collections.abc import Hashable

from nx_succinct.columns.values import Column

MOST_PLACES: int

class Keys(Column):
    def position(self, name: Hashable) -> int: ...

class IntegerKeys(Keys): ...

class HashedKeys(Keys):
    def index(self) -> int: ...
