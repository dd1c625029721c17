"""Random scripts of edits, derivations and queries must show the same with the switch off and on."""

import copy
import importlib
import os
import pickle
import random
import warnings

import hypernetx as hnx
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp

import slinego
from oracle import run_python

try:
    communities = importlib.import_module("hypernetx.algorithms.clustering.hypergraph_modularity")
except ImportError:
    communities = importlib.import_module("hypernetx.algorithms.hypergraph_modularity")

NAMES = [lambda side, k: f"{side}{7 * k % 31}"] * 3 + [lambda side, k: 7 * k % 31] * 2 + [lambda side, k: k / 2]
VALUES = [2, 0.5, np.float64(1.5), np.int64(3), np.float32(2), "red", None, True, [1], {"deep": 1}]


def shown(value):
    if isinstance(value, hnx.Hypergraph):
        views = value.edges, value.nodes, value.incidences
        tables = [(list(view), view.user_defined_properties, view.default_weight) for view in views]
        whole = [view.to_dataframe.sort_index(key=lambda index: index.map(str)) for view in views]
        state = [value._state_dict[key] for key in ("labels", "data", "dataframe")]
        lists = value.incidence_dict, value.nodes.memberships, value.incidences.incidence_store.data
        return shown([value.name, sorted(vars(value)), tables, whole, state, lists, value._dataframe])
    if isinstance(value, pd.DataFrame):
        types = [str(dtype) for dtype in (*getattr(value.index, "dtypes", [value.index.dtype]), *value.dtypes)]
        return types, list(value.index.names), shown(value.index.tolist()), shown(value.to_dict("list"))
    if isinstance(value, pd.Series):
        return shown(value.to_frame())
    if isinstance(value, np.ndarray):
        return str(value.dtype), shown(value.tolist())
    if hasattr(value, "es"):
        return shown([value.vs["name"], value.get_edgelist(), repr(value.es["weight"]), value.es.attributes()])
    if isinstance(value, nx.Graph):
        return shown([value._node, value._adj])
    if isinstance(value, dict):
        return [(shown(key), shown(item)) for key, item in value.items()]
    if isinstance(value, (list, tuple)):
        return type(value).__name__, [shown(item) for item in value]
    if isinstance(value, set):
        return sorted(map(repr, value))
    return type(value).__name__, f"{value:.10g}" if isinstance(value, float) else repr(value)


