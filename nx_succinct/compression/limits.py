"""Refuse, before any work is done, a graph that cannot be held."""

import os

from nx_succinct.store.compiled import MOST_LINKS, MOST_VERTICES

__all__ = ["check_size"]

# The least that compression needs while it runs.
BYTES_PER_NODE = 60
BYTES_PER_EDGE = 16


def check_size(nodes: int, edges: int) -> None:
    if nodes > MOST_VERTICES:
        raise ValueError(
            f"a succinct graph holds at most {MOST_VERTICES:,} nodes, not {nodes:,}"
        )
    if edges > MOST_LINKS:
        raise ValueError(
            f"a succinct graph holds at most {MOST_LINKS:,} edges, not {edges:,}"
        )
    # The kernel would grant the memory, and then kill the process for using it.
    needed = BYTES_PER_NODE * nodes + BYTES_PER_EDGE * edges
    if needed > 2**30 and hasattr(os, "sysconf"):
        memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
        if needed > memory:
            raise MemoryError(
                f"compressing {nodes:,} nodes and {edges:,} edges takes over "
                f"{needed / 2**30:.0f} GiB, and this machine has {memory / 2**30:.0f}"
            )
