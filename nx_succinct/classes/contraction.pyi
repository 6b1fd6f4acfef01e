from collections.abc import Hashable

from nx_succinct.dynamic.handle import Handle

def contract(handle: Handle, u: Hashable, v: Hashable) -> bool: ...
