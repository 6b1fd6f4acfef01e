"""Compress adjacency lists: set the hubs apart, cut the rest, and encode it."""

import math
from contextvars import copy_context
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nx_succinct._memory import release
from nx_succinct._progress import stage
from nx_succinct._threads import thread_count, thread_map
from nx_succinct.bits.compiled import inverse, pack
from nx_succinct.scratch.passes import steps
from nx_succinct.scratch.windows import window_bytes
from nx_succinct.store.compiled import (
    Level,
    Topology,
    encode,
    encode_hubs,
    first_links_of,
    group,
    lay_out,
    no_pieces,
    partition,
    sorted_skeleton,
)
from nx_succinct.store.lists import Lists, breadth_first, region, renumber, union

__all__ = [
    "PLANS",
    "NumberedTopology",
    "Plan",
    "as_lists",
    "build",
    "choose_plan",
    "separators_pay",
]

Ids = NDArray[np.uint32]

# A vertex fills one place of its piece for every so many edges, which bounds the
# time to decode a piece of a dense graph too.
EDGES_PER_PLACE = 12
PIECES_PER_MINI_PIECE = 64
LEAST_REGION = 2**14
REGIONS_A_STEP = 8  # for each thread
THREAD_BYTES = 1 << 24  # of memory for cutting, beside what goes to scratch files
LEAST_LISTED = 2048  # links; the pieces of a smaller graph all stay decoded


class Plan(NamedTuple):
    capacity: int  # places in a micro piece
    stretch: int  # how many times as many in a sparse graph
    hub_degree: int  # a vertex with more neighbours is a hub
    passes: int
    cycles: int
    region: int  # vertices
    allowance: float  # how many times the separator store's bits a list store may take


PLANS = {
    "balanced": Plan(64, 2, 256, 4, 1, 2**17, 1.25),
    "space": Plan(2048, 2, 1024, 8, 3, 2**20, 1),
}