def construct(rng, name):
    sets = {name("e", k): [name("n", rng.randrange(14)) for _ in range(rng.randrange(1, 5))] for k in range(12)}
    table = pd.DataFrame(rng.sample(pairs := [(e, v) for e in sets for v in sets[e]], len(pairs)), columns=["a", "b"])
    some, is_numbered, shared = rng.sample(list(sets), 4), table.a.dtype == np.int64, {"weight": 2}
    narrow = table.astype(np.int32 if is_numbered else "string[pyarrow]" if table.a.dtype == object else np.float32)
    options = rng.choice(
        [
            {},
            {},
            {"default_cell_weight": 0.5, "default_edge_weight": 3, "name": "H", "extra": 1},
            {"edge_properties": {edge: {"weight": 2, "colour": "red"} for edge in some}},
            {"edge_properties": pd.DataFrame({"id": some, "weight": [1, 2, 3, 4], "kind": list("wxyz")})},
            {"edge_properties": pd.DataFrame({"id": some, "when": pd.Timestamp(0), "kind": pd.Categorical([*"wxyw"])})},
            {"node_properties": pd.DataFrame({"id": narrow.b.unique()[:3], "kind": pd.array([True, None, False])})},
            {"properties": pd.DataFrame({"id": some, "weight": 1.5})},
        ]
    )
    system, more = rng.choice(
        [
            (sets, {}),
            ({edge: set(nodes) for edge, nodes in sets.items()} | {name("e", 20): ()}, {}),
            ({edge: {v: {"weight": 2, "note": [v]} for v in nodes} for edge, nodes in sets.items()}, {}),
            ({edge: dict.fromkeys(nodes, shared) for edge, nodes in sets.items()}, {}),
            ({edge: {v: rng.choice([{}, {"weight": 2, "a": 1}]) for v in nodes} for edge, nodes in sets.items()}, {}),
            ({edge: np.array(nodes, np.int32 if is_numbered else None) for edge, nodes in sets.items()}, {}),
            ({edge: [(v, 0) for v in nodes] for edge, nodes in sets.items()}, {}),
            (list(sets.values()), {}),
            (table, {}),
            (table.to_numpy(), {}),
            (table.astype("category"), {}),
            (table.astype({"a": pd.CategoricalDtype([name("e", k) for k in range(20, -1, -1)])}), {}),
            (table.convert_dtypes(), {}),
            (narrow, {}),
            (narrow.assign(weight=[rng.choice([np.nan, 2.5]) for _ in pairs]), {}),
            (table.assign(w=range(len(table)), tag="t"), {"edge_col": "b", "node_col": "a", "cell_weight_col": "w"}),
            (table.assign(tag=1.5), {}),
            (table.assign(m=[{"k": k} for k in range(len(table))]), {"misc_cell_properties_col": "m"}),
        ]
    )
    if is_numbered and rng.random() < 0.1:
        return hnx.Hypergraph.from_incidence_matrix(sp.coo_matrix(([1] * len(table), (table.b, table.a))), **options)
    return hnx.Hypergraph(system, **options, **more)


def without_graphs(H):
    """A copy lacks the graphs that our measures never built, as the manual says."""
    H.set_state(sedgelg={}, snodelg={})
    return H


def is_sound(view):
    """HyperNetX's line graphs fail on tuples and are wrong for mixed labels, where we give the answer."""
    kinds = {tuple if isinstance(label, tuple) else isinstance(label, str) for label in view}
    return len(kinds) < 2 and tuple not in kinds


