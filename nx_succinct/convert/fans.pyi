from nx_succinct.store.lists import Ids, Lists

def join_fans(
    count: int, before: Ids, corners: Ids, after: Ids
) -> Lists | tuple[int, ...]: ...
