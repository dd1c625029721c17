"""Every call with the switch off and on must agree in values, types, order, warnings and errors."""

import copy
import inspect
import random
import warnings

import hypernetx as hnx
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp

import slinego
from oracle import networkx_linegraph, random_sets

NAMES = {
    "int": lambda kind, k: (7 * k) % 31,
    "str": lambda kind, k: f"{kind}{(7 * k) % 31}",
    "tuple": lambda kind, k: (kind, k),
}


def describe(value):
    """Give plain data that is equal just when two results are alike."""
    if inspect.isgenerator(value):
        return "generator", [describe(item) for item in value]
    if isinstance(value, nx.Graph):
        return type(value), describe(value._node), describe(value._adj), value.graph
    if sp.issparse(value):
        return type(value), value.shape, describe([value.data, value.indices, value.indptr])
    if isinstance(value, np.ndarray):
        return value.dtype, value.tolist()
    if isinstance(value, hnx.Hypergraph):
        return value.name, {edge: set(nodes) for edge, nodes in value.incidence_dict.items()}
    if isinstance(value, dict):
        return dict, [(describe(key), describe(item)) for key, item in value.items()]
    if isinstance(value, set):
        return set, sorted(map(repr, value))
    if isinstance(value, (list, tuple)):
        return type(value), [describe(item) for item in value]
    return type(value), pytest.approx(value, rel=1e-9, nan_ok=True) if isinstance(value, float) else value


def outcome(call, H):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            result = describe(call(H))
        except Exception as error:
            result = type(error), str(error)
    return result, [(w.category, str(w.message), w.filename) for w in caught if w.category is UserWarning]


def method(name, *arguments):
    return name, arguments, lambda H: getattr(H, name)(*arguments)


def function(name, *arguments):
    return name, arguments, lambda H: getattr(hnx, name)(H, *arguments)


def calls(rng, H, s):
    for edges in (True, False):
        labels = list(H.edges if edges else H.nodes)
        a, b = rng.choice(labels), rng.choice(labels)
        prefix, flag = "edge_" if edges else "", rng.random() < 0.5
        yield method("get_linegraph", s, edges)
        yield method(f"{prefix}adjacency_matrix", s, flag)
        yield method("auxiliary_matrix", s, not edges, flag)
        yield method("is_connected", s, edges)
        yield method("s_connected_components", s, edges, flag)
        yield method("s_components", s, edges)
        yield method("connected_components", edges)
        yield method("s_component_subgraphs", s, edges)
        yield method(f"{prefix}diameter", s)
        yield method("edge_diameters" if edges else "node_diameters", s)
        yield method("toplexes", edges)
        yield function("s_betweenness_centrality", s, edges, flag, rng.random() < 0.5)
        for source in (a, None, 0, "unknown"):
            yield method(f"{prefix}neighbors", source, s)
            yield method(f"{prefix}distance", source, b, s)
            yield function("s_closeness_centrality", s, edges, rng.random() < 0.5, source)
            yield function("s_harmonic_centrality", s, edges, source, flag)
            yield function("s_eccentricity", s, edges, source)
    yield function("s_harmonic_closeness_centrality", s)


def random_hypergraph(seed, name):
    rng, sets = random.Random(seed), random_sets(seed, 9, 9, 5, smallest=1)
    pairs = pd.DataFrame([(name("e", i), name("n", v), rng.random()) for i, row in enumerate(sets) for v in row])
    edges = pd.DataFrame({"uid": pairs[0].unique()[::2], "weight": 2.5, "rank": 3, "colour": "red"})
    nodes = {name("n", sets[0][0]): {"weight": 4, "nested": {"a": 1}, "list": [1]}}
    options = {"edge_properties": edges, "node_properties": nodes, "default_edge_weight": 7} if seed % 2 else {}
    return hnx.Hypergraph(pairs.rename(columns={2: "weight"}), name="random", **options)


@pytest.mark.parametrize("seed", range(8))
def test_hypernetx(seed, request):
    if seed % 4 > 1:
        request.getfixturevalue("toys_are_large")
    rng, name = random.Random(seed), NAMES["int" if seed < 4 else "str"]
    plain, fast = random_hypergraph(seed, name), random_hypergraph(seed, name)
    edits = [
        lambda H: H.add_incidence(name("e", 20), name("n", 1)).add_edge(name("e", 20), size="large"),
        lambda H: H.remove_edges([name("e", 0)]),
        lambda H: None,
    ]
    for round_number, edit in enumerate(edits):
        chosen = list(calls(rng, plain, 1 + (seed + round_number) % 3))
        rng.shuffle(chosen)
        for call_name, arguments, call in chosen:
            expected = outcome(call, plain)
            with slinego.accelerate(strict=True):
                assert outcome(call, fast) == expected, (call_name, arguments)
        edit(plain)
        edit(fast)


