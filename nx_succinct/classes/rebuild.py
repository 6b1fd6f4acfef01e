"""Make a graph's content: empty, from a draft, or anew from itself and its edits."""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nx_succinct._memory import release
from nx_succinct.bits.structure import DamagedError
from nx_succinct.classes.content import Content
from nx_succinct.classes.edits import Edits
from nx_succinct.classes.expand import (
    list_edges,
    list_links,
    list_rotations,
    list_sides,
    list_vertices,
)
from nx_succinct.classes.records import Records
from nx_succinct.columns.choose import Values, from_list, joined
from nx_succinct.columns.freeze import Compressed, Draft, freeze
from nx_succinct.columns.frozen import Frozen
from nx_succinct.columns.groups import Group, Items, item_type, moved
from nx_succinct.columns.options import Options
from nx_succinct.store.lists import Lists, from_pairs, renumber, same_members

__all__ = [
    "Rebuilt",
    "attributes_of",
    "content_of",
    "draft_of",
    "empty_content",
    "names_of",
    "rebuild",
]


def content_of(compressed: Compressed) -> Content:
    frozen = compressed.frozen
    nodes = Records(frozen.topology.size, compressed.node_table)
    return Content(Edits(frozen), nodes, Records(frozen.edges, compressed.edge_table))


def empty_content(
    directed: bool, multigraph: bool, embedded: bool, optimize: str
) -> Content:
    frozen = _empty(directed, multigraph, embedded, optimize)
    return Content(Edits(frozen), Records(0), Records(0))


@cache
def _empty(directed: bool, multigraph: bool, embedded: bool, optimize: str) -> Frozen:
    sides = _no_edges(0, directed)
    rotations = sides[0] if embedded else None
    draft = Draft(from_list([]), sides, [], None, [], multigraph, (), rotations)
    return freeze(draft, Options(optimize=optimize)).frozen


def _no_edges(count: int, directed: bool) -> list[Lists]:
    none = np.empty(0, np.uint32)
    return [from_pairs(count, none, none, False) for _ in range(1 + directed)]


class Origins(NamedTuple):
    """What each part of a draft was in the content that it came from."""

    slots: NDArray[np.uint32]  # by position
    edges: NDArray[np.uint32] | None  # by place in the draft's `ends`
    links: NDArray[np.uint32] | None  # likewise, for a multigraph


def draft_of(
    content: Content, *, ends: bool = False, lend: bool = False
) -> tuple[Draft, Origins]:
    """A graph as plain arrays; `ends` lists its edges even if they carry nothing.

    With `lend`, its lists and sets are the graph's own.
    """
    edits, frozen = content.edits, content.frozen
    vertices, slots = list_vertices(content)
    names = names_of(content, slots)
    node_data = attributes_of(content.nodes, slots, lend)

    sides = list_sides(edits)
    pairs = edges = links = None
    edge_data: list[Group] = []
    keys: tuple[Group, ...] = ()
    if ends or frozen.multigraph or not content.edges.bare():
        sources, targets, edges = list_links(edits, sides[0])
        if content.bundles is not None:
            links = edges
            sizes, edges, keys = list_edges(content.bundles, links)
            sources, targets, links = (
                a.repeat(sizes) for a in (sources, targets, links)
            )
        positions = np.empty(edits.size, np.uint32)
        positions[vertices] = np.arange(len(vertices), dtype=np.uint32)
        pairs = positions[sources], positions[targets]
        del sources, targets
        release(edits.links)
    sides = [renumber(sides.pop(0), vertices) for _ in range(len(sides))]
    if edges is not None:
        edge_data = attributes_of(content.edges, edges, lend)
    rotations = None
    if content.turns is not None:
        rotations = renumber(list_rotations(content), vertices)
        if not same_members(rotations, sides[0]):
            raise DamagedError(
                "the compressed graph is damaged: a rotation is not its row"
            )
    draft = Draft(
        names, sides, node_data, pairs, edge_data, frozen.multigraph, keys, rotations
    )
    return draft, Origins(slots, edges, links)


def names_of(content: Content, slots: NDArray[np.uint32]) -> Values:
    names = Values(*content.frozen.names.unpack())
    if content.added_names:
        names = joined([names, from_list(content.added_names)])
    if len(slots) < content.edits.size and names.kind is object:
        return from_list(names.take(slots).tolist())  # the odd ones out may be gone
    return names.take(slots)


def attributes_of(
    records: Records, items: NDArray[np.uint32], lend: bool
) -> list[Group]:
    groups = records.groups(lend)
    if not groups:
        return groups
    return moved(
        groups, _index(records.count, items, np.arange(len(items), dtype=np.uint32))
    )


def _index(count: int, old: NDArray[np.uint32], new: NDArray[np.integer]) -> Items:
    index: Items = np.full(count, -1, item_type(count))
    index[old] = new
    return index


class Rebuilt(NamedTuple):
    """New content, and the new number, or -1, of each old slot, edge and link."""

    content: Content
    slots: Items
    edges: Items | None
    links: Items | None


def rebuild(old: Content, optimize: str, keep_edges: bool) -> Rebuilt:
    """Compress a graph anew, with the same names and order. `old` is not changed."""
    draft, origins = draft_of(old, lend=True)
    edges = links = None
    if not keep_edges:
        sides = _no_edges(len(origins.slots), old.edits.directed)
        draft = draft._replace(
            sides=sides,
            ends=None,
            edge_data=[],
            edge_keys=(),
            rotations=draft.rotations and sides[0],
        )
        edges, links = np.full(old.edges.count, -1), np.full(old.edits.next_link, -1)
    compressed = freeze(draft, Options(optimize=optimize, copy=False))
    del draft
    if origins.edges is not None and compressed.edges is not None:
        edges = _index(old.edges.count, origins.edges, compressed.edges)
        if origins.links is not None:
            numbers, parallel = compressed.edges, compressed.frozen.parallel
            if parallel is not None:
                repeats = parallel.unpack() + np.arange(1, len(parallel) + 1)
                numbers = numbers - np.searchsorted(repeats, numbers, "right")
            links = _index(old.edits.next_link, origins.links, numbers)
    slots = _index(old.edits.size, origins.slots, compressed.ids)
    return Rebuilt(content_of(compressed), slots, edges, links)
