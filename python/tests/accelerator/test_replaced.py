"""What the program has changed in a library, or finds changed in pandas, must not be overridden."""

import contextlib
import copy
import functools
import sys
from types import FunctionType
from unittest import mock

import hypernetx as hnx
import networkx as nx
import pandas as pd
import pytest
from hypernetx.classes import factory, hyp_view, hypergraph, incidence_store, property_store
from test_scripts import communities, script, shown

import slinego

pytestmark = pytest.mark.filterwarnings("ignore")

SETS = {"A": [1, 2], "B": [2, 3], "C": [2, 3], "D": [4]}
CALLS = {
    "construct": lambda H: hnx.Hypergraph(SETS),
    "look up": lambda H: [(H.edges[e].weight, H.edges[e].properties, list(H.edges[e])) for e in H.edges],
    "set": lambda H: [setattr(H.edges[e], "weight", 2.5) for e in H.edges],
    "count": lambda H: (1 in H, ("A", 1) in H.incidences, H.size("A"), H.degree(2, s=2)),
    "neighbors": lambda H: (H.neighbors(1), H.edge_neighbors("A")),
    "line graph": lambda H: H.get_linegraph(),
    "connected": lambda H: H.is_connected(),
    "components": lambda H: list(H.s_components()),
    "diameters": lambda H: H.edge_diameters(),
    "betweenness": hnx.s_betweenness_centrality,
    "harmonic": lambda H: hnx.s_harmonic_centrality(H, normalized=True),
    "toplexes": lambda H: H.toplexes(),
    "restrict": lambda H: H.restrict_to_edges(["A"]),
    "dual": lambda H: H.dual(),
    "singletons": lambda H: H.remove_singletons(),
    "collapse": lambda H: H.collapse_edges(),
    "kumar": lambda H: communities.kumar(H, 0.9),
    "modularity": lambda H: communities.modularity(H, [{1, 2}, {3, 4}]),
}
CLASSES = hnx.Hypergraph, hyp_view.HypergraphView, hyp_view.AttrList
CLASSES += property_store.PropertyStore, incidence_store.IncidenceStore
MODULES = factory, hypergraph, property_store, communities, sys.modules[hnx.s_eccentricity.__module__]
FUNCTIONS = [
    *(
        (owner, name)
        for owner in CLASSES + MODULES
        for name, value in vars(owner).items()
        if isinstance(value, (FunctionType, property)) and name != "deepcopy"
    ),
    *((nx, name) for name in ("is_connected", "connected_components", "diameter", "betweenness_centrality")),
]


def spy(owner, name, ran):
    usual = vars(owner)[name]

    def own(*arguments, **keywords):
        ran.add((owner, name))
        return (usual.fget if isinstance(usual, property) else usual)(*arguments, **keywords)

    return mock.patch.object(owner, name, property(own) if isinstance(usual, property) else own)


@pytest.mark.parametrize("call", CALLS)
def test_a_replaced_function_runs_wherever_hypernetx_would_run_it(call, toys_are_large):
    used, ran, fresh = set(), set(), functools.partial(copy.deepcopy, hnx.Hypergraph(SETS))
    H = fresh()
    with contextlib.ExitStack() as spies:
        for owner, name in FUNCTIONS:
            spies.enter_context(spy(owner, name, used))
        CALLS[call](H)
    with slinego.accelerate():
        for owner, name in used:
            H = fresh()
            with spy(owner, name, ran):
                CALLS[call](H)
    assert len(used) > 2 and sorted(f"{owner.__name__}.{name}" for owner, name in used - ran) == []


@pytest.mark.parametrize("name", ["get_linegraph", "restrict_to_edges", "size"])
def test_a_method_replaced_before_the_switch(name, monkeypatch):
    H, usual = hnx.Hypergraph(SETS), getattr(hnx.Hypergraph, name)
    for own in (lambda self, given: "mine", functools.wraps(usual)(lambda self, given: "mine")):
        monkeypatch.setattr(hnx.Hypergraph, name, own)
        with slinego.accelerate():
            assert getattr(H, name)(1) == "mine"


def test_what_a_wrapper_calls_is_still_accelerated(monkeypatch):
    usual = hnx.Hypergraph.get_linegraph
    monkeypatch.setattr(hnx.Hypergraph, "get_linegraph", functools.wraps(usual)(lambda H, s, edges: usual(H, 2)))
    with slinego.accelerate():
        assert list(hnx.Hypergraph(SETS).s_connected_components()) == [{"B", "C"}]
    assert {row.call: row.native for row in slinego.report()} == {
        "s_connected_components": False,
        "get_linegraph": True,
    }


@pytest.mark.parametrize("is_before", [True, False])
def test_an_added_attribute_stays(is_before):
    with contextlib.ExitStack() as stack:
        if not is_before:
            slinego.accelerate()
        stack.callback(delattr, hyp_view.AttrList, "__iter__")
        hyp_view.AttrList.__iter__ = lambda self: reversed(self.data)
        slinego.accelerate()
        stack.callback(slinego.restore)
        H = hnx.Hypergraph(SETS)
        assert list(H.edges["A"]) == [2, 1]
        slinego.restore()
        assert list(H.edges["A"]) == [2, 1]


def unlike_ours(usual):
    """Make a private method of pandas fail for slinego alone."""

    def changed(*arguments, **keywords):
        if sys._getframe(1).f_globals["__name__"].startswith("slinego"):
            raise TypeError("takes other arguments")
        return usual(*arguments, **keywords)

    return changed


@pytest.mark.parametrize("name", ["_from_arrays", "_get_column_array", "_update_inplace"])
def test_a_pandas_whose_private_methods_differ(name, monkeypatch):
    changed = unlike_ours(getattr(pd.DataFrame, name))
    monkeypatch.setattr(pd.DataFrame, name, staticmethod(changed) if name == "_from_arrays" else changed)
    expected = [shown(script(seed, False)) for seed in range(3)]
    with pytest.warns(UserWarning, match="private methods of pandas"):
        switch = slinego.accelerate()
    with switch:
        assert hnx.Hypergraph([[k] for k in range(1000)]).edge_adjacency_matrix().nnz == 0
        constructed, measured = slinego.report()
        assert [shown(script(seed, False)) for seed in range(3)] == expected
    assert "private methods of pandas" in constructed.reason and measured.native


def test_pandas_that_infers_strings():
    def run():
        H = hnx.Hypergraph(pd.DataFrame({"edge": [*"AABC"], "node": [*"xyyz"]}))
        return shown([H.is_connected(), H, H.dual()])

    with pd.option_context("future.infer_string", True):
        expected = run()
        with slinego.accelerate():
            assert run() == expected
