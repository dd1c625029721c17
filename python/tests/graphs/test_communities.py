"""Communities, PageRank, and the table of vertices."""

import random

import numpy as np
import pytest

import slinego
from optional import igraph, nx
from oracle import FIGURE_1, brute_force, random_sets

MEASURES = ("communities", "components", "pagerank", "betweenness", "closeness", "harmonic", "clustering")


@pytest.mark.parametrize("resolution", [0.5, 1, 3])
@pytest.mark.parametrize(("s", "weight"), [(8, "weight"), (3, "jaccard"), (20, None)])
def test_modularity_is_as_high_as_igraphs(disgene, s, weight, resolution):
    L = slinego.s_linegraph(disgene, s)
    graph = igraph.Graph(L.num_vertices, np.c_[L.src, L.dst])
    weights = weight and (L.weight if weight == "weight" else L.score(weight)).tolist()
    random.seed(0)
    theirs = graph.community_leiden("modularity", weights, resolution, n_iterations=2).membership
    ours = L.communities(resolution, weight=weight)
    assert graph.modularity(ours, weights, resolution) > graph.modularity(theirs, weights, resolution) - 0.005
    assert all(part.is_connected() for part in igraph.VertexClustering(graph, ours).subgraphs())
    assert (np.diff(np.bincount(ours)) <= 0).all()
    assert all((L.communities(resolution, weight=weight, threads=threads) == ours).all() for threads in (1, 7))


def test_the_seed_and_the_weights_decide():
    ring = slinego.s_linegraph([[k, (k + 1) % 60] for k in range(60)], similarity="dice")
    assert len({ring.communities(seed=seed).tobytes() for seed in range(5)}) > 1
    cut = (ring.dst % 20 > 0) & (ring.dst - ring.src == 1)
    for weights in (cut, cut * 1e-300, (cut * 1e308).tolist(), np.repeat(cut, 2).astype(np.int32)[::2]):
        assert ring.communities(0, weight=weights).tolist() == [k // 20 for k in range(60)]
    assert (ring.communities(weight="similarity") == ring.communities(weight=None)).all()


@pytest.mark.parametrize("data", [[], [[1]], [[1], [2]]])
@pytest.mark.parametrize("squeeze", [True, False])
def test_graphs_with_no_edge(data, squeeze):
    L = slinego.s_linegraph(data, squeeze=squeeze).filter([])
    assert L.communities(weight="fractional").tolist() == list(range(L.num_vertices))
    assert L.pagerank(weight="fractional").tolist() == [1 / L.num_vertices for _ in L.ids]
    assert L.vertices(*MEASURES).shape == (L.num_vertices, 11)


@pytest.mark.parametrize("seed", range(15))
def test_pagerank_is_networkxs(seed):
    L = slinego.s_linegraph(random_sets(seed), 1 + seed % 2, similarity="cosine", squeeze=seed % 3 == 0)
    for alpha, weight in ((0.85, None), (0.5, "weight"), (0.95, "similarity")):
        wanted = nx.pagerank(L.to_networkx(), alpha, weight=weight, tol=1e-15, max_iter=5000)
        assert L.pagerank(alpha, weight=weight).tolist() == pytest.approx(list(wanted.values()), abs=1e-11)


@pytest.mark.parametrize("seed", range(5))
def test_the_table_of_vertices(seed, monkeypatch):
    monkeypatch.setattr("slinego._graphs.measures._PIECE_EDGES", 7)
    sets = random_sets(seed)
    L, edges = slinego.s_linegraph(sets, 2, squeeze=seed % 2), brute_force(sets, 2)
    table = L.vertices(*MEASURES)
    assert list(table) == ["label", "size", "degree", "strength", *MEASURES]
    overlaps = {label: [c for a, b, c in edges if label in (a, b)] for label in L.labels}
    assert table.iloc[:, :4].to_numpy().tolist() == [
        [x, len(set(sets[x])), len(c), sum(c)] for x, c in overlaps.items()
    ]
    assert all(table[name].tolist() == getattr(L, name)().tolist() for name in MEASURES)


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda L: L.communities(weight=[1, -2, 1]), ValueError, "edge 1 has the weight -2.*not negative"),
        (lambda L: L.communities(weight=[1, 1, np.nan]), ValueError, "edge 2 has the weight NaN"),
        (lambda L: L.pagerank(weight=[np.inf, 1, 1]), ValueError, "must be finite"),
        (lambda L: L.pagerank(weight=[1, 1]), ValueError, "3 values"),
        (lambda L: L.pagerank(weight=[1j, 1, 1]), TypeError, "real numbers"),
        (lambda L: L.pagerank(weight="similarity"), ValueError, "weight='jaccard'"),
        (lambda L: L.pagerank(weight="size"), ValueError, "one of None, 'weight'"),
        (lambda L: L.pagerank(1), ValueError, "alpha must be at least 0 and below 1"),
        (lambda L: L.communities(float("nan")), ValueError, "resolution"),
        (lambda L: L.communities("jaccard"), TypeError, "resolution must be a number"),
        (lambda L: L.communities(seed=-1), ValueError, "seed"),
        (lambda L: L.vertices("draw"), ValueError, "'betweenness'"),
    ],
)
def test_errors(call, error, words):
    with pytest.raises(error, match=words):
        call(slinego.s_linegraph(FIGURE_1))


def test_isolated_vertices_do_not_change_the_communities(disgene):
    squeezed, whole = (slinego.s_linegraph(disgene, 5, squeeze=squeeze) for squeeze in (True, False))
    assert whole.num_vertices > squeezed.num_vertices
    found, wanted = whole.communities(2)[squeezed.ids], squeezed.communities(2)
    assert np.array_equal(found[:, None] == found, wanted[:, None] == wanted)


def test_p_values_as_weights():
    L = slinego.s_linegraph(FIGURE_1)
    with pytest.warns(UserWarning, match="strongest edges the least weight"):
        L.communities(weight="pvalue")
    with pytest.raises(ValueError, match="cap them"):
        L.communities(weight=np.full(L.num_edges, np.inf))


@pytest.mark.parametrize("weight", [5e-324, 1.7e308])
def test_pagerank_does_not_depend_on_the_unit_of_weight(weight):
    L = slinego.s_linegraph(FIGURE_1)
    assert L.pagerank(weight=np.full(L.num_edges, weight)) == pytest.approx(L.pagerank(), abs=1e-11)
