"""Schnyder woods and drawings."""

import re
from itertools import pairwise

import networkx as nx
import pytest

import nx_succinct as nxs
from tests.graphs import apollonian, triangulation


def closed(count, seed):
    """A Delaunay triangulation with one more node, joined to its boundary."""
    triangles = triangulation(count, seed)[1].tolist()
    inner = {edge for t in triangles for edge in pairwise([*t, t[0]])}
    return triangles + [[v, u, count] for u, v in inner if (v, u) not in inner]


TRIANGULATIONS = [
    [(0, 1, 2)],
    apollonian(4),
    apollonian(2000),
    *(closed(8 + s**3, s) for s in range(9)),
]


def assert_wood(E, wood):
    outer, trees = wood.outer_face, wood.trees
    assert E.traverse_face(*outer[:2]) == list(outer)
    children = [{v: [] for v in E} for _ in range(3)]
    for v in E:
        ccw = list(E.neighbors_cw_order(v))[::-1]
        start = ccw.index(
            trees[0][v] if v not in outer else outer[0] if v != outer[0] else outer[1]
        )
        ccw, word = ccw[start:] + ccw[:start], ""
        for w in ccw:
            for i in range(3):
                word += "ABC"[i] * (trees[i].get(v) == w) + "abc"[i] * (
                    trees[i].get(w) == v
                )
                children[i][v] += [w] * (trees[i].get(w) == v)
        assert v in outer or (re.fullmatch("Ac*Ba*Cb*", word) and len(word) == len(ccw))
    preorder, stack = [], children[0][outer[0]][::-1]
    while stack:
        preorder.append(stack.pop())
        stack += children[0][preorder[-1]][::-1]
    assert list(wood.orders[0]) == [outer[0], outer[1], *preorder, outer[2]]
    for i, (order, ranks) in enumerate(zip(wood.orders, wood.ranks, strict=True)):
        assert (len(trees[i]), set(order)) == (len(E) - 3, set(E) - set(outer[:i]))
        assert dict(ranks) == {v: j for j, v in enumerate(order)}
        for row in children[i].values() if i else ():
            numbers = [ranks[w] for w in row][:: 1 if i == 1 else -1]
            assert all(b == a + 1 for a, b in pairwise(numbers))


@pytest.mark.parametrize("faces", TRIANGULATIONS, ids=len)
def test_wood_and_layout(faces):
    E = nxs.from_faces(faces)
    wood = nxs.schnyder_wood(E)
    assert_wood(E, wood)
    pos = nxs.schnyder_layout(E)
    assert all(0 <= c <= len(E) - 2 for point in pos.values() for c in point)
    # A drawing has no crossing if every inner face keeps its orientation.
    areas = []
    for face in E.faces():
        (ax, ay), (bx, by), (cx, cy) = map(pos.get, face)
        areas.append((bx - ax) * (cy - ay) - (by - ay) * (cx - ax))
    assert areas[0] > 0 > max(areas[1:])


def test_edits_and_files(tmp_path):
    E = nxs.from_faces(apollonian(300))
    wood = nxs.schnyder_wood(E, (0, 2, 1))
    assert wood.outer_face == (0, 1, 2)
    E.remove_node(299)
    assert_wood(E, wood)
    nxs.save(E, tmp_path / "e.nxs")
    loaded = nxs.load(tmp_path / "e.nxs")
    assert nxs.space(loaded).indexes == nxs.space(E).indexes > 0
    assert_wood(loaded, nxs.schnyder_wood(loaded, (0, 2, 1)))


@pytest.mark.parametrize(
    ("faces", "outer", "message"),
    [
        ([[0, 1, 2], [0, 2, 3]], None, r"face \[0, 1, 2, 3\] has 4 sides"),
        ([[0, 1, 2], [3, 4, 5]], None, "connected"),
        (
            [
                [i, (i + a) % 7, (i + b) % 7]
                for i in range(7)
                for a, b in [(1, 3), (3, 2)]
            ],
            None,
            "genus 1",
        ),
        (apollonian(9), (0, 1, 77), "not a face"),
    ],
)
def test_anything_else(faces, outer, message):
    with pytest.raises(nx.NetworkXError, match=message):
        nxs.schnyder_wood(nxs.from_faces(faces), outer)