def steps(rng, name, H, other, held):
    edges, nodes = ([name(side, k) for k in rng.sample(range(15), 7)] for side in "en")
    edge, node, flag, value = edges[0], nodes[0], rng.random() < 0.5, copy.deepcopy(rng.choice(VALUES))
    field, view = rng.choice(["weight", "colour", "kind"]), rng.choice([H.edges, H.nodes])
    pair, parts = rng.choice([*H.incidences, (edge, node)]), [set(list(H.nodes)[k::2]) for k in (0, 1)]
    s, label = rng.choice([1, 1, 2]), rng.choice([*view, edge])
    table = rng.choice(held or [pd.DataFrame({"weight": [], "misc_properties": []})])
    is_edges = flag or not is_sound(H.nodes)
    measures = {
        "connected": lambda: H.is_connected(s, is_edges),
        "components": lambda: list(H.s_components(s, is_edges)),
        "subgraphs": lambda: list(H.s_component_subgraphs(s, is_edges)),
        "betweenness": lambda: hnx.s_betweenness_centrality(H, s, is_edges),
        "harmonic": lambda: hnx.s_harmonic_centrality(H, s, is_edges),
        "distance": lambda: H.edge_distance(edge, edges[1], s),
        "line graph": lambda: H.get_linegraph(s, is_edges),
        "line graphs": lambda: [H.get_linegraph(s) for s in (1, 2)],
        "two-section": lambda: communities.two_section(H),
        "modularity": lambda: communities.modularity(H, parts, lambda d, c: (c / d) ** 2),
        "kumar": lambda: random.seed(0) or communities.kumar(H, 0.2),
    }
    return (measures if is_sound(H.edges) else {}) | {
        "hold": lambda: held.append(view.user_defined_properties if flag else view.property_store._data),
        "hold the cells": lambda: held.append(H.df if flag and len(H.df) else H.incidences.user_defined_properties),
        "hold a column": lambda: held.append(view.user_defined_properties["weight"]),
        "let go": held.clear,
        "write through": lambda: table.loc.__setitem__((label, "weight") if table.ndim > 1 else slice(None), 9),
        "write to a held dict": lambda: table["misc_properties"].iloc[-1].update(mark=value),
        "write to a dict": lambda: view[label].misc_properties.update(mark=value),
        "table": lambda: view.dataframe.sort_index(),
        "members": lambda: [list(view[label]) for label in view],
        "properties": lambda: [view[label].properties for label in view],
        "fields": lambda: [(view[label].weight, view[label].colour, H.get_properties(label)) for label in view],
        "set all": lambda: [setattr(view[label], field, value) for label in view],
        "set weights": lambda: [setattr(H.edges[e], "weight", k / 2 if flag else k) for k, e in enumerate(H.edges)],
        "set one": lambda: setattr(H.edges[edge], field, value),
        "set cell": lambda: setattr(H.incidences[pair], field, value),
        "defaults": lambda: view.set_defaults({"kind": "plain"}),
        "has": lambda: [node in H, edge in H.edges, pair in H.incidences, [1] in H, 7.0 in H, H.edges["none"]],
        "sizes": lambda: [H.size(e) for e in H.edges] + [H.size(edge, nodes)],
        "degrees": lambda: [H.degree(v, 2, 3 if flag else None) for v in H.nodes],
        "dual": lambda: H.dual(share_properties=flag),
        "to edges": lambda: H.restrict_to_edges(iter(edges), "part"),
        "to nodes": lambda: H.restrict_to_nodes([*nodes, None] if flag else nodes),
        "add": lambda: H.add_incidence(edge, node, inplace=flag, colour=value),
        "add edge": lambda: H.add_edge(edge, weight=3),
        "remove edges": lambda: H.remove_edges(edges[:2], inplace=flag),
        "remove nodes": lambda: H.remove_nodes(nodes[:2], inplace=flag),
        "rename": lambda: H.rename(edges={edge: edges[1]}, inplace=False),
        "clone": H.clone,
        "union": lambda: H.union(other),
        "singletons": lambda: (H.singletons(), H.remove_singletons()),
        "collapse edges": lambda: H.collapse_edges(use_counts=flag),
        "collapse nodes": lambda: H.collapse_nodes(return_counts=flag, aggregate_cells_by={"weight": "max"}),
        "classes": lambda: H.collapse_nodes_and_edges(return_equivalence_classes=True),
        "bipartite": lambda: list(H.bipartite(keep_data=flag).nodes(data=True)),
        "copy": lambda: without_graphs(copy.deepcopy(H) if flag else pickle.loads(pickle.dumps(H))),
        "look": lambda: [H],
    }


def script(seed, is_watched):
    """To look at a hypergraph finishes what was put off, so scripts also run unwatched."""
    rng, log, held = random.Random(seed), [], []
    name = rng.choice(NAMES)
    made, other = [construct(rng, name)], construct(rng, name)
    for _ in range(12):
        H = rng.choice(made)
        chosen, step = rng.choice(list(steps(rng, name, H, other, held).items()))
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", UserWarning)
            try:
                result = step()
            except Exception as error:
                result = type(error).__name__
        if isinstance(result, hnx.Hypergraph):
            made.append(result)
        else:
            log.append((chosen, shown(result)))
        log.append((chosen, sorted({str(warning.message) for warning in caught})))
        log.append((chosen, shown([H, held] if is_watched else held)))
    return log, made


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("seed", range(int(os.environ.get("SLINEGO_SCRIPTS", "24"))))
def test_a_random_script_shows_the_same(seed, request):
    if seed % 3:
        request.getfixturevalue("toys_are_large")
    with pd.option_context("mode.copy_on_write", seed % 7 == 0):
        expected, plain = script(seed, seed % 2)
        with slinego.accelerate():
            log, made = script(seed, seed % 2)
    for step, expected_step in zip(log, expected, strict=True):
        assert step == expected_step
    assert shown(made) == shown(plain)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("seed", range(6))
