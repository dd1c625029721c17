import math
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pyarrow.parquet as pq
import pytest

import slinego
from optional import nx
from oracle import EXACT, brute_force, dual, keyed, labelled_edges, random_sets, star
from slinego._cli import main
from slinego._native.call import call

THREE_TENTHS = {"A": range(7), "B": range(4, 10), "C": [0, 20]}


def expected(data, s, measure, least):
    sizes, power = {label: len(set(row)) for label, row in keyed(data).items()}, 2 if measure == "cosine" else 1
    scored = [((a, b, c), EXACT[measure](c, sizes[a], sizes[b])) for a, b, c in brute_force(data, s)]
    kept = [(edge, value) for edge, value in scored if value >= Fraction(least) ** power]
    return [edge for edge, _ in kept], [math.pow(value, 1 / power) for _, value in kept]


@pytest.mark.parametrize("measure", EXACT)
@pytest.mark.parametrize("seed", range(6))
def test_every_way_equals_exact_fractions(forced, tmp_path, measure, seed):
    data, s, least = random_sets(seed, 60, 25 if seed % 2 else 300, 9), 1 + seed // 4, ["0.5", "0.2", "0"][seed % 3]
    (edges, values), options = expected(data, s, measure, least), {"similarity": measure, "at_least": float(least)}
    graphs = [slinego.s_linegraph(data, s, algorithm=name, **options) for name in ("wedge", "spgemm")]
    for kernel in ["", *call("probe", []).info["kernels"]]:
        with forced(kernel):
            graphs.append(slinego.s_linegraph(data, s, **options))
    slinego.write_linegraph(data, tmp_path, s, **options)
    for L in [*graphs, slinego.read_linegraph(tmp_path), pickle.loads(pickle.dumps(graphs[0]))]:
        assert labelled_edges(L) == edges and repr(L) == repr(graphs[0]) and not L.similarity.flags.writeable
        np.testing.assert_allclose(L.similarity, values, rtol=1e-15)
    streamed = slinego.iter_linegraph(data, s, batch_size=7, **options).read_all()
    assert streamed.equals(pq.read_table(tmp_path)) and streamed["similarity"].to_pylist() == list(graphs[0].similarity)
    on_nodes = slinego.s_linegraph(data, s, False, **options)
    assert {frozenset(e[:2]) for e in labelled_edges(on_nodes)} == {
        frozenset(e[:2]) for e in expected(dual(data), s, measure, least)[0]
    }


@pytest.mark.parametrize(
    ("least", "edges"),
    [
        *((tie, 1) for tie in (0.3, np.float32(0.3), np.float64(0.3), Fraction(3, 10), Decimal("0.30"))),
        *((above, 0) for above in (0.1 + 0.2, Decimal("0.3" + "0" * 90 + "1"), 1, np.int64(1))),
        (5e-324, 2),
    ],
)
def test_a_threshold_is_the_decimal_that_it_prints_as(least, edges):
    assert slinego.s_linegraph(THREE_TENTHS, similarity="jaccard", at_least=least).num_edges == edges


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        ({"similarity": "Jacard"}, ValueError, "'jaccard', 'overlap'"),
        ({"at_least": 0.5}, ValueError, "needs a measure"),
        *(({"similarity": "dice", "at_least": x}, ValueError, "from 0 to 1") for x in (50, -0.1, math.nan, math.inf)),
        *(({"similarity": "dice", "at_least": x}, TypeError, "a number") for x in ("0.5", True, None)),
        ({"similarity": "dice", "at_least": Decimal("1e-999999")}, ValueError, "round it"),
    ],
)
def test_bad_thresholds(tmp_path, options, error, words):
    for function in (
        slinego.s_linegraph,
        slinego.iter_linegraph,
        lambda H, **o: slinego.write_linegraph(H, tmp_path, **o),
    ):
        with pytest.raises(error, match=words):
            function(THREE_TENTHS, **options)


def test_conversions_carry_it():
    L, plain = slinego.s_linegraph(THREE_TENTHS, similarity="jaccard", at_least=0.2), slinego.s_linegraph(THREE_TENTHS)
    assert plain.similarity is None and repr(L) == "LineGraph(s=1, jaccard >= 0.2, 2 vertices, 1 edge)"
    assert L.to_arrow(labels=True).to_pylist() == [{"src": "A", "dst": "B", "weight": 3, "similarity": 0.3}]
    assert "0.3" in L._repr_html_() and b"_graphs" not in pickle.dumps(L)
    assert L.to_pandas().similarity.tolist() == L.to_igraph().es["similarity"] == [0.3]
    assert nx.to_dict_of_dicts(L.to_networkx())["A"] == {"B": {"weight": 3, "similarity": 0.3}}
    assert (L.to_scipy()[1, 0], L.to_scipy(values="similarity")[1, 0]) == (3, 0.3)
    with pytest.raises(ValueError, match="values must be one of 'weight'"):
        plain.to_scipy(values="similarity")


def test_it_is_computed_once_and_needs_no_hypergraph():
    indptr = np.array([0, 2, 5])
    L = slinego.s_linegraph(slinego.Hypergraph.from_csr(indptr, np.array([0, 1, 0, 1, 2])), similarity="dice")
    indptr[:] = 0
    assert L.similarity.tolist() == [0.8] and L.similarity is L.similarity and "similarity" in L.stats.seconds


def test_memory_follows_the_result():
    for options in ({}, {"algorithm": "count"}):
        L = slinego.s_linegraph(star(6000), similarity="jaccard", at_least=0.5, max_memory="8MB", **options)
        assert L.num_edges == 5999


def test_a_folder_of_another_threshold_is_refused(tmp_path):
    slinego.write_linegraph(THREE_TENTHS, tmp_path, similarity="dice", at_least=0.25)
    assert slinego.write_linegraph(THREE_TENTHS, tmp_path, similarity="dice", at_least=Fraction(1, 4)) == 1
    for options in ({}, {"similarity": "dice"}, {"similarity": "cosine", "at_least": 0.25}):
        with pytest.raises(FileExistsError):
            slinego.write_linegraph(THREE_TENTHS, tmp_path, **options)


def test_the_command(tmp_path, capfd):
    (tmp_path / "H.csv").write_text(
        "edge,node\n" + "".join(f"{e},{v}\n" for e, row in THREE_TENTHS.items() for v in row)
    )
    assert main(["linegraph", str(tmp_path / "H.csv"), "--similarity", "jaccard", "--at-least", "0.3"]) == 0
    assert capfd.readouterr().out == "src,dst,weight,similarity\nA,B,3,0.3\n"
    assert main(["linegraph", str(tmp_path / "H.csv"), "--at-least", "1/3"]) == 1
    assert "--at-least needs a measure: add --similarity 'jaccard'" in capfd.readouterr().err


def test_shared_nodes():
    H = slinego.Hypergraph(THREE_TENTHS)
    assert (H.shared("A", "B"), H.shared("B", "C"), H.dual().shared(0, 4)) == ([4, 5, 6], [], ["A"])
    with pytest.raises(KeyError, match="nobody"):
        H.shared("A", "nobody")


def test_the_repr_shows_why_a_computed_threshold_misses_a_tie():
    sets = [range(6), range(5)]
    shown = [repr(slinego.s_linegraph(sets, similarity="jaccard", at_least=x)) for x in (5 / 6, 1)]
    assert shown == [f"LineGraph(s=1, jaccard >= {x}, 0 vertices, 0 edges)" for x in ("0.8333333333333334", "1")]
    assert slinego.s_linegraph(sets, similarity="jaccard", at_least=Fraction(5, 6)).num_edges == 1
