"""Looking at a hypergraph, and taking a part of it."""

import random

import numpy as np
import pyarrow as pa
import pytest

import slinego
from optional import pd
from oracle import FIGURE_1, dual, members, random_sets

H = slinego.Hypergraph(FIGURE_1)


def named_sets(seed):
    return {f"e{k}": [f"n{node}" for node in row] for k, row in enumerate(random_sets(seed))}


@pytest.mark.parametrize("seed", range(10))
def test_members_and_counts(seed):
    data = named_sets(seed)
    H, holders = slinego.Hypergraph(data), {node: list(dict.fromkeys(edges)) for node, edges in dual(data).items()}
    assert {edge: H.members(edge) for edge in data} == {e: [n for n in holders if n in data[e]] for e in data}
    assert {node: H.memberships(node) for node in holders} == holders
    assert H.sizes.tolist() == [len(set(row)) for row in data.values()]
    assert H.degrees.tolist() == list(map(len, holders.values()))
    assert not H.sizes.flags.writeable and not H.degrees.flags.writeable


def test_sparse_node_ids_cost_nothing():
    H = slinego.Hypergraph.from_csr([0, 2, 3], [5, 2**31 - 2, 5])
    assert [H.memberships(node) for node in (0, 5, 6, 2**31 - 2)] == [[], [0, 1], [], [0]]
    assert members(H.restrict(nodes=[7, 2**31 - 2], edges=[0])) == {0: {2**31 - 2}}
    assert H.collapse()[1].tolist() == [0, 1]
    assert H.to_pandas().to_numpy().tolist() == [[0, 5], [0, 2**31 - 2], [1, 5]]


@pytest.mark.parametrize("has_dual", [False, True])
@pytest.mark.parametrize("seed", range(25))
def test_restrict(seed, has_dual, forced):
    data, rng = named_sets(seed), random.Random(seed)
    H = slinego.Hypergraph(data)
    if has_dual:
        H.dual()
    edges, nodes = (
        rng.choice([None, rng.choices(labels, k=rng.choice([0, 2, 20]) * bool(labels))])
        for labels in (H.edge_labels.tolist(), H.node_labels.tolist())
    )
    kept_nodes = [node for node in H.node_labels if nodes is None or node in nodes]
    wanted = {edge: set(row) & set(kept_nodes) for edge, row in data.items() if edges is None or edge in edges}
    masks = [edges and [e in edges for e in data], nodes and np.array([n in nodes for n in H.node_labels])]
    with forced():
        for part in (H.restrict(edges, nodes, threads=3), H.restrict(*masks)):
            assert list(members(part).items()) == list(wanted.items()) and part.node_labels == kept_nodes
            assert slinego.Hypergraph.from_csr(part.indptr, part.indices).indices.tolist() == part.indices.tolist()


@pytest.mark.parametrize("wrap", [set, iter, dict.fromkeys, np.array, pa.array, lambda x: pd.Series(x)])
def test_any_collection_of_labels(wrap):
    assert members(H.restrict(wrap(["D", "A"]), wrap([13, 1]))) == {"A": {1}, "D": {13}}


def test_a_series_or_a_dict_is_a_mask_by_its_keys():
    by_label = pd.Series([True, False, False, True], list("ABCD"))
    by_position = by_label.reset_index(drop=True)
    for mask in (by_label, by_position, by_label.sort_values(), by_position.sort_values(), by_label.to_dict()):
        assert H.restrict(mask).edge_labels == ["A", "D"]
    for unknown in (by_label.set_axis(list("ABCC")), by_position.rename_axis("paper")):
        with pytest.raises(ValueError, match="neither the labels"):
            H.restrict(unknown)


def test_an_index_that_could_be_labels_or_positions():
    table = pd.DataFrame({"paper": [1, 0, 0, 2], "author": list("aabb")})
    papers, mask = slinego.Hypergraph(table), table.groupby("paper").size() >= 2
    assert papers.restrict(mask).edge_labels == [0]
    with pytest.raises(ValueError, match="rename_axis"):
        papers.restrict(mask.rename_axis(None))


