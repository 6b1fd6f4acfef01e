"""Embeddings, beside networkx.PlanarEmbedding."""

import pickle
import random
import tempfile
from itertools import pairwise

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.stateful import initialize, invariant, rule

import nx_succinct as nxs
from tests.graphs import SHAPE_ONLY, awkward, graphs, mesh_edges, triangulation
from tests.oracle import OnAnyPool, assert_agree, assert_same, exact, outcome


def faces(E):
    done = set()
    edges = ((v, w) for v in E for w in E.neighbors_cw_order(v))
    return [E.traverse_face(*edge, done) for edge in edges if edge not in done]


def look(E):
    """All that shows, short of the order of "cw" and "ccw" within a dict."""
    rows = [
        [(v, list(row.items())) for v, row in side.items()]
        for side in (E._succ, E._pred)
    ]
    counts = len(E), E.number_of_edges(), list(E.degree), E.is_directed()
    return rows, counts, list(E.edges(data="cw")), exact(E.get_data())


def rotation_system(G, seed=0):
    """A random embedding, mostly not a planar one."""
    rng, E = random.Random(seed), nx.PlanarEmbedding()
    E.add_nodes_from(G)
    E.set_data(
        {v: rng.sample([w for w in G[v] if w != v], len(G[v]) - (v in G[v])) for v in G}
    )
    return E


@given(graphs([nx.Graph], attributes=False), st.integers(0, 9))
def test_whole_api(G, seed):
    P = nx.check_planarity(G)[1] if seed < 4 else None
    P = P or rotation_system(G, seed)
    E = nxs.from_networkx(P)
    assert isinstance(E, nx.PlanarEmbedding)
    for ours, theirs in [
        (E, P),
        (E.copy(), P.copy()),
        (nxs.to_networkx(E), P),
        (pickle.loads(pickle.dumps(E)), P),
        (nxs.SuccinctPlanarEmbedding(P), P),
        (E.subgraph(list(P)[1:]).copy().adj, P.subgraph(list(P)[1:]).copy().adj),
    ]:
        assert (
            look(ours) == look(theirs) if isinstance(ours, nx.Graph) else ours == theirs
        )
    assert list(E.faces()) == faces(E) == faces(P)
    assert_agree(lambda E: E.check_structure(), E, P)
    assert_same(E.to_undirected(), P.to_undirected())
    for v in [*P, "missing"]:
        for w in list(P)[:4]:
            assert_agree(lambda E, v, w: E.next_face_half_edge(v, w), E, P, v, w)
            assert_agree(lambda E, v, w: E.traverse_face(v, w), E, P, v, w)
        assert_agree(lambda E, v: E.neighbors_cw_order(v), E, P, v)


