import concurrent.futures
import itertools
import math

import numpy as np
import pytest

import slinego
from optional import hnx, nx
from oracle import FIGURE_1, assert_same_graph, dual, keyed, members, networkx_linegraph, random_sets, star
from slinego._graphs import measures

CASES = [(seed, 1 + seed % 3, seed % 4 > 0) for seed in range(24)]


def close(expected):
    return pytest.approx(expected, rel=1e-9, abs=0)


def case(seed, s, edges):
    sets = random_sets(seed, edges=150 if seed % 2 else 20, nodes=150 // s**2)
    vertices = keyed(sets) if edges else dual(sets)
    return slinego.Hypergraph(sets), vertices, networkx_linegraph(vertices, s)


@pytest.mark.parametrize(("seed", "s", "edges"), CASES)
def test_against_networkx(forced, seed, s, edges):
    H, _, graph = case(seed, s, edges)
    components = list(nx.connected_components(graph))
    eccentricity = {v: e for c in components for v, e in nx.eccentricity(graph.subgraph(c)).items()}
    closeness, harmonic = nx.closeness_centrality(graph, wf_improved=False), nx.harmonic_centrality(graph)
    with forced(simd=["go", "avx2", "avx512"][seed // 8]):
        assert list(slinego.s_connected_components(H, s, edges, True, threads=3)) == components
        assert list(slinego.s_connected_components(H, s, edges)) == [c for c in components if len(c) > 1]
        assert slinego.s_betweenness_centrality(H, s, edges, threads=3) == close(nx.betweenness_centrality(graph))
        assert slinego.s_closeness_centrality(H, s, edges) == close(closeness)
        assert slinego.s_harmonic_centrality(H, s, edges) == close(harmonic)
        assert slinego.s_eccentricity(H, s, edges) == eccentricity
        assert slinego.s_diameter(H, s, edges) == max(eccentricity.values(), default=0)
    for v in list(graph)[:8]:
        assert slinego.s_closeness_centrality(H, s, edges, source=v) == close({v: closeness[v]})
        assert slinego.s_harmonic_centrality(H, s, edges, source=v) == close(harmonic[v])
        assert slinego.s_eccentricity(H, s, edges, source=v) == eccentricity[v]


@pytest.mark.parametrize(("seed", "s", "edges"), CASES)
def test_a_line_graph_measures_itself(seed, s, edges):
    L = slinego.s_linegraph(case(seed, s, edges)[0], s, edges)
    graph = L.to_networkx()
    for values, expected in (
        (L.components(), {v: k for k, component in enumerate(nx.connected_components(graph)) for v in component}),
        (L.betweenness(), nx.betweenness_centrality(graph)),
        (L.betweenness(False, samples=10**12), nx.betweenness_centrality(graph, normalized=False)),
        (L.closeness(), nx.closeness_centrality(graph, wf_improved=False)),
        (L.harmonic(), nx.harmonic_centrality(graph)),
        (L.clustering(), nx.clustering(graph)),
    ):
        assert dict(zip(L.labels, values.tolist(), strict=True)) == close(expected)


def test_sampled_betweenness(disgene):
    def estimate(**options):
        return slinego.s_betweenness_centrality(disgene, 8, **options)

    exact, sampled = estimate(), estimate(samples=256, seed=3, threads=1)
    assert sampled == estimate(samples=256, seed=3, threads=5) != estimate(samples=256, seed=4)
    assert estimate(samples=disgene.num_edges) == exact
    assert sum(sampled.values()) == pytest.approx(sum(exact.values()), rel=0.1)
    for options in ({"samples": 0}, {"samples": 1.5}, {"seed": -1}):
        with pytest.raises((TypeError, ValueError), match=next(iter(options))):
            estimate(**options)


def test_dense_graphs_are_measured_without_their_edges():
    H, budget = star(20_000), {"max_memory": "60MB"}
    assert set(slinego.s_harmonic_centrality(H, **budget).values()) == {19_999}
    assert slinego.s_diameter(H, **budget) == 1
    assert set(slinego.s_betweenness_centrality(H, **budget).values()) == {0}


def test_samples_are_the_way_out_when_betweenness_does_not_fit():
    H = slinego.Hypergraph(np.random.default_rng(0).random((120, 3000)) < 0.3)
    with pytest.raises(MemoryError, match="samples="):
        slinego.s_betweenness_centrality(H, 10, max_memory="20MB")
    estimate = slinego.s_betweenness_centrality(H, 10, samples=4, max_memory="20MB", threads=2)
    assert sum(estimate.values()) == pytest.approx(
        sum(slinego.s_betweenness_centrality(H, 10, samples=4).values()), 0.5
    )


def test_threads_search_one_hypergraph(disgene):
    labels = disgene.edge_labels[:300].tolist()
    queries = [(a, b, 1 + k % 3) for k, (a, b) in enumerate(itertools.pairwise(labels))]
    with concurrent.futures.ThreadPoolExecutor(8) as pool:
        found = list(pool.map(lambda query: slinego.s_path(disgene, *query), queries))
    assert found == [slinego.s_path(disgene, *query) for query in queries] and max(map(len, found)) > 2


@pytest.mark.parametrize(("seed", "s", "edges"), CASES)
def test_searches(seed, s, edges):
    H, sets, graph = case(seed, s, edges)
    for source in list(graph)[:4]:
        assert slinego.s_neighbors(H, source, s, edges) == [v for v in graph if v in graph[source]]
        distances = nx.shortest_path_length(graph, source)
        for target in graph:
            assert slinego.s_distance(H, source, target, s, edges) == distances.get(target, math.inf)
            path, shared = slinego.s_path(H, source, target, s, edges, shared=True)
            assert path == slinego.s_path(H, source, target, s, edges)
            assert len(path) == distances.get(target, -1) + 1
            assert not path or ((path[0], path[-1]) == (source, target) and nx.is_path(graph, path))
            assert shared == [set(sets[a]) & set(sets[b]) for a, b in itertools.pairwise(path)]


@pytest.mark.parametrize(("seed", "s", "edges"), CASES)
def test_every_s_at_once(seed, s, edges):
    H, sets, _ = case(seed, s, edges)
    profile = slinego.s_profile(H, s, edges)
    expected = []
    for level in itertools.count(s):
        graph = networkx_linegraph(sets, level)
        sizes = [len(c) for c in nx.connected_components(graph) if len(c) > 1]
        if not sizes:
            break
        expected.append([level, graph.number_of_edges(), sum(sizes), len(sizes), max(sizes)])
    assert profile.to_pandas().to_numpy().tolist() == expected
    graphs = slinego.s_linegraphs(H, [4, s, 2, 4, 10**20], edges)
    assert list(graphs) == list(dict.fromkeys([4, s, 2, 10**20]))
    for level, L in graphs.items():
        assert_same_graph(L, slinego.s_linegraph(H, level, edges))


@pytest.mark.parametrize(("seed", "s", "edges"), CASES[:8])
def test_against_hypernetx(seed, s, edges):
    H = hnx.Hypergraph({f"e{i}": row for i, row in enumerate(random_sets(seed, 14, 12, smallest=1))})
    for flags in itertools.product([True, False], repeat=2):
        for name, arguments in {
            "s_betweenness_centrality": flags,
            "s_closeness_centrality": flags[:1],
            "s_harmonic_centrality": (None, *flags),
        }.items():
            assert getattr(slinego, name)(H, s, edges, *arguments) == close(getattr(hnx, name)(H, s, edges, *arguments))
    assert slinego.toplexes(H) == H.toplexes()
    assert slinego.toplexes(H, True) == H.toplexes(True)


@pytest.mark.parametrize(("seed", "s", "edges"), CASES)
def test_toplexes(seed, s, edges):
    H, sets, _ = case(seed, s, edges)
    kept = {}
    for label, row in sorted(sets.items(), key=lambda item: -len(set(item[1]))):
        if not any(set(row) <= other for other in kept.values()):
            kept[label] = set(row)
    assert slinego.toplexes(H, edges=edges) == list(kept)
    smaller = slinego.toplexes(H, True, edges=edges)
    assert members(smaller if edges else smaller.dual()) == kept


def test_a_huge_hub_needs_no_edges():
    m = 1_000_000
    H = slinego.Hypergraph.from_csr(np.arange(m + 1), np.zeros(m, np.int32))
    assert [len(c) for c in slinego.s_connected_components(H, max_memory="100MB")] == [m]
    assert slinego.s_profile(H, max_memory="200MB").num_edges.tolist() == [m * (m - 1) // 2]
    assert (slinego.s_eccentricity(H, source=0), slinego.toplexes(H)) == (1, [0])


def test_sparse_positions_take_little_memory():
    far = 2**31 - 2
    H = slinego.Hypergraph.from_csr([0, 2, 4], [0, far, 0, far])
    assert slinego.s_path(H, 0, 1, shared=True) == ([0, 1], [{0, far}])
    assert [slinego.s_neighbors(H, node, edges=False) for node in (0, 5)] == [[far], []]
    assert [slinego.s_distance(H, 5, node, edges=False) for node in (5, 6, far)] == [0, math.inf, math.inf]
    assert list(slinego.s_connected_components(H, edges=False)) == [{0, far}]


def test_betweenness_repeats_exactly(disgene):
    first, *others = (slinego.s_betweenness_centrality(disgene, 8, threads=threads) for threads in (1, 2, 5))
    assert others == [first, first]


def test_normalisation_does_not_overflow():
    m = 100_000
    values = slinego.s_betweenness_centrality([[1], [1, 2], [2]] + [[]] * (m - 3))
    assert values[1] == close(2 / ((m - 1) * (m - 2)))


@pytest.mark.parametrize("data", [[], [[]], [[1], [2]]])
def test_no_edges(data):
    zeros = dict.fromkeys(range(len(data)), 0)
    for measure in ("betweenness_centrality", "closeness_centrality", "harmonic_centrality", "eccentricity"):
        assert getattr(slinego, f"s_{measure}")(data) == zeros
    assert (slinego.s_diameter(data), len(slinego.s_profile(data)), slinego.s_linegraphs(data, [])) == (0, 0, {})
    with pytest.raises(ValueError, match="no edge"):
        slinego.algebraic_connectivity(data)


@pytest.mark.parametrize("label", ["E", 0, ["A"]])
def test_unknown_labels(label):
    for ask in (
        slinego.s_neighbors,
        slinego.s_closeness_centrality,
        slinego.s_harmonic_centrality,
        slinego.s_eccentricity,
    ):
        with pytest.raises(KeyError, match="source"):
            ask(FIGURE_1, source=label)
    with pytest.raises(KeyError, match="target"):
        slinego.s_distance(FIGURE_1, "A", label)


def test_algebraic_connectivity_of_disgene(disgene):
    assert [round(slinego.algebraic_connectivity(disgene, s), 4) for s in (1, 7, 11)] == [0.4676, 0.0416, 0.2923]


@pytest.mark.parametrize("seed", range(8))
def test_algebraic_connectivity_equals_the_dense_spectrum(monkeypatch, seed):
    monkeypatch.setattr(measures, "_PIECE_EDGES", 257)
    sets = random_sets(seed, edges=1000 if seed % 2 else 40, nodes=1500 if seed % 2 else 30, largest=4)
    graph = networkx_linegraph([*sets, [0], [0]], 1)
    laplacian = nx.normalized_laplacian_matrix(graph.subgraph(max(nx.connected_components(graph), key=len)))
    assert slinego.algebraic_connectivity([*sets, [0], [0]]) == close(np.linalg.eigvalsh(laplacian.toarray())[1])


@pytest.mark.parametrize("n", [2, 500, 20_000])
def test_algebraic_connectivity_of_a_path(n):
    assert slinego.algebraic_connectivity([[i, i + 1] for i in range(n)]) == close(
        2 * math.sin(math.pi / (2 * n - 2)) ** 2
    )


def test_algebraic_connectivity_of_a_clique_and_a_star():
    assert slinego.algebraic_connectivity([[0]] * 600) == close(600 / 599)
    assert slinego.algebraic_connectivity([range(900), *([i] for i in range(900))]) == close(1)


@pytest.mark.parametrize("edges", [True, False])
@pytest.mark.parametrize("seed", range(12))
def test_paths_between_nodes(seed, edges):
    data, s = {f"e{k}": row for k, row in enumerate([*random_sets(seed, nodes=40), [0]])}, 1 + seed % 2
    H, sets = slinego.Hypergraph(data), data if edges else dual(data)
    steps, holders = dict(nx.shortest_path_length(networkx_linegraph(sets, s))), dual(sets)
    for a, b in itertools.product(list(holders)[:6], repeat=2):
        wanted = min(steps[x].get(y, math.inf) for x in holders[a] for y in holders[b])
        path, shared = slinego.s_path(H, a, b, s, edges, shared=True, ends="nodes")
        assert slinego.s_distance(H, a, b, s, edges, ends="nodes") == wanted == (len(path) - 1 if path else math.inf)
        assert not path or (a in sets[path[0]] and b in sets[path[-1]] and all(len(nodes) >= s for nodes in shared))


def test_ends_that_are_isolated_or_on_the_other_side():
    H = slinego.Hypergraph.from_csr([0, 2, 4], [5, 9, 9, 10**9], edge_labels=["A", "B"])
    assert [slinego.s_path(H, 5, end, ends="nodes") for end in (5, 6, 10**9)] == [["A"], [], ["A", "B"]]
    with pytest.raises(KeyError, match="ends='nodes'"):
        slinego.s_path(H, 5, 9)
    with pytest.raises(KeyError, match="leave ends='nodes' out"):
        slinego.s_path(H, "A", "B", ends="nodes")
