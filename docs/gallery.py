"""What sphinx-gallery calls by name."""

import gc
from pathlib import Path

import networkx as nx

import nx_succinct as nxs

FIRST = [
    *("streets", "time_to_school", "osm_routing", "pipes", "lorry_routes"),
    *("road_closure", "bottlenecks", "service_areas", "draw_mesh", "forest_fire"),
    *("travel_times", "demo", "unchanged_script", "files"),
]
POOL = nx.config.backends.succinct.pool_bytes


def place(file):
    """Sorts the examples: those with pictures come first."""
    name = Path(file).stem
    return FIRST.index(name) if name in FIRST else len(FIRST), name


def reset(settings, file, when):
    """All examples run in one process, and some change its settings."""
    gc.freeze()  # a full collection follows each, and would go through all imports
    nxs.disable()
    nx.config.backends.succinct.pool_bytes = POOL