def test_a_table_and_a_mask_with_gaps_are_refused():
    with pytest.raises(TypeError, match="one column"):
        slinego.Hypergraph([[1], [2], [3]]).restrict(pd.DataFrame([[1], [2]]))
    for mask in (pd.Series([True, None, False, True], dtype="boolean"), {"A": True, "B": None}):
        with pytest.raises(TypeError, match="fill in missing values"):
            H.restrict(mask)


def test_a_few_of_very_many_nodes():
    sparse = slinego.Hypergraph.from_csr([0, 2, 4], [0, 2 * 10**9, 5, 2 * 10**9])
    assert members(sparse.restrict(nodes=[5, 7, 2 * 10**9], max_memory="1MB")) == {0: {2 * 10**9}, 1: {5, 2 * 10**9}}


def test_a_mask_of_numbers_is_doubted():
    with pytest.warns(UserWarning, match="make it boolean"):
        assert slinego.Hypergraph([[1], [2], [3]]).restrict([1, 0, 1]).edge_labels == [0, 1]


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: H.members(3), KeyError, "H.memberships"),
        (lambda: H.memberships("A"), KeyError, "H.members"),
        (lambda: H.restrict("A"), TypeError, r"give \['A'\]"),
        (lambda: H.restrict(["A", "Z"]), KeyError, "1 label that the hypergraph lacks, such as 'Z'.*H.edge_labels"),
        (lambda: H.restrict([3]), KeyError, "for nodes="),
        (lambda: H.restrict([["A"]]), TypeError, "flat"),
        (lambda: H.restrict(nodes=H.sizes > 2), ValueError, "13 values"),
        (lambda: H.restrict([True, None, False, True]), TypeError, "only True and False"),
        (lambda: slinego.Hypergraph.from_csr([0, 1], [2], node_labels=["x"]), ValueError, "indices go up to 2"),
        (lambda: slinego.Hypergraph.from_matrix([[1, 1]], edge_labels=["x"]), ValueError, "1 label for 2 hyperedges"),
        (lambda: slinego.Hypergraph.from_matrix([[1, 1]], edge_labels=["x", "x"]), ValueError, "repeats 'x'"),
        (lambda: slinego.Hypergraph.from_matrix([[1, 1]], edge_labels=["x", None]), ValueError, "edge_labels"),
        (lambda: slinego.Hypergraph.from_matrix([[1, 1]], edge_labels="xy"), TypeError, "edge_labels"),
        (lambda: slinego.Hypergraph.from_matrix([[1, 1]], edge_labels={"x", "y"}), TypeError, "edge_labels"),
        (lambda: slinego.Hypergraph.from_matrix([[1, 1]], edge_labels={"x": 1, "y": 0}), TypeError, "edge_labels"),
    ],
)
def test_errors(call, error, words):
    with pytest.raises(error, match=words):
        call()


@pytest.mark.parametrize("seed", range(25))
def test_collapse(seed, forced):
    data, firsts = named_sets(seed), {}
    for edge, row in data.items():
        firsts.setdefault(frozenset(row), edge)
    with forced():
        distinct, positions = slinego.Hypergraph(data).collapse(threads=3)
    assert list(members(distinct).items()) == [(edge, row) for row, edge in firsts.items()]
    assert distinct.edge_labels[positions] == [firsts[frozenset(row)] for row in data.values()]


@pytest.mark.parametrize("seed", range(5))
def test_conversions_come_back(seed):
    H = slinego.Hypergraph(named_sets(seed))
    labels = {"edge_labels": H.edge_labels, "node_labels": np.array(H.node_labels.tolist())}
    matrix, table = H.to_scipy(), H.to_pandas()
    assert matrix.shape == (H.num_nodes, H.num_edges) and list(table) == ["edge", "node"]
    for back in (
        slinego.Hypergraph.from_matrix(matrix, **labels),
        slinego.Hypergraph.from_matrix(matrix.T.toarray(), "edges", **labels),
        slinego.Hypergraph.from_csr(H.indptr, H.indices, **labels),
    ):
        assert members(back) == members(H)
    assert table.to_numpy().tolist() == [[edge, node] for edge in H.edge_labels for node in H.members(edge)]
    assert not np.shares_memory(matrix.indices, H.indices)


def test_labels_can_name_isolated_nodes():
    assert slinego.Hypergraph.from_csr([0, 1], [0], node_labels=["x", ("y", 1)]).memberships(("y", 1)) == []