def choose_plan(optimize: str, keep_order: bool, count: int) -> Plan:
    """How to cut a graph of `count` vertices."""
    plan = PLANS[optimize]
    if optimize == "balanced" and keep_order and count > plan.region:
        # Most queries miss the cache and decode a piece. Smaller ones cost about two
        # bits an edge, which is little beside the order.
        plan = plan._replace(capacity=3 * plan.capacity // 8)
    if optimize == "balanced" and 2 * count > plan.region:
        # Cutting takes 100 bytes for each vertex of a region, in each thread.
        plan = plan._replace(region=min(max(count // 7, LEAST_REGION), plan.region))
    return plan


class NumberedTopology(NamedTuple):
    topology: Topology
    vertices: Ids  # the input vertex that each id stands for
    sides: list[Lists]  # the input lists, in ids and in their own order


def build(lists: list[Lists], rotations: Lists | None, plan: Plan) -> NumberedTopology:
    """Compress one set of symmetric lists, or the successors and the predecessors.

    `lists` is emptied on the way, which keeps the peak of memory down. `rotations` has
    an embedding's successors in clockwise order.
    """
    edges = len(lists[0].targets)
    release(edges)
    vertices, starts, sides = _arrange(lists, rotations, plan)
    release(edges)
    stage(80, 5)
    rows, arcs = sorted_skeleton(sides[0], sides[1] if len(sides) == 2 else None)
    pieces, owned, loops = encode(rows, arcs, starts)
    del rows, arcs
    hubs = int(starts[0])
    totals = np.zeros(len(owned) + 1, np.uint32)
    owned.cumsum(out=totals[1:])
    first_links = pack(np.concatenate([totals[:hubs], totals[starts]]))
    hub_lists = [encode_hubs(side, hubs) for side in sides] + [None]
    return NumberedTopology(
        Topology(loops, pieces, first_links, *hub_lists[:2]), vertices, sides
    )


def separators_pay(topology: Topology) -> bool:
    """Whether they save half of what sorted lists take, or the graph is too small to tell."""
    if topology.links < LEAST_LISTED:
        return True
    entries = topology.links * (1 if topology.directed and topology.mutual else 2)
    listed = entries * (2 + math.log2(topology.size**2 / entries))
    return 2 * 8 * topology.nbytes < listed


def as_lists(store: NumberedTopology, vertices: Ids) -> NumberedTopology:
    """The same graph as a list store, in which id i is the input's ``vertices[i]``."""
    old_ids = inverse(store.vertices)[vertices]
    sides = [renumber(side, old_ids) for side in store.sides]
    count, directed = len(vertices), store.topology.directed
    first_links = None if directed else first_links_of(sides[0])
    rows = [encode_hubs(side, count, first_links) for side in sides] + [None]
    pieces = no_pieces(count, directed)
    topology = Topology(store.topology.loops, pieces, pack([]), *rows[:2])
    return NumberedTopology(topology, vertices, sides)


def _arrange(
    lists: list[Lists], rotations: Lists | None, plan: Plan
) -> tuple[Ids, Ids, list[Lists]]:
    """The vertices in the store's order, the bounds of the pieces, and the lists in ids.

    The graph is first cut into regions, as balls of a breadth-first search. They are cut
    further independently: in threads, in the processor's cache, and in bounded memory.
    """
    stage(40, 2 + 2 * (len(lists) - 1))
    skeleton = (
        union(rotations or lists[0], lists[1]) if len(lists) == 2 else lists.pop()
    )
    degrees = skeleton.degrees()
    hubs = np.flatnonzero(degrees > plan.hub_degree).astype(np.uint32)
    # The busiest hubs get the smallest ids, which have the shortest codes.
    hubs = hubs[np.argsort(~degrees[hubs], kind="stable")]
    del degrees
    rough = breadth_first(skeleton, hubs, plan.region)
    skeleton = renumber(skeleton, rough)
    stage(60, 1)
    order, starts = _cut_regions(skeleton, len(hubs), plan, rotations is not None)
    release(len(skeleton.targets))
    vertices = rough[order]
    del rough
    stage(65, 1 + (len(lists) > 0))
    if not lists:
        return vertices, starts, [renumber(skeleton, order)]
    del skeleton
    return vertices, starts, [renumber(lists.pop(0), vertices) for _ in range(2)]


def _cut_regions(
    skeleton: Lists, hubs: int, plan: Plan, rotations: bool
) -> tuple[Ids, Ids]:
    """The vertices in the store's order, and the bounds of the pieces."""
    order = np.arange(skeleton.count, dtype=np.uint32)
    firsts, sizes = range(hubs, skeleton.count, plan.region), []
    context = copy_context()  # so that the threads use any scratch files too

    def decompose(first: int) -> Any:
        found = context.copy().run(_decompose, skeleton, plan, rotations, first)
        order[first : first + plan.region] = found[0]
        return found[1]

    threads = (
        min(thread_count(), window_bytes() // THREAD_BYTES or 1) if firsts[1:] else 1
    )
    for first, stop in steps(len(firsts), REGIONS_A_STEP * threads):
        sizes += thread_map(decompose, firsts[first:stop], most=threads)
    return order, np.concatenate([[hubs], *sizes]).cumsum(dtype=np.uint32)


def _decompose(
    skeleton: Lists, plan: Plan, rotations: bool, first: int
) -> tuple[Ids, Any]:
    """A region's vertices in the store's order, and the sizes of its pieces."""
    stop = min(first + plan.region, skeleton.count)
    lists = region(skeleton, first, stop)
    degrees = np.diff(skeleton.offsets[first : stop + 1]).astype(np.uint32)
    places = np.maximum((degrees + EDGES_PER_PLACE - 1) // EDGES_PER_PLACE, 1)
    # Sparse graphs get more vertices a piece, or the directory would outweigh it.
    stretched = 6 * plan.capacity * lists.count // max(len(lists.targets), 1)
    capacity = min(max(stretched, plan.capacity), plan.stretch * plan.capacity)
    if places.sum() <= capacity:
        pieces = np.zeros(lists.count, np.uint32)
    else:
        pieces = _cut(Level(lists, places), plan._replace(capacity=capacity))
    sizes = np.bincount(pieces)
    starts = (sizes.cumsum() - sizes).astype(np.uint32)
    return lay_out(lists, pieces, starts, rotations) + np.uint32(first), sizes


def _cut(graph: Level, plan: Plan) -> Ids:
    """Each vertex's micro piece. Those of one mini piece are numbered in a run."""
    micro, count = partition(graph, plan.capacity, plan.passes, plan.cycles)
    if count <= 1:
        return micro
    quotient = graph.contract(micro, count)
    mini, _ = partition(quotient, plan.capacity * PIECES_PER_MINI_PIECE, plan.passes, 1)
    order = np.argsort(mini, kind="stable")
    numbers = np.empty(count, np.uint32)
    numbers[order] = group(quotient.sizes[order], plan.capacity)
    return numbers[micro]
