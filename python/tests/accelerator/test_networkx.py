import functools
import pickle
import random
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import pytest
from networkx import bipartite

import slinego
from _slinego_networkx import MEASURES, PROJECTIONS
from oracle import run_python
from slinego._accelerator.networkx import backend

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture(autouse=True)
def _switched_off_afterwards():
    yield
    slinego.restore()


def random_graph(seed):
    """Shuffled and mixed labels, self-loops, and often several components."""
    rng = random.Random(seed)
    n = rng.choice([0, 1, 2, 3, 8, 40, 70])
    graph = nx.gnm_random_graph(n, rng.randint(0, 4 * n), seed) if seed % 3 else nx.path_graph(n)
    graph.add_edges_from((v, v) for v in list(graph) if rng.random() < 0.1)
    labels = rng.sample([*range(n), *map(str, range(n)), *((v, v) for v in range(n))], n)
    shuffled = nx.Graph(name="g")
    shuffled.add_nodes_from((labels[v], {"v": v}) for v in rng.sample(range(n), n))
    shuffled.add_edges_from((labels[a], labels[b], {"weight": 7}) for a, b in graph.edges)
    return shuffled.subgraph(labels[1:]) if seed % 5 == 0 else shuffled


def seen(value):
    if isinstance(value, nx.Graph):
        return type(value), seen(value.graph), seen(value._node), seen(value._adj)
    if isinstance(value, dict):
        return [(key, seen(item)) for key, item in value.items()]
    return type(value), pytest.approx(value, rel=1e-10, nan_ok=True) if type(value) is float else value


def assert_same(function, *args, **kwargs):
    def outcome(backend):
        try:
            return seen(function(*args, **kwargs, backend=backend))
        except (nx.NetworkXException, ValueError, KeyError) as error:
            return type(error), str(error)

    assert outcome("slinego") == outcome("networkx"), (function.__name__, kwargs)