@pytest.mark.parametrize("seed", range(12))
def test_properties_and_their_table(seed):
    plain, fast = (random_hypergraph(seed, NAMES["int" if seed % 4 < 2 else "str"]) for _ in range(2))
    for s, edges in [(1, True), (1, False), (2, True)]:
        expected = plain.get_linegraph(s, edges)
        with slinego.accelerate(strict=True):
            assert describe(fast.get_linegraph(s, edges)._node) == describe(expected._node)
        tables = ((H.edges if edges else H.nodes).property_store.properties for H in (fast, plain))
        pd.testing.assert_frame_equal(*tables)
        for H in (plain, fast):
            H.edges[list(H.edges)[-1]].note = [s]


@pytest.mark.parametrize("labels", [[1, "x", 2, "y"], [(0, 1), (0, 2), (1, 1), (2, 0)], ["a\0", "b", "c", "d"]])
def test_labels_that_hypernetx_gets_wrong(labels):
    data = dict(zip(labels, [[1, 2], [2, 3], [3, 4], [9]], strict=True))
    H = hnx.Hypergraph(pd.DataFrame([(label, v) for label, row in data.items() for v in row]))
    expected = networkx_linegraph(data, 1)
    with slinego.accelerate(strict=True):
        assert hnx.s_betweenness_centrality(H) == nx.betweenness_centrality(expected)
        assert set(H.edge_neighbors(labels[1])) == {labels[0], labels[2]}
        assert set(H.toplexes()) == set(labels)
        assert list(H.s_connected_components()) == [set(labels[:3])]
        assert nx.to_dict_of_dicts(H.get_linegraph()) == nx.to_dict_of_dicts(expected)


def test_results_are_cached_as_hypernetx_caches_them():
    H = hnx.Hypergraph({"A": [1, 2], "B": [2, 3], "C": [3, 4]})
    with slinego.accelerate(strict=True):
        results = H.get_linegraph(), H.adjacency_matrix(), H.neighbors(1)
        assert all(map(lambda a, b: a is b, results, (H.get_linegraph(), H.adjacency_matrix(), H.neighbors(1))))
        assert results[0]["A"]["B"] is results[0]["B"]["A"] is not results[0]["B"]["C"]
        assert len({id(data) for _, data in results[0].nodes(data=True)}) == 3
    assert H.get_linegraph() is results[0]


@pytest.mark.parametrize(
    "edit",
    [
        lambda H: H.get_linegraph().remove_edge("A", "B"),
        lambda H: H.get_linegraph().add_node("extra"),
        lambda H: H.edge_adjacency_matrix().data.fill(0),
        lambda H: H.rename(nodes={1: 2}),
    ],
)
def test_edited_caches_and_repeated_incidences(edit):
    plain = hnx.Hypergraph({"A": [1, 2], "B": [2, 3], "C": [3, 4]})
    fast = copy.deepcopy(plain)

    def analyse(H):
        edit(H)
        return [list(H.s_components(s)) for s in (1, 2)], hnx.s_harmonic_centrality(H), H.edge_distance("A", "C")

    expected = outcome(analyse, plain)
    with slinego.accelerate():
        assert outcome(analyse, fast) == expected
    assert not all(row.native for row in slinego.report())


@pytest.mark.parametrize("seed", range(3))
def test_tuple_labels_wherever_hypernetx_answers(seed):
    pairs = pd.DataFrame([(f"e{i}", ("n", v)) for i, row in enumerate(random_sets(seed, 9, 9, 5, 1)) for v in row])
    answered = 0
    for name, arguments, call in calls(random.Random(seed), hnx.Hypergraph(pairs), 1 + seed % 2):
        if any(flag is False or isinstance(flag, tuple) for flag in arguments):
            continue  # on the side of the tuples it fails, or is wrong
        expected = outcome(call, hnx.Hypergraph(pairs))
        if expected[0][0] not in (KeyError, ValueError, nx.NetworkXError) and "distance" not in name:
            with slinego.accelerate(strict=True):
                assert outcome(call, hnx.Hypergraph(pairs)) == expected, (name, arguments)
            answered += 1
    assert answered > 10
