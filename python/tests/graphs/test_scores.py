"""Scores and filters, also for a line graph that has lost its hypergraph."""

import copy
import math
import pickle
import random
from fractions import Fraction

import numpy as np
import pytest

import slinego
from optional import nx, stats
from oracle import EXACT, FIGURE_1, brute_force, dual, keyed, labelled_edges, random_sets

KINDS = (*EXACT, "association", "fractional", "pvalue")


def exact_tail(c, a, b, n):
    return Fraction(sum(math.comb(a, x) * math.comb(n - a, b - x) for x in range(c, min(a, b) + 1)), math.comb(n, b))


def slow_scores(data, edges, kind, n=None):
    sets = {label: set(row) for label, row in keyed(data).items()}
    degrees = {node: len(set(holders)) for node, holders in dual(data).items()}
    for x, y, c in edges:
        a, b, total = len(sets[x]), len(sets[y]), n or len(degrees)
        if kind in EXACT:
            yield float(EXACT[kind](c, a, b)) ** (0.5 if kind == "cosine" else 1)
        elif kind == "fractional":
            yield sum(1 / (degrees[node] - 1) for node in sets[x] & sets[y])
        else:
            yield c * total / (a * b) if kind == "association" else float(exact_tail(c, a, b, total))


@pytest.mark.parametrize("seed", range(24))
def test_scores(seed, forced):
    sets, edges = random_sets(seed), seed % 2 == 0
    with forced():
        L = slinego.s_linegraph(sets, 1 + seed % 3, edges, squeeze=seed % 4 < 2, top=None if seed % 5 else 2)
        data, n = (sets, None) if edges else (dual(sets), len(sets))
        for kind in KINDS:
            wanted = list(slow_scores(data, labelled_edges(L), kind, n))
            assert L.score(kind, threads=3).tolist() == pytest.approx(wanted, rel=1e-12)


def test_against_scipy_and_networkx(disgene):
    L = slinego.s_linegraph(disgene, 100)
    sizes = disgene.sizes[L.ids]
    wanted = stats.hypergeom.sf(L.weight[::40] - 1, disgene.num_nodes, sizes[L.src[::40]], sizes[L.dst[::40]])
    np.testing.assert_allclose(L.score("pvalue")[::40], wanted, rtol=1e-8, atol=1e-300)
    graph = nx.davis_southern_women_graph()
    L = slinego.s_linegraph({woman: list(graph[woman]) for woman in graph.graph["top"]})
    projected = nx.bipartite.collaboration_weighted_projected_graph(graph, graph.graph["top"], backend="networkx")
    assert L.score("fractional") == pytest.approx([projected[a][b]["weight"] for a, b, _ in labelled_edges(L)])


@pytest.mark.parametrize(("c", "n"), [(1, 2**31 - 1), (35, 2**31 - 1), (140, 20_000), (200, 1000), (7, 5000)])
def test_p_values_far_into_the_tail(c, n):
    H = slinego.Hypergraph.from_csr([0, 200, 500], np.r_[0:200, 200 - c : 500 - c], n)
    wanted = float(exact_tail(c, 200, 300, n))
    assert wanted > 0 and slinego.s_linegraph(H).score("pvalue")[0] == pytest.approx(wanted, rel=1e-12, abs=0)


@pytest.mark.parametrize("squeeze", [True, False])
@pytest.mark.parametrize("seed", range(12))
def test_filter(seed, squeeze, forced):
    data, rng = {f"e{k}": row for k, row in enumerate(random_sets(seed))}, random.Random(seed)
    whole = slinego.s_linegraph(data, similarity="dice", squeeze=squeeze)
    edges, vertices = ([rng.random() < 0.6 for _ in range(n)] for n in (whole.num_edges, whole.num_vertices))
    dropped = {label for label, kept in zip(whole.labels, vertices, strict=True) if not kept and seed % 3}
    marked = zip(brute_force(data, 1), edges, strict=True)
    wanted = [edge for edge, kept in marked if (kept or seed % 4 == 0) and dropped.isdisjoint(edge[:2])]
    for L in (whole, pickle.loads(pickle.dumps(whole))):
        with forced():
            part = L.filter(edges if seed % 4 else None, np.array(vertices, bool) if seed % 3 else None, threads=3)
        assert labelled_edges(part) == wanted and "filtered" in repr(part)
        assert part.labels == [label for label in data if not squeeze or any(label in edge for edge in wanted)]
        assert [list(data)[position] for position in part.ids] == part.labels
        assert part.similarity.tolist() == pytest.approx(list(slow_scores(data, wanted, "dice")))
        found = part.filter().score("fractional", hypergraph=None if L is whole else data)
        assert found.tolist() == pytest.approx(list(slow_scores(data, wanted, "fractional")))


@pytest.mark.parametrize("edges", [True, False])
def test_a_stored_line_graph_asks_for_its_hypergraph(edges, tmp_path):
    L = slinego.s_linegraph(FIGURE_1, edges=edges, similarity="cosine")
    slinego.write_linegraph(FIGURE_1, tmp_path, edges=edges, similarity="cosine")
    reordered = {label: row[::-1] for label, row in reversed(FIGURE_1.items())}
    assert copy.deepcopy(L).score("pvalue").tolist() == L.score("pvalue").tolist()
    for stored in (slinego.read_linegraph(tmp_path), pickle.loads(pickle.dumps(L))):
        assert stored.score("cosine").tolist() == L.similarity.tolist()
        with pytest.raises(ValueError, match="as hypergraph="):
            stored.communities(weight="jaccard")
        for given in (FIGURE_1, reordered, dual(FIGURE_1)):
            for kind in KINDS:
                assert stored.score(kind, hypergraph=given) == pytest.approx(L.score(kind))
        with pytest.raises(ValueError, match=r"not the one.*it lacks"):
            stored.score("dice", hypergraph={"A": [1]})
        with pytest.raises(ValueError, match=r"not the one.*have an overlap of"):
            stored.score("dice", hypergraph=FIGURE_1 | {"B": [1, 3, 4, 5, 6, 7, 8, 9, 10]})
        with pytest.raises(ValueError, match=r"not the one.*incidences, not"):
            stored.filter().score("pvalue", hypergraph=FIGURE_1 | {"other": [99]})


def test_the_side_is_remembered_where_both_would_fit(tmp_path):
    sets = [[0, 1], [1], [], []]
    slinego.write_linegraph(sets, tmp_path, edges=False)
    for L in (slinego.read_linegraph(tmp_path), pickle.loads(pickle.dumps(slinego.s_linegraph(sets, edges=False)))):
        assert L.score("association", hypergraph=sets).tolist() == [2]


def test_a_sorted_table_gives_a_mask_by_id():
    L = slinego.s_linegraph(FIGURE_1)
    assert L.filter(vertices=L.vertices().sort_values("size")["size"] > 2).labels == ["A", "B", "C"]


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda L: L.score("lift"), ValueError, "'association'"),
        (lambda L: L.filter([1, 0, 1]), TypeError, "only True and False"),
        (lambda L: L.filter([True] * 4), ValueError, "3 values"),
        (lambda L: L.filter(vertices=True), ValueError, "4 values"),
        (lambda L: L.filter(np.ma.array([True] * 3, mask=[0, 1, 0])), ValueError, "masked"),
    ],
)
def test_errors(call, error, words):
    with pytest.raises(error, match=words):
        call(slinego.s_linegraph(FIGURE_1))
