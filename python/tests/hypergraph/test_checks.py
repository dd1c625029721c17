"""The checks on the result are the same for every way in, and their advice gives the right links."""

import ast
import io
import json
import random
import re
import warnings

import numpy as np
import pytest

import slinego
from optional import igraph, nx, pd
from oracle import brute_force, members
from slinego import Hypergraph

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

OPTION = r"""\w+=(?:'(?:[^'\\]|\\.)*'|\[[^\]]*\]+(?:'\])?|\w*)"""


def random_sets(seed):
    draw = random.Random(seed)
    nodes = [f"tt{k}" for k in draw.sample(range(100, 999), 40)]
    return {f"nm{k}": draw.sample(nodes, draw.randint(2, 6)) for k in draw.sample(range(1000, 9999), 30)}


def links(sets):
    """By position, since some layouts have no names for the hyperedges."""
    return brute_force(list(sets.values()), 1)


def attempt(load, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            return load(**options), "".join(str(warning.message) for warning in caught)
        except ValueError as error:
            return None, str(error)


def advised(message, known):
    """Take the first remedy of every doubt. What it leaves open, the user knows."""
    options = {}
    for line in message.splitlines():
        remedy = re.search(rf"give ({OPTION}(?:(?:, | and ){OPTION})*)", line)
        for option in re.findall(OPTION, remedy[1] if remedy else ""):
            name, _, value = option.partition("=")
            options[name] = ast.literal_eval(value) if value else known[name]
    return options


def follow(load, known):
    options = {}
    for step in range(4):
        H, message = attempt(load, **options)
        if not message:
            assert step, "it was read with no word said"
            return H
        options |= advised(message, known)
    pytest.fail(f"after {options}, it still says {message}")


def pairs(sets):
    return [(edge, node) for edge, nodes in sets.items() for node in nodes]


def with_mark(mark):
    return lambda sets: [("id", "item"), *pairs(sets), *((edge, mark) for edge in list(sets)[::2])]


def in_one_cell(separator, end=""):
    return lambda sets: [("id", "item"), *((edge, separator.join(nodes) + end) for edge, nodes in sets.items())]


TABLES = {
    **{mark: with_mark(mark) for mark in ("\\N", "None", "-", "(no genres listed)", "[No author name available]")},
    **{separator: in_one_cell(separator) for separator in (";", "; ", "|", ", ", " and ", "/", "::", " ")},
    "final full stop": in_one_cell(", ", "."),
    "a last 'and'": lambda sets: [("id", "item"), *((a, f"{', '.join(b[1:])} and {b[0]}") for a, b in sets.items())],
    "tags": lambda sets: [("id", "item"), *((edge, f"<{'><'.join(nodes)}>") for edge, nodes in sets.items())],
    "printed lists": lambda sets: [("id", "item"), *((edge, str(nodes)) for edge, nodes in sets.items())],
    "case": lambda sets: [("id", "item"), *((a, b.upper() if k % 3 else b) for k, (a, b) in enumerate(pairs(sets)))],
    "a column between": lambda sets: [("id", "kind", "item"), *((a, "film", b) for a, b in pairs(sets))],
    "lists further on": lambda sets: [("id", "kind", "item"), *((a, "film", ";".join(b)) for a, b in sets.items())],
    "row numbers": lambda sets: [("row", "id", "item"), *((str(k), *pair) for k, pair in enumerate(pairs(sets)))],
    "zeros": lambda sets: [
        ("id", "item", "seen"),
        *((a, b, int(b in sets[a])) for a in sets for b in dict.fromkeys(node for _, node in pairs(sets))),
    ],
}


def as_text(rows):
    return "".join("\t".join(map(str, row)) + "\n" for row in rows)


def as_records(rows):
    return [dict(zip(rows[0], row, strict=True)) for row in rows[1:]]


WAYS = {
    "text": lambda read, rows, **options: read("a.tsv", as_text(rows), **options),
    "json": lambda read, rows, **options: read("a.json", json.dumps(as_records(rows)), **options),
    "records": lambda read, rows, **options: Hypergraph.from_table(as_records(rows), **options),
    "frame": lambda read, rows, **options: Hypergraph.from_table(pd.DataFrame(as_records(rows)), **options),
}


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("layout", TABLES)
def test_advice_on_a_table_gives_the_right_links(read, layout, way):
    for seed in range(5):
        sets = random_sets(seed)
        rows = TABLES[layout](sets)
        H = follow(lambda rows=rows, **options: WAYS[way](read, rows, **options), {"edge": "id", "node": "item"})
        assert links(members(H)) == links(sets)


def numbered(sets):
    return [[int(node[2:]) for node in nodes] for nodes in sets.values()]


def as_matrix(sets, stray):
    nodes = sorted({node for _, node in pairs(sets)})
    text = as_text([["item", *sets], *([node, *(int(node in x) for x in sets.values())] for node in nodes)])
    return text.replace("\t0", f"\t{stray}", 1)


@pytest.mark.parametrize(
    ("name", "write"),
    [
        ("a.dat", lambda sets: "".join(f"{a[2:]}::{b[2:]}::5::97830{a[2:]}\n" for a, b in pairs(sets))),
        ("a.tsv", lambda sets: "!version: 2\n!\n!made by us\n" + as_text([("id", "item"), *pairs(sets)])),
        ("a.txt", lambda sets: as_text([k, *nodes] for k, nodes in enumerate(numbered(sets)))),
        ("a.txt", lambda sets: as_text([len(nodes), *nodes] for nodes in numbered(sets))),
        ("a.txt", lambda sets: as_text([edge, *nodes] for edge, nodes in sets.items())),
        ("a.txt", lambda sets: as_text([*nodes, -1] for nodes in numbered(sets))),
        ("a.txt", lambda sets: "".join("|".join(f"Ann {node}" for node in nodes) + "\n" for nodes in sets.values())),
        ("a.txt", lambda sets: "".join(" | ".join(nodes) + "\n" for nodes in sets.values())),
        ("a.json", lambda sets: json.dumps(pairs(sets))),
        ("a.json", lambda sets: json.dumps(dict(zip(("id", "item"), zip(*pairs(sets), strict=True), strict=True)))),
        ("a.json", lambda sets: json.dumps({edge: {"kind": "film", "item": nodes} for edge, nodes in sets.items()})),
        ("a.tsv", lambda sets: as_matrix(sets, "0")),
        ("a.tsv", lambda sets: as_matrix(sets, "#DIV/0!")),
    ],
)
def test_advice_on_a_file_gives_the_right_links(read, name, write):
    for seed in range(5):
        text = write(sets := random_sets(seed))
        H = follow(lambda text=text, **options: read(name, text, **options), {"edge": "id", "node": "item"})
        assert links(members(H)) == links(sets)


@pytest.mark.parametrize(
    "make",
    [
        pairs,
        lambda sets: iter(pairs(sets)),
        lambda sets: list(map(list, zip(*pairs(sets), strict=True))),
        lambda sets: dict(zip(("id", "item"), zip(*pairs(sets), strict=True), strict=True)),
        lambda sets: [{"id": edge, "item": node} for edge, node in pairs(sets)],
        lambda sets: pd.DataFrame(pairs(sets)).to_dict(),
        lambda sets: [[edge, *nodes] for edge, nodes in sets.items()],
        lambda sets: [[len(nodes), *nodes] for nodes in numbered(sets)],
        lambda sets: {edge: [*nodes, "\\N"] for edge, nodes in sets.items()},
        lambda sets: {edge: ["|".join(nodes)] for edge, nodes in sets.items()},
        lambda sets: [[int(node in x) for x in sets.values()] for node in sorted({node for _, node in pairs(sets)})],
    ],
)
def test_the_call_that_an_object_is_advised_gives_the_right_links(make):
    for seed in range(5):
        sets = random_sets(seed)
        H, message = attempt(lambda sets=sets: Hypergraph(make(sets)))
        call = re.search(r"call (Hypergraph[.\w]*(\(.*\))?)|give ([\[{].*data[\]}])", message)
        code = f"Hypergraph({call[3]})" if call[3] else call[1] + "(data)" * (call[2] is None)
        names = {"Hypergraph": Hypergraph, "pandas": pd, "H": H, "data": make(sets)}
        assert links(members(eval(code, names))) == links(sets)


@pytest.mark.parametrize("library", ["networkx", "igraph"])
def test_the_line_that_a_graph_is_advised_gives_it_sides(library):
    sets = random_sets(0)
    G = nx.Graph()
    G.add_nodes_from(sets, kind="paper")
    G.add_nodes_from((node for _, node in pairs(sets)), kind="author")
    G.add_edges_from(pairs(sets))
    G = G if library == "networkx" else igraph.Graph.from_networkx(G)
    with pytest.raises(TypeError, match="'kind' names its sides") as refusal:
        Hypergraph(G)
    exec(re.search("run (.*) first", str(refusal.value))[1], {"G": G, "networkx": nx})
    assert links(members(Hypergraph(G))) == links(sets)


def test_ids_that_start_the_lines_are_found_among_like_numbers(read):
    draw = random.Random(0)
    sets = {user: draw.sample(range(500), draw.randint(1, 9)) for user in draw.sample(range(500), 300)}
    H = follow(lambda **options: read("a.txt", as_text([k, *x] for k, x in sets.items()), **options), {})
    assert members(H) == {user: set(items) for user, items in sets.items()}


def test_a_mark_that_is_rare_beside_the_nodes_is_found_among_the_cells():
    draw = random.Random(0)
    cells = ["[No author]"] * 3 + [";".join(f"a{k}" for k in draw.sample(range(50), 4)) for _ in range(200)]
    with pytest.warns(UserWarning, match="No author.*is in 3 hyperedges"):
        Hypergraph.from_table({"id": range(203), "item": cells}, split=";")


def test_a_mark_shows_its_share_of_the_links():
    sets = {k: ["\\N"] for k in range(10)} | {10 + k: [f"a{k}", f"a{k + 1}"] for k in range(6)}
    with pytest.warns(UserWarning, match=r"'\\\\N' is in 10 hyperedges and makes 90% of the links"):
        H = Hypergraph(sets)
    assert slinego.s_linegraph(H).num_edges == 45 + 5


@pytest.mark.parametrize(
    ("rows", "evidence"),
    [
        ([(f"e{k // 2}", f"n{k}") for k in range(100)], "none of the 100 nodes is in two hyperedges"),
        ([(f"e{k // 4}", f"n{k % 4}") for k in range(100)], "nearly all 25 hyperedges have the same nodes"),
        ([(f"e{k % 2}", f"n{k // 2}") for k in range(100)], r"all 100 incidences are in the hyperedges \['e0', 'e1'\]"),
        ([(f"e{k}", f"n{k % 9}") for k in range(100)], "each of the 100 hyperedges has just one node"),
    ],
)
@pytest.mark.parametrize("way", WAYS)
def test_shapes_of_a_misreading(read, way, rows, evidence):
    with pytest.warns(UserWarning, match=evidence):
        WAYS[way](read, [("id", "item"), *rows])


@pytest.mark.parametrize(
    "data",
    [
        [[1], [2]],
        [[1, 2], [1, 2], [1, 2]],
        [[1, 2, 3], [2, 3, 4], [3, 4, 5]],
        [[0, 1], [1, 2, 3], [2, 3], [3, 4]],
        [["a", "b"], ["A", "c"]],
        {"A": ["x", "y"], "B": ["z", "w"]},
        {"Moss": ["Smith, J.", "Li, K."], "Ferns": ["Li, K."]},
        {"A": {"x": 1.0, "y": 2.0}, "B": {"y": 1.0}},
        {"A": [".net", "java", "go"], "B": [".net", "rust", "c"]},
        np.eye(3),
    ],
)
def test_toys_get_no_warning(data):
    assert Hypergraph(data).num_edges == len(data)


@pytest.mark.parametrize("seed", range(20))
def test_sound_data_gets_no_warning(read, seed):
    sets = random_sets(seed)
    found = [Hypergraph(sets), Hypergraph(list(sets.values())), Hypergraph(numbered(sets))]
    found += [way(read, [("id", "item"), *pairs(sets)]) for way in WAYS.values()]
    assert all(links(members(H)) == links(sets) for H in found)


def test_once_the_columns_are_named_the_others_are_not_judged(read):
    text = "id,item,count\nA,x,0\nB,x,\n"
    assert members(read("a.csv", text, edge="id", node="item")) == {"A": {"x"}, "B": {"x"}}


def test_json_objects_in_cells_are_never_offered_a_split():
    cells = [json.dumps([{"id": k, "name": "Ash"}, {"id": 9, "name": "Elm"}]) for k in range(3)]
    with pytest.warns(UserWarning, match="json.loads") as caught:
        Hypergraph.from_table({"id": list("ABC"), "item": cells})
    assert "split=" not in str(caught[0].message)


def test_a_few_genes_that_differ_in_case_are_left_alone():
    genes = ["mip1", "MIP1", *(f"C1orf{k}" for k in range(2000))]
    assert Hypergraph({"A": genes, "B": genes[:9]}).num_nodes == 2002
    with pytest.warns(UserWarning, match="Case tells some names apart.* only if each such pair is one thing"):
        Hypergraph({"A": genes[:9], "B": genes[:2]})


def test_a_notebook_shows_the_reading_with_labels_as_text():
    H = slinego.read(io.StringIO("paper;author\n<b>A;x\n<b>A;y\nB;y\n"))
    shown = re.sub("<[^>]*>", " ", H._repr_html_()).replace("&#x27;", "'")
    for fact in (
        "';'",
        "hyperedge 0 ('paper'), node 1 ('author')",
        "'y' in 2, 'x' in 1",
        "'&lt;b&gt;A' holds 'x', 'y'",
    ):
        assert fact in shown
