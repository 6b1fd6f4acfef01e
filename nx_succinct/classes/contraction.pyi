from collections.abc import Hashable

from nx_succinct.classes.content import Core

def contract(core: Core, u: Hashable, v: Hashable) -> bool: ...
