import datetime
import decimal

import numpy as np
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

import slinego
from optional import pd
from oracle import FIGURE_1, brute_force, dual, hypergraphs, labelled_edges
from slinego._native.call import call


@pytest.mark.parametrize("simd", ["go", "avx2", "avx512"])
@pytest.mark.parametrize("kernel", ["", *call("probe", []).info["kernels"]])
@pytest.mark.filterwarnings("ignore:data. :UserWarning")
@given(sets=hypergraphs, s=st.integers(1, 5), threads=st.integers(1, 5), edges=st.booleans())
def test_equals_brute_force(forced, kernel, simd, sets, s, threads, edges):
    with forced(kernel, simd):
        L = slinego.s_linegraph(sets, s, edges, threads=threads)
    assert labelled_edges(L) == brute_force(sets if edges else dual(sets), s)
    assert set(L.src) | set(L.dst) == set(range(L.num_vertices))
    assert (np.diff(L.ids) > 0).all()


def test_figure_1():
    pairs = [("A", "B", 2), ("B", "C", 3), ("B", "D", 1)]
    for s in (1, 2, 3, 4):
        assert labelled_edges(slinego.s_linegraph(FIGURE_1, s)) == [pair for pair in pairs if pair[2] >= s]


def test_disgene(disgene):
    assert [slinego.s_linegraph(disgene, s).num_edges for s in (1, 2, 4, 8)] == [410_684, 222_652, 119_378, 58_996]


@pytest.mark.parametrize("overlap", [127, 128, 255, 256, 65_535, 65_536, 70_000])
def test_large_overlaps(overlap):
    assert slinego.s_linegraph([range(overlap), range(overlap + 3)], overlap).weight.tolist() == [overlap]


def test_one_hub_costs_no_steps_at_s_2():
    L = slinego.s_linegraph([{0, i} for i in range(1, 100_001)], 2)
    assert (L.num_edges, sum(L.stats.thread_work)) == (0, 0)


@pytest.mark.parametrize("data", [[], {}, [[]], [[1], [2]], np.zeros((0, 0)), np.zeros((3, 0))])
@pytest.mark.parametrize("edges", [True, False])
def test_empty_results_have_the_right_types(data, edges):
    L = slinego.s_linegraph(data, edges=edges)
    assert [(a.dtype, a.shape) for a in (L.src, L.dst, L.weight, L.ids)] == [(np.int32, (0,))] * 4
    assert L.labels == []
    assert L.to_arrow().schema.types == [pa.int32()] * 3
    assert len(L.to_arrow(labels=True)) == len(L.to_pandas(labels=True)) == 0
    assert L.to_scipy().shape == (0, 0)
    assert len(L.to_networkx()) == L.to_igraph().vcount() == 0


def test_huge_s():
    L = slinego.s_linegraph(FIGURE_1, 10**30)
    assert (L.s, L.num_edges) == (10**30, 0)


@pytest.mark.parametrize("edges", [True, False])
def test_sparse_positions_take_little_memory(edges):
    far = 2**31 - 2
    H = slinego.Hypergraph.from_csr([0, 2, 4], [0, far, 0, far])
    L = slinego.s_linegraph(H, 2, edges)
    assert L.ids.tolist() == L.labels.tolist() == ([0, 1] if edges else [0, far])


def test_conversions():
    pl = pytest.importorskip("polars")
    L = slinego.s_linegraph({"alone": [0], **FIGURE_1}, 2)
    squeezed = {"src": [0, 1], "dst": [1, 2], "weight": [2, 3]}
    labelled = {"src": ["A", "B"], "dst": ["B", "C"], "weight": [2, 3]}
    assert L.to_arrow().to_pydict() == pa.table(L).to_pydict() == L.to_pandas().to_dict("list") == squeezed
    assert pl.DataFrame(L).to_dict(as_series=False) == squeezed
    assert L.to_arrow(labels=True).to_pydict() == L.to_pandas(labels=True).to_dict("list") == labelled
    assert L.to_scipy().toarray().tolist() == [[0, 2, 0], [2, 0, 3], [0, 3, 0]]
    assert list(L.to_networkx().edges(data="weight")) == [("A", "B", 2), ("B", "C", 3)]
    graph = L.to_igraph()
    assert (graph.get_edgelist(), graph.vs["name"], graph.es["weight"]) == ([(0, 1), (1, 2)], ["A", "B", "C"], [2, 3])


def test_mixed_labels_survive_conversions():
    labels = [1, "1", ("x", 2), "x"]
    L = slinego.s_linegraph({label: [0] for label in labels})
    assert list(L.to_networkx()) == L.to_igraph().vs["name"] == labels
    assert L.to_pandas(labels=True)["dst"].tolist()[:3] == labels[1:]
    with pytest.raises(TypeError, match="one Arrow type"):
        L.to_arrow(labels=True)


@pytest.mark.parametrize(
    "label", [lambda k: datetime.date(2020, 1, k), lambda k: pd.Timestamp(2020, 1, k), decimal.Decimal]
)
def test_dates_and_decimals_become_arrow_labels(label):
    L = slinego.s_linegraph({label(1): [0], label(2): [0]})
    assert L.to_arrow(labels=True).to_pylist() == [{"src": label(1), "dst": label(2), "weight": 1}]


def test_a_line_graph_is_not_taken_for_a_hypergraph():
    with pytest.raises(TypeError, match="is a LineGraph"):
        slinego.s_diameter(slinego.s_linegraph(FIGURE_1))


def test_stats(forced):
    with forced("count"):
        stats = slinego.s_linegraph(FIGURE_1, threads=7).stats
    assert (stats.algorithm, stats["threads"], sum(stats.thread_work), len(stats.thread_work)) == ("auto", 7, 6, 7)
    assert list(stats.seconds) == ["prune", "index", "overlap", "squeeze"]


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        ({"s": 0}, ValueError, "s must be at least 1"),
        ({"s": 1.0}, TypeError, "s must be an integer"),
        ({"s": True}, TypeError, "s must be an integer"),
        ({"s": "2"}, TypeError, "s must be an integer"),
        ({"edges": "no"}, TypeError, "edges must be True or False"),
        ({"threads": 0}, ValueError, "threads must be at least 1"),
        ({"threads": 10**9}, ValueError, "threads must be at most"),
    ],
)
def test_bad_options(options, error, words):
    with pytest.raises(error, match=words):
        slinego.s_linegraph(FIGURE_1, **options)
