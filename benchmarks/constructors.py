"""NetworkX's generators and readers under `enable`, as a ratio to their own time.

    python benchmarks/constructors.py [NAME ...]

Each makes some 50,000 to 200,000 edges, unless NetworkX would take many seconds for that.
"""

import gc
import random
from functools import cache, partial
from statistics import geometric_mean, median

import networkx as nx
import numpy as np
from measure import heading, row, timed
from networkx.algorithms import bipartite
from workloads import scratch, wanted

import nx_succinct as nxs

N = 50_000
DEGREES = [2, 3, 4, 3] * (N // 4)
SEED = {"seed": 1}

GENERATORS = [
    partial(nx.empty_graph, N),
    partial(nx.path_graph, N),
    partial(nx.cycle_graph, N),
    partial(nx.star_graph, N),
    partial(nx.wheel_graph, N),
    partial(nx.ladder_graph, N),
    partial(nx.circular_ladder_graph, N),
    partial(nx.circulant_graph, N, [1, 7]),
    partial(nx.complete_graph, 500),
    partial(nx.complete_bipartite_graph, 300, 400),
    partial(nx.complete_multipartite_graph, 200, 200, 200),
    partial(nx.turan_graph, 500, 4),
    partial(nx.barbell_graph, 300, 1000),
    partial(nx.lollipop_graph, 400, 1000),
    partial(nx.tadpole_graph, N, N),
    partial(nx.balanced_tree, 3, 10),
    partial(nx.full_rary_tree, 3, N),
    partial(nx.binomial_tree, 16),
    partial(nx.kneser_graph, 14, 4),
    partial(nx.dorogovtsev_goltsev_mendes_graph, 10),
    partial(nx.grid_2d_graph, 200, 200),
    partial(nx.grid_graph, [30, 30, 30]),
    partial(nx.hypercube_graph, 12),
    partial(nx.triangular_lattice_graph, 200, 200),
    partial(nx.hexagonal_lattice_graph, 150, 150),
    partial(nx.generalized_petersen_graph, N, 3),
    partial(nx.LCF_graph, N, [5, -5], N // 2),
    partial(nx.sudoku_graph, 6),
    partial(nx.mycielski_graph, 11),
    partial(nx.paley_graph, 401),
    partial(nx.chordal_cycle_graph, 20011),
    partial(nx.margulis_gabber_galil_graph, 130),
    partial(nx.hnm_harary_graph, N, 2 * N),
    partial(nx.hkn_harary_graph, 4, N),
    partial(nx.caveman_graph, 3000, 8),
    partial(nx.connected_caveman_graph, 3000, 8),
    partial(nx.ring_of_cliques, 3000, 8),
    partial(nx.windmill_graph, 300, 8),
    partial(nx.havel_hakimi_graph, DEGREES),
    partial(nx.directed_havel_hakimi_graph, DEGREES, DEGREES),
    partial(nx.degree_sequence_tree, [1, 1] + [2] * N),
    partial(nx.from_prufer_sequence, list(range(N))),
    partial(nx.visibility_graph, [j * j % 17 for j in range(300)]),
    partial(nx.interval_graph, [(j, j + 20) for j in range(2000)]),
    partial(nx.prefix_tree, [str(j * 7919) for j in range(20_000)]),
    partial(nx.graph_atlas_g),
    partial(nx.from_nested_tuple, (((),) * 100,) * 100),
    partial(bipartite.havel_hakimi_graph, DEGREES[:4000], DEGREES[:4000]),
    *(
        partial(generator, *arguments, **SEED)
        for generator, *arguments in [
            (nx.fast_gnp_random_graph, N, 4 / N),
            (nx.gnp_random_graph, 1500, 0.1),
            (nx.gnm_random_graph, N, 2 * N),
            (nx.dense_gnm_random_graph, 600, 2 * N),
            (nx.watts_strogatz_graph, N, 4, 0.1),
            (nx.newman_watts_strogatz_graph, N, 4, 0.1),
            (nx.connected_watts_strogatz_graph, N, 6, 0.1),
            (nx.random_regular_graph, 4, N),
            (nx.barabasi_albert_graph, N, 2),
            (nx.dual_barabasi_albert_graph, N, 2, 3, 0.5),
            (nx.extended_barabasi_albert_graph, 1500, 2, 0.2, 0.2),
            (nx.powerlaw_cluster_graph, N, 2, 0.3),
            (nx.random_lobster_graph, N // 4, 0.6, 0.5),
            (nx.random_shell_graph, [(N // 2, N, 0.8)] * 2),
            (nx.random_labeled_tree, N),
            (nx.random_cograph, 9),
            (nx.relaxed_caveman_graph, 3000, 8, 0.1),
            (nx.planted_partition_graph, 50, 200, 0.08, 0.0002),
            (nx.gaussian_random_partition_graph, 5000, 100, 10, 0.3, 0.001),
            (nx.stochastic_block_model, [700, 700], [[0.1, 0.01], [0.01, 0.1]]),
            (nx.configuration_model, DEGREES),
            (nx.directed_configuration_model, DEGREES, DEGREES),
            (nx.expected_degree_graph, DEGREES),
            (nx.random_degree_sequence_graph, DEGREES[:400]),
            (nx.random_clustered_graph, [(2, 1)] * 30_000),
            (nx.gn_graph, 2000),
            (nx.gnr_graph, N, 0.3),
            (nx.gnc_graph, 10_000),
            (nx.scale_free_graph, 20_000),
            (nx.random_k_out_graph, 2000, 3, 1),
            (nx.duplication_divergence_graph, 20_000, 0.4),
            (nx.partial_duplication_graph, 10_000, 5, 0.4, 0.5),
            (nx.random_geometric_graph, 20_000, 0.012),
            (nx.soft_random_geometric_graph, 20_000, 0.012),
            (nx.thresholded_random_geometric_graph, 20_000, 0.012, 0.5),
            (nx.waxman_graph, 600),
            (nx.geographical_threshold_graph, 600, 100),
            (nx.navigable_small_world_graph, 25),
            (nx.random_internet_as_graph, 2000),
            (nx.uniform_random_intersection_graph, 3000, 3000, 0.002),
            (nx.k_random_intersection_graph, 3000, 3000, 5),
            (nx.generators.directed.random_uniform_k_out_graph, 2000, 10),
            (nx.LFR_benchmark_graph, 2500, 3, 1.5, 0.1, 5, None, 50, 20),
            (nx.joint_degree_graph, {3: {3: 30_000}}),
            (nx.maybe_regular_expander_graph, 20_000, 4),
            (nx.random_unlabeled_tree, 300),
            (nx.random_labeled_rooted_forest, 2000),
            (nx.random_kernel_graph, 2000, lambda u, w, z: 5 * (z - w)),
            (bipartite.preferential_attachment_graph, DEGREES[:1000], 0.3),
            (nx.tournament.random_tournament, 400),
            (bipartite.random_graph, N, N, 2 / N),
            (bipartite.gnmk_random_graph, N // 2, N // 2, N),
            (bipartite.configuration_model, DEGREES[:20_000], DEGREES[:20_000]),
        ]
    ),
]


@cache
def streets():
    G, rng = (
        nx.convert_node_labels_to_integers(nx.grid_2d_graph(160, 160)),
        random.Random(1),
    )
    for *_, data in G.edges(data=True):
        data.update(
            weight=round(rng.random() * 100, 2), kind=rng.choice(["road", "path"])
        )
    return nx.relabel_nodes(G, str)


def from_file(reader, writer, graph=streets):
    def prepare():
        writer(graph(), path := scratch(f"graph.{reader.__name__}"))
        return partial(reader, path)

    return reader.__name__, prepare


def from_data(reader, writer, graph=streets):
    return reader.__name__, lambda: partial(reader, writer(graph()))


def numbered(count=1500):
    return nx.gnm_random_graph(count, N, 1)


def lines(generate):
    return lambda G: list(generate(G))


CALLS = [
    *(
        (
            f"{call.func.__module__.split('.')[-1]}.{call.func.__name__}",
            lambda call=call: call,
        )
        for call in GENERATORS
    ),
    from_file(nx.read_edgelist, nx.write_edgelist),
    from_file(nx.read_weighted_edgelist, nx.write_weighted_edgelist),
    from_file(nx.read_adjlist, nx.write_adjlist),
    from_file(nx.read_multiline_adjlist, nx.write_multiline_adjlist),
    from_file(nx.read_graphml, nx.write_graphml),
    from_file(nx.read_gml, nx.write_gml),
    from_file(nx.read_gexf, nx.write_gexf),
    from_file(nx.read_pajek, nx.write_pajek),
    from_file(nx.read_graph6, nx.write_graph6, numbered),
    from_file(nx.read_sparse6, nx.write_sparse6, numbered),
    from_data(nx.parse_edgelist, lines(partial(nx.generate_edgelist, data=False))),
    from_data(nx.parse_adjlist, lines(nx.generate_adjlist)),
    from_data(nx.parse_graphml, lambda G: "\n".join(nx.generate_graphml(G))),
    from_data(nx.node_link_graph, nx.node_link_data),
    from_data(nx.adjacency_graph, nx.adjacency_data),
    from_data(
        nx.tree_graph,
        partial(nx.tree_data, root=0),
        partial(nx.full_rary_tree, 3, N, nx.DiGraph),
    ),
    from_data(nx.cytoscape_graph, nx.cytoscape_data),
    from_data(nx.from_dict_of_lists, nx.to_dict_of_lists),
    from_data(nx.from_dict_of_dicts, nx.to_dict_of_dicts),
    from_data(nx.from_edgelist, lambda G: list(G.edges(data=True))),
    from_data(nx.from_numpy_array, nx.to_numpy_array, numbered),
    from_data(nx.from_scipy_sparse_array, nx.to_scipy_sparse_array),
    from_data(nx.from_pandas_edgelist, nx.to_pandas_edgelist),
    from_data(nx.from_pandas_adjacency, nx.to_pandas_adjacency, numbered),
]


def seconds(call, enabled):
    (nxs.enable if enabled else nxs.disable)()
    gc.collect()
    try:
        return timed(call)[0]
    finally:
        nxs.disable()


if __name__ == "__main__":
    heading("Under enable", "Function", "NetworkX, s", "Ratio")
    ratios = []
    for name, prepare in CALLS:
        if wanted(name.rpartition(".")[2]):
            call = prepare()
            runs = np.array(
                [[seconds(call, False), seconds(call, True)] for _ in range(3)]
            )
            ratios.append(median(runs[:, 1] / runs[:, 0]))
            row(name, median(runs[:, 0]), ratios[-1])
    row("Geometric mean; the worst", geometric_mean(ratios), max(ratios))