@pytest.mark.parametrize("seed", range(60))
def test_measures(seed):
    graph = random_graph(seed)
    some = [*list(graph)[::-3], "absent"]
    for flag in (True, False):
        assert_same(nx.betweenness_centrality, graph, normalized=flag)
        assert_same(nx.betweenness_centrality, graph, len(graph), flag, endpoints=True)
        for k in (1, 2, len(graph) // 2 + 1, len(graph) + 1):
            assert_same(nx.betweenness_centrality, graph, k, flag, endpoints=seed % 2, seed=seed)
        assert_same(nx.closeness_centrality, graph, wf_improved=flag)
        assert_same(nx.diameter, graph, usebounds=flag)
    for nodes in (None, some, some[0], []):
        for function in (nx.harmonic_centrality, nx.eccentricity, nx.clustering, nx.triangles):
            assert_same(function, graph, nodes)
    assert_same(nx.closeness_centrality, graph, some[0])
    assert_same(nx.transitivity, graph)
    assert_same(nx.global_efficiency, graph)
    for method in (None, "floyd-warshall", "guess"):
        assert_same(nx.average_shortest_path_length, graph, method=method)


@pytest.mark.parametrize("seed", range(60))
def test_projections(seed):
    graph = bipartite.gnmk_random_graph(50, 30, 5 * seed, seed) if seed % 2 else random_graph(seed)
    for nodes in (list(graph)[:50], set(list(graph)[50:]), list(graph)[:7] * 2, dict.fromkeys(["absent"])):
        assert_same(bipartite.projected_graph, graph, nodes)
        assert_same(bipartite.collaboration_weighted_projected_graph, graph, nodes)
        for flag in (True, False):
            assert_same(bipartite.weighted_projected_graph, graph, nodes, flag)
            assert_same(bipartite.overlap_weighted_projected_graph, graph, nodes, jaccard=flag)


@pytest.mark.parametrize("s", [2, 3, 10**30])
def test_the_threshold(s):
    graph = nx.davis_southern_women_graph()
    women = graph.graph["top"]
    expected = bipartite.weighted_projected_graph(graph, women)
    expected.remove_edges_from([(a, b) for a, b, weight in expected.edges(data="weight") if weight < s])
    assert nx.utils.graphs_equal(bipartite.weighted_projected_graph(graph, women, s=s, backend="slinego"), expected)
    with slinego.accelerate():
        for project in (bipartite.projected_graph, bipartite.overlap_weighted_projected_graph):
            assert nx.utils.edges_equal(project(graph, women, s=s).edges, expected.edges)
        with pytest.raises(ValueError, match="s must"):
            bipartite.projected_graph(graph, women, s=0)


def test_what_is_declined_says_why():
    class Complement(nx.Graph):
        def neighbors(self, n):
            return iter(set(self) - set(self._adj[n]))

    ring = nx.cycle_graph(200)
    with slinego.accelerate(strict=True):
        nx.betweenness_centrality(ring)
        nx.betweenness_centrality(ring, k=3)
        nx.clustering(ring, weight="weight")
        nx.clustering(ring, 0)
        nx.clustering(nx.DiGraph(ring))
        nx.triangles(nx.MultiGraph(ring))
        nx.triangles(Complement(ring))
        nx.triangles(nx.path_graph(3))
        bipartite.projected_graph(ring, iter(range(0, 200, 2)))
    assert [row.reason for row in slinego.report()] == [
        *(None, "the graph is too small to gain", "edge weights are asked for", "few nodes are asked for"),
        *("the graph is directed", "multigraphs are not covered", "Complement overrides neighbors"),
        *("the graph is too small to gain", "nodes is not a collection"),
    ]
    with pytest.raises(NotImplementedError):
        nx.clustering(ring, weight="weight", backend="slinego")


def test_every_function_runs_natively_on_this_networkx():
    ring = nx.cycle_graph(200)
    with slinego.accelerate():
        for name in MEASURES:
            getattr(nx, name)(ring)
        for name in PROJECTIONS:
            getattr(bipartite, name)(ring, range(0, 200, 2))
    assert [(row.call, row.reason) for row in slinego.report()] == [(name, None) for name in MEASURES + PROJECTIONS]


def test_parameters_of_a_later_networkx(monkeypatch):
    def later(G, mode="all", nodes=None, *, chunk=1, backend=None, **backend_kwargs): ...

    monkeypatch.setattr(nx.algorithms, "triangles", later)
    monkeypatch.setattr(backend, "is_original", lambda *_: True)
    monkeypatch.setattr(backend, "_signature", backend._signature.__wrapped__)
    graph = nx.complete_graph(4)
    for args, kwargs in [((graph, "all", [0]), {"chunk": 1}), ((), {"G": graph, "nodes": [0]})]:
        assert backend.can_run("triangles", args, kwargs) is True
        assert backend.triangles(*args, **kwargs) == {0: 3}
    for name, value in [("mode", "in"), ("chunk", True), ("misspelt", None)]:
        assert backend.can_run("triangles", (graph,), {name: value}) == f"{name} is given"


@pytest.mark.parametrize("generator", [random.Random, np.random.RandomState, np.random.default_rng])
def test_sampling_leaves_the_generator_as_networkx_does(generator):
    graph, ours, theirs = nx.gnm_random_graph(60, 90, 0), generator(1), generator(1)
    for k in (20, 60, 30):
        expected = nx.betweenness_centrality(graph, k, seed=theirs)
        with slinego.accelerate():
            assert seen(nx.betweenness_centrality(graph, k, seed=ours)) == seen(expected)
        assert [row.native for row in slinego.report()] == [True]


def test_a_replaced_function_does_not_lend_its_defaults(monkeypatch):
    ring, usual = nx.cycle_graph(50), nx.betweenness_centrality
    expected = usual(ring)
    monkeypatch.setattr(nx, "betweenness_centrality", functools.partial(usual, normalized=False))
    with slinego.accelerate():
        assert usual(ring) == pytest.approx(expected)


def test_threads_share_a_graph():
    ring, usual = nx.cycle_graph(8), sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        with ThreadPoolExecutor(8) as pool:
            assert set(pool.map(lambda _: nx.diameter(ring, backend="slinego"), range(2000))) == {4}
    finally:
        sys.setswitchinterval(usual)
    assert ring.__networkx_cache__ == {}


def test_nothing_is_cached():
    ring = nx.cycle_graph(200)
    with slinego.accelerate():
        assert [nx.diameter(ring), nx.diameter(ring)] == [100, 100]
        del ring._adj[0][1], ring._adj[1][0]
        assert nx.diameter(ring) == 199
        assert nx.triangles(ring, 0) == 0
    assert [tuple(row)[:3] for row in slinego.report()] == [("diameter", 3, True), ("triangles", 1, False)]
    assert b"slinego" not in pickle.dumps(ring) and ring.__networkx_cache__ == {}


def test_the_users_configuration_comes_back():
    printed = run_python("""
        import slinego
        with slinego.accelerate():
            import networkx as nx
            print(nx.config.backend_priority.algos)
        print(nx.config.backend_priority.algos)
        nx.config.backend_priority.generators = ["networkx"]
        with slinego.accelerate():
            print(nx.config.backend_priority.generators)
            nx.config.backend_priority = ["networkx", "slinego"]
        print(nx.config.backend_priority.algos, nx.config.backend_priority.generators)
    """)
    assert printed.splitlines() == [
        "['slinego']",
        "[]",
        "['slinego', 'networkx']",
        "['networkx', 'slinego'] ['networkx']",
    ]


def test_other_functions_are_left_alone():
    def script():
        graph = nx.path_graph(300)
        nx.set_node_attributes(graph, 1, "mark")
        nx.relabel_nodes(graph, {0: "first"}, copy=False)
        return type(graph), nx.shortest_path(graph, "first", 5), list(nx.complement(graph).edges), nx.pagerank(graph)

    with warnings.catch_warnings(), slinego.accelerate():
        warnings.simplefilter("error")
        switched = script()
    assert switched == script() and not list(slinego.report())


def test_importing_networkx_loads_nothing_heavy():
    printed = run_python("""
        import networkx as nx
        nx.diameter(nx.path_graph(50))
        print("slinego" in nx.diameter.backends, {"slinego", "numpy", "pyarrow"} & set(sys.modules))
    """)
    assert printed == "True set()\n"