def test_kumar_finds_the_same_communities(seed, capsys, toys_are_large):
    rng = random.Random(seed)
    sets = [[10 * (k % 4) + v for v in rng.sample(range(11), rng.randrange(1, 5))] for k in range(60)]
    ladder = [[k, k + 1] for k in range(27)] + [[k, 27 - k] for k in range(12)]  # full of ties

    def run():
        random.seed(seed)
        H = hnx.Hypergraph(ladder if seed % 2 else sets)
        return shown([communities.kumar(H, verbose=True), H]), capsys.readouterr().out, random.random()

    expected = run()
    with slinego.accelerate():
        assert run() == expected


@pytest.mark.filterwarnings("ignore")
def test_a_large_table_shows_the_same():
    rng = random.Random(0)
    table = pd.DataFrame([(f"é{rng.randrange(60)}", f"{rng.choice('aZ🙂あ')}{rng.randrange(60)}") for _ in range(9000)])

    def run():
        H = hnx.Hypergraph(table.assign(when=pd.Series([pd.Timestamp(0)] * len(table), dtype=object)))
        D = H.dual()
        D.incidences[next(iter(D.incidences))].colour = "red"
        numbered = hnx.Hypergraph([[7 * k % 501, -k] for k in range(400)])
        return [
            H,
            D,
            pickle.loads(pickle.dumps(H.dual())),
            H.collapse_nodes(),
            H.restrict_to_edges(list(H.edges)[1:]),
            numbered,
            numbered.df,
        ]

    with slinego.accelerate():
        made = run()
    assert shown(made) == shown(run())


def toy():
    return hnx.Hypergraph({"A": [*"abc"], "B": [*"bcd"], "C": [*"de"], "D": [*"de"], "E": [*"efa"]})


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("measure", [lambda H: H.is_connected(edges=True), hnx.s_betweenness_centrality])
def test_later_calls_cannot_tell_that_a_measure_built_no_graph(measure):
    def run():
        H = toy()
        H.edges["B"].weight = 5
        measure(H)
        clone, collapsed = H.clone(), H.collapse_edges()
        clone.edges["A"].colour = H.edges["C"].colour = "red"
        return shown([H, clone, collapsed, communities.modularity(H, [{*"abc"}, {*"def"}]), H.get_linegraph()])

    expected = run()
    with slinego.accelerate(strict=True):
        assert run() == expected


def test_a_frame_that_was_taken_before_the_switch():
    H = toy()
    table = H.edges.user_defined_properties
    with slinego.accelerate():
        for edge in H.edges:
            H.edges[edge].colour = "red"
        table.loc["E", "weight"] = 9
        assert (H.edges["E"].weight, list(table.index), list(H.edges.dataframe.index)) == (9, [*"ABCDE"], [*"ABCDE"])


def test_an_incidence_store_answers_from_its_table():
    with slinego.accelerate():
        store = hnx.classes.incidence_store.IncidenceStore(pd.DataFrame({"nodes": ["a", "b"], "edges": ["A", "B"]}))
        assert (("a", "A") in store, ("A", "a") in store) == (True, False)
        store.restrict_to(0, ["B"], inplace=True)
        assert ("a", "A") not in store


