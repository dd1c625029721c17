"""XGI and hypergraphx, with the switch off and on."""

import random
from functools import partial
from unittest import mock

import hypergraphx
import pytest
import xgi
from hypergraphx.measures import s_centralities
from hypergraphx.representations import projections
from test_answers import NAMES, outcome

import slinego
from oracle import keyed, random_sets

pytestmark = pytest.mark.usefixtures("toys_are_large")


def assert_same(function, H, *arguments, **keywords):
    def call(H):
        return function(H, *arguments, **keywords)

    expected = outcome(call, H)[0]
    with slinego.accelerate(strict=True):
        assert outcome(call, H)[0] == expected, (function.__name__, arguments, keywords)
    assert [row.call for row in slinego.report()] == [function.__name__]


@pytest.mark.parametrize("seed", range(24))
def test_xgi(seed):
    name, H = list(NAMES.values())[seed % 3], xgi.Hypergraph()
    H.add_nodes_from(name("n", v) for v in range(25, 25 - seed % 5, -1))
    for i, row in keyed(random_sets(seed, smallest=1) if seed > 1 else []).items():
        H.add_edge([name("n", v) for v in row], name("e", i))
    for s in (1, 2):
        for weights in (None, "absolute", "normalized", "wrong"):
            assert_same(xgi.to_line_graph, H, s, weights)
        assert_same(xgi.to_graph, H)
        assert_same(xgi.clustering_coefficient, H)
        H.add_edge([name("n", 0), name("n", 1)], "added" * s)


@pytest.mark.parametrize("seed", range(24))
def test_hypergraphx(seed):
    rng, name = random.Random(seed), list(NAMES.values())[seed % 3]
    H = hypergraphx.Hypergraph([{name("n", v) for v in row} for row in random_sets(seed, smallest=1)])
    H.add_node(name("n", 30))
    for _ in range(2):
        for flag in (True, False):
            assert_same(projections.clique_projection, H, flag)
            for distance, s in [("intersection", 1), ("intersection", 2), *(("jaccard", k / 6) for k in (0, 1, 2, 6))]:
                assert_same(projections.line_graph, H, distance, s, weighted=flag)
        for s in (1, 2, 9):
            assert_same(s_centralities.s_betweenness, H, s)
            assert_same(s_centralities.s_closeness, H, s=s)
        H.remove_node(rng.choice(H.get_nodes()), keep_edges=True)


def test_what_hypergraphx_must_do_itself():
    H, repeating = hypergraphx.Hypergraph([(1, 2), (2, 3), (3, 4)]), hypergraphx.Hypergraph([(1, 1, 2), (1, 3)])
    calls = [
        partial(projections.line_graph, H, edge_order=[(3, 4), (1, 2), (2, 3)]),
        partial(projections.line_graph, H, s=0),
        partial(projections.line_graph, repeating),
        partial(projections.clique_projection, repeating),
        partial(projections.clique_projection, hypergraphx.DirectedHypergraph([((1,), (2,))])),
    ]
    expected = [outcome(lambda call: call(), call) for call in calls]
    with slinego.accelerate():
        assert [outcome(lambda call: call(), call) for call in calls] == expected
        with mock.patch.object(projections, "intersection", lambda a, b: 0):
            assert set(s_centralities.s_closeness(H).values()) == {0}
    assert {row.native for row in slinego.report()} == {False}