def assert_ranks(E, x):
    ccw = list(E.neighbors_cw_order(x))[::-1]
    for start in range(0, len(ccw), 1 + len(ccw) // 3):
        around = ccw[start:] + ccw[:start]
        ranks = range(1, len(ccw) + 1)
        assert [E.select_neighbor_ccw(x, around[0], r) for r in ranks] == around
        assert [E.rank_neighbor_ccw(x, around[0], z) for z in around] == list(ranks)


@pytest.mark.parametrize("optimize", ["balanced", "space"])
def test_many_pieces_and_hubs(tmp_path, optimize):
    P = rotation_system(awkward(nx.Graph))
    nxs.save(nxs.from_networkx(P, optimize=optimize), tmp_path / "e.nxs")
    E = nxs.load(tmp_path / "e.nxs")
    for _ in range(2):
        assert look(E) == look(P)
        assert list(E.faces()) == faces(P)
        for x in (3, 4, 10, 760):
            assert_ranks(E, x)
        doomed, new = [v for v in P[3] if v not in (4, 10, 760)][-3:], str(len(P))
        for graph in (E, P):
            graph.remove_nodes_from(doomed)
            graph.connect_components(4, new)


def test_rank_and_select_errors():
    E = nxs.from_faces([[0, 1, 2], [0, 2, 3]])
    for call, message in [
        (lambda: E.select_neighbor_ccw(9, 0, 1), "node 9 is not in"),
        (lambda: E.rank_neighbor_ccw(1, 0, 3), "3 is not a neighbor of 1"),
        (lambda: E.select_neighbor_ccw(0, 1, 0), "has 3 neighbors"),
        (lambda: E.select_neighbor_ccw(0, 1, 4), "has 3 neighbors"),
    ]:
        with pytest.raises(nx.NetworkXError, match=message):
            call()


def test_half_edges_have_attributes_of_their_own():
    E = nxs.from_faces(triangulation(1500)[1])
    before = E.get_data()
    nx.set_edge_attributes(E, {(u, v): u for u, v in E.edges}, "w")
    E.compact()
    assert all(data["w"] == u for u, _, data in E.edges(data=True))
    assert nxs.space(E).attributes < 3 * E.size()
    v = next(iter(E[0]))
    for write in (
        lambda d: d.update(cw=-1),
        lambda d: d.pop("ccw"),
        lambda d: d.clear(),
    ):
        with pytest.raises(nxs.ExpansionWarning, match="half-edge"):
            write(E[0][v])
    assert E.get_data() == before


picks = st.integers(0, 7)


class HalfEdges(OnAnyPool):
    @initialize(seed=picks)
    def start(self, seed):
        self.P = rotation_system(nx.gnm_random_graph(6, seed, seed=seed))
        self.E, self.held = nxs.from_networkx(self.P), []

    def both(self, call):
        assert outcome(call, self.E) == outcome(call, self.P)

    @rule(u=picks, v=picks, cw=st.none() | picks, ccw=st.none() | picks)
    def add_edge(self, u, v, cw, ccw):
        if u != v and not self.P.has_edge(u, v):
            self.both(lambda E: E.add_half_edge(u, v, cw=cw, ccw=ccw))
            if self.P.has_edge(u, v):
                self.compact() if cw else self.same()
                self.both(lambda E: E.add_half_edge_first(v, u))

    @rule(u=picks, v=picks)
    def connect(self, u, v):
        if u != v and not self.P.has_edge(u, v):
            self.both(lambda E: E.connect_components(u, v))

    @rule(u=picks, v=picks)
    def remove_edge(self, u, v):
        self.both(lambda E: E.remove_edge(u, v))

    @rule(v=picks)
    def remove_node(self, v):
        self.both(lambda E: E.remove_node(v))

    @rule(u=picks, v=picks, write=st.booleans())
    def hold(self, u, v, write):
        if self.P.has_edge(u, v):
            self.held.append((self.E[u][v], self.P[u][v]))
            for record in self.held[-1] if write else ():
                record["w"] = u

    @rule()
    def compact(self):
        self.E.compact()

    @rule()
    def copy(self):
        self.E, self.P = self.E.copy(), self.P.copy()

    @rule()
    def save_and_load(self):
        with tempfile.TemporaryDirectory() as folder:
            nxs.save(self.E, f"{folder}/e.nxs")
            self.E, self.held = nxs.load(f"{folder}/e.nxs"), []

    @invariant()
    def same(self):
        assert look(self.E) == look(self.P)
        assert all(ours == theirs for ours, theirs in self.held)
        self.both(lambda E: E.check_structure())
        for x in self.E:
            assert_ranks(self.E, x)


TestHalfEdges = HalfEdges.TestCase
TestHalfEdges.settings = settings(stateful_step_count=20)


def cycles(polygons):
    return sorted(min(tuple(f[j:] + f[:j]) for j in range(len(f))) for f in polygons)


def test_faces_and_positions_agree():
    points, triangles = triangulation(3000)
    E = nxs.from_faces(triangles)
    E.check_structure()
    inner = [face[::-1] for face in E.faces() if len(face) == 3]
    assert cycles(inner) == cycles(triangles.tolist())
    G = nx.Graph()
    G.add_nodes_from(range(3000), seen=True)
    G.add_edges_from(mesh_edges(3000).tolist(), w=2)
    drawn = nxs.from_positions(G, points)
    assert drawn.get_data() == E.get_data()
    assert nx.utils.graphs_equal(drawn.to_undirected(), G)


def test_ragged_faces_and_components():
    E = nxs.from_faces(["abcd", "pqr", "bax"])
    assert (list(E), nxs.genus(E), len(list(E.faces()))) == (list("abcdpqrx"), 0, 5)
    assert list(nxs.from_faces([[5, 1, 3]], num_nodes=7)) == list(range(7))
    assert len(nxs.from_faces([])) == 0


@pytest.mark.parametrize(
    ("polygons", "message"),
    [
        ([[0, 1, 2], [0, 1, 3]], r"mixed orientation.*edge \(0, 1\)"),
        ([[0, 1, 2], [1, 0, 3], [0, 1, 4]], r"not a manifold at edge \(0, 1\)"),
        ([[0, 1, 2], [0, 3, 4]], "not a manifold at vertex 0"),
        ([[0, 1, 2], [0, 2, 1], [0, 3, 4], [0, 4, 3]], "not a manifold at vertex 0"),
        ([[0, 1, 2], [3, 3, 4]], "face 1 has the vertex 3 twice"),
        ([[0, 1]], "face 0 has fewer than 3"),
    ],
)
def test_bad_meshes(polygons, message):
    with pytest.raises(nxs.MeshError, match=message):
        nxs.from_faces(polygons)


def test_bad_drawings():
    G = nx.star_graph(2)
    with pytest.raises(nxs.MeshError, match="on top of each other"):
        nxs.from_positions(G, [(0, 0), (1, 1), (2, 2)])
    with pytest.raises(nxs.MeshError, match="same point"):
        nxs.from_positions(G, [(0, 0), (0, 0), (2, 2)])
    with pytest.raises(ValueError, match="node 2 has no position"):
        nxs.from_positions(G, {0: (0, 0), 1: (1, 1)})


@pytest.mark.parametrize(
    "change", [{1: (3, 3)}, {1: (2, 2), 2: (1, 1), 3: (4, 4), 4: (3, 3)}]
)
def test_inconsistent_rotations(change):
    P = rotation_system(nx.star_graph(4))
    for w, (cw, ccw) in change.items():
        P[0][w].update(cw=cw, ccw=ccw)
    with pytest.raises(nx.NetworkXError, match="rotation at node 0 is inconsistent"):
        nxs.from_networkx(P)


@given(graphs([nx.Graph], attributes=False))
def test_dual_and_genus(G):
    P = rotation_system(G)
    listed = faces(P)
    side = {e: i for i, face in enumerate(listed) for e in pairwise([*face, face[0]])}
    D = nxs.dual(P, primal_attribute="edge")
    assert (list(D), 2 * D.size()) == (list(range(len(listed))), P.size())
    assert len({frozenset(edge) for *_, edge in D.edges(data="edge")}) == D.size()
    for f, g, (u, v) in D.edges(data="edge"):
        assert {f, g} == {side[u, v], side[v, u]}
    parts = [part for part in nx.connected_components(P) if len(part) > 1]
    euler = sum(map(len, parts)) - P.size() // 2 + len(listed)
    assert nxs.genus(P) == len(parts) - euler // 2


def test_genus_needs_both_halves():
    E = nxs.SuccinctPlanarEmbedding()
    E.add_half_edge(0, 1)
    with pytest.raises(nx.NetworkXError, match=r"\(0, 1\) has no opposite"):
        nxs.genus(E)


def test_drawing():
    P = nx.check_planarity(nx.grid_2d_graph(4, 5))[1]
    E = nxs.from_networkx(P)
    assert_agree(nx.combinatorial_embedding_to_pos, E, P)
    assert_agree(nx.planar_layout, E, P)
    assert len(nx.planar_layout(E.to_undirected())) == 20


@pytest.mark.parametrize(("optimize", "most"), [("balanced", 5.3), ("space", 3.0)])
def test_bits_per_edge(optimize, most):
    E = nxs.from_faces(triangulation(200_000)[1], optimize=optimize, **SHAPE_ONLY)
    assert nxs.space(E).edges == len(mesh_edges(200_000))
    assert nxs.space(E).bits_per_edge <= most