@pytest.mark.parametrize("most_rows_copied", [0, 10**6])
@pytest.mark.parametrize("properties", [None, {0: {"tags": []}}])
def test_restrictions_share_the_rows_that_a_measure_added(properties, most_rows_copied, monkeypatch):
    monkeypatch.setattr("slinego._accelerator.hypernetx.switch._MOST_ROWS_COPIED", most_rows_copied)
    with slinego.accelerate():
        H = hnx.Hypergraph({k: [k, k + 1] for k in range(6000)}, node_properties=properties)
        H.is_connected(), H.nodes[1].elements
        part, other = H.restrict_to_edges([0]), H.restrict_to_edges([0])
        dicts = vars(part.nodes.property_store)["_data"]["misc_properties"]
        assert len(set(map(id, dicts))) <= 2
    part.nodes[1].weight, part.nodes[1].colour = 2, "red"
    assert [(each.nodes[1].weight, each.nodes[1].colour) for each in (part, other, H)] == [(2, "red"), *[(1, None)] * 2]
    assert part.nodes[0].colour is None
    monkeypatch.undo()
    with slinego.accelerate():
        pass
    assert "_data" not in vars(type(H.nodes.property_store))


@pytest.mark.filterwarnings("ignore")
def test_writes_through_held_columns_and_dicts():
    def run():
        H = hnx.Hypergraph({"A": [1, 2], "B": [2, 3]}, node_properties=pd.DataFrame({"id": [1, 2, 3], "age": 10}))
        ages, dicts = (H.nodes.user_defined_properties[name] for name in ("age", "misc_properties"))
        misc, seen = H.nodes[2].misc_properties, []
        for value in (0, False, np.zeros(3)):
            H.nodes[1].a = misc["x"] = value
            ages += 0.5
            dicts.at[1] = {"a": 2}
            seen += [H.nodes[1].properties, shown(H.restrict_to_edges(["A"]))]
        return shown([seen, H])

    expected = run()
    with slinego.accelerate():
        assert run() == expected


@pytest.mark.parametrize("kind", ["int32", "Int64", "category", "string"])
def test_columns_of_other_types_do_not_fall_back(kind):
    with slinego.accelerate():
        H = hnx.Hypergraph(pd.DataFrame({"edge": np.arange(2000) // 2, "node": np.arange(2000) % 7}).astype(kind))
        assert H.dual().restrict_to_nodes(list(H.edges)[:2]).shape == (2, 4)
    assert [row.reason for row in slinego.report()] == [None] * 4


def test_the_usual_steps_do_not_fall_back(monkeypatch):
    with slinego.accelerate():
        H = hnx.Hypergraph({f"e{k}": [f"n{k}", f"n{k + 1}"] for k in range(1500)})
        added, add = [], pd.Index.insert
        monkeypatch.setattr(pd.Index, "insert", lambda *arguments: added.append(1) or add(*arguments))
        assert sum(len(H.edges[edge]) for edge in H.edges) == 3000
        H.dual(), H.restrict_to_edges(["e1"]), H.restrict_to_nodes(["n1"]), H.remove_singletons(), H.collapse_edges()
        communities.two_section(H), communities.modularity(H, [set(H.nodes)])
    assert len(added) < 10
    assert [row.native for row in slinego.report()] == [True] * 10


def test_a_pickle_needs_no_slinego(tmp_path):
    with slinego.accelerate():
        H = hnx.Hypergraph({f"e{k}": [k, k + 1] for k in range(1500)})
        for k, edge in enumerate(H.edges):
            H.edges[edge].weight = k
        (tmp_path / "H").write_bytes(pickle.dumps(H))
    assert [(row.call, row.native) for row in slinego.report()] == [("Hypergraph", True)]
    code = """
        import pickle
        sys.modules["slinego"] = None
        print(int(pickle.load(open(sys.argv[1], "rb")).edges["e1499"].weight))
    """
    assert run_python(code, tmp_path / "H").strip() == "1499"


def test_an_unknown_version_warns_once():
    printed = run_python("""
        import warnings, hypernetx, slinego
        hypernetx.__version__ = "3.0.0"
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            for _ in range(2):
                with slinego.accelerate():
                    hypernetx.Hypergraph([[1, 2]])
        print([str(w.message).count("unknown hypernetx version 3.0.0") for w in caught])
    """)
    assert printed.strip() == "[1]"
