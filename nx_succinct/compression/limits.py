"""Refuse, before any work is done, a graph that cannot be held."""

import operator
import os
from typing import Any

from nx_succinct.scratch.workspace import current
from nx_succinct.store.compiled import MOST_LINKS, MOST_VERTICES

__all__ = ["as_count", "check_size"]

# Bytes for a node and for an edge: the least memory that compression needs, without scratch
# files and with them; and about the most that those take.
IN_MEMORY, OUT_OF_CORE, ON_DISK = (60, 16), (8, 3), (24, 38)
ON_DISK_FOR_NUMBERS = 16  # an edge, if it has attributes or may be parallel
ON_DISK_FOR_VALUE = 16


def as_count(given: Any, name: str, least: int = 0) -> int:
    try:
        count = operator.index(given)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {given!r:.40}") from None
    if count < least:
        raise ValueError(f"{name} must be {least} or more, not {count}")
    return count


def check_size(nodes: int, edges: int, values: int = 0) -> None:
    """Inside `with_scratch`, a large graph uses scratch files from here on.

    `values` is how many its attributes have in all, with one for each edge of a multigraph.
    """
    if nodes > MOST_VERTICES:
        raise ValueError(
            f"a succinct graph holds at most {MOST_VERTICES:,} nodes, not {nodes:,}"
        )
    if edges > MOST_LINKS:
        raise ValueError(
            f"a succinct graph holds at most {MOST_LINKS:,} edges, not {edges:,}"
        )
    if space := current.get():
        on_disk = ON_DISK[0] * nodes + ON_DISK[1] * edges + ON_DISK_FOR_VALUE * values
        space.expect(
            max(nodes, edges), on_disk + ON_DISK_FOR_NUMBERS * min(values, edges)
        )
    # The kernel would grant the memory, and then kill the process for using it.
    per_node, per_edge = OUT_OF_CORE if space and space.files else IN_MEMORY
    needed = per_node * nodes + per_edge * edges
    if needed > 2**30 and "SC_PHYS_PAGES" in getattr(os, "sysconf_names", ()):
        memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
        if 0 < memory < needed:  # it has -1 pages if the system does not say
            raise MemoryError(
                f"compressing {nodes:,} nodes and {edges:,} edges takes over "
                f"{needed / 2**30:.0f} GiB, and this machine has {memory / 2**30:.0f}"
            )
