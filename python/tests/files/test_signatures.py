"""What slinego does not read is refused for what it is, and no text is taken for hyperedges as a last resort."""

import gzip
import pickle
import re
import sqlite3
from pathlib import Path

import numpy as np
import pytest

import slinego
from optional import hypergraphx, nx, pd, sp
from oracle import members

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

MATRIX = np.array([[1, 0], [1, 1], [0, 1]])


def two_mode():
    graph = nx.Graph([("A", "x"), ("A", "y"), ("B", "y"), ("B", "z")])
    nx.set_node_attributes(graph, {name: int(name.islower()) for name in graph}, "bipartite")
    return graph


def save_hypergraphx(path):
    pytest.importorskip("hypergraphx.readwrite").save_hypergraph(
        hypergraphx.Hypergraph([(1, 2), (2, 3)]), str(path), fmt="json"
    )


@pytest.mark.parametrize(
    ("name", "save", "library"),
    [
        ("a.npy", lambda path: np.save(path, MATRIX), "numpy"),
        ("a.npz", lambda path: sp.save_npz(path, sp.csr_array(MATRIX)), "scipy.sparse"),
        ("a.pkl", lambda path: pd.to_pickle([["x", "y"], ["y", "z"]], path), "pandas"),
        ("a.graphml", lambda path: nx.write_graphml(two_mode(), path), "networkx"),
        ("a.gexf", lambda path: nx.write_gexf(two_mode(), path), "networkx"),
        ("a.gml", lambda path: nx.write_gml(two_mode(), path), "networkx"),
        ("a.txt", lambda path: path.write_text("+1 1:1 2:0.5\n-1 2:1 3:1\n+1 4:1 5:2\n"), "sklearn.datasets"),
        ("a.json", save_hypergraphx, "hypergraphx.readwrite"),
    ],
)
def test_the_call_in_a_refusal_gets_the_file_in(tmp_path, name, save, library):
    pytest.importorskip(library)
    save(path := tmp_path / name)
    with pytest.raises(ValueError, match="which slinego does not read") as refusal:
        slinego.read(path)
    call = re.search(r"call (slinego\.Hypergraph\([^;]*\))", str(refusal.value))[1]
    H = eval(call, {"slinego": slinego, "path": path, library.split(".")[0]: __import__(library)})
    assert (set(H.sizes.tolist()), slinego.s_linegraph(H).weight.tolist()) == ({2}, [1])


@pytest.mark.parametrize("name", ["a.txt", "a.csv", "a.gz"])
@pytest.mark.parametrize(
    ("kind", "content"),
    [
        ("RIS", "Provider: a library\n\nTY  - JOUR\nAU  - Ash, K.\nER  - \n"),
        ("BibTeX", "% notes\n@Article{ash:2020,\n  author = {Ash, K. and Elm, L.},\n}\n"),
        ("MEDLINE", "\nPMID- 12\nAU  - Ash K\n"),
        ("Web of Science", "\ufeffFN An export\nVR 1.0\nPT J\nAU Ash, K\n"),
        ("XML", '<?xml version="1.0"?>\n<sets>\n<set a="1 2"/>\n</sets>\n'),
        ("HTML", "<!DOCTYPE html>\n<html><body>404, not found</body></html>\n"),
        ("HDF5", b"\x89HDF\r\n\x1a\n\0\0"),
        ("pandas' JSON", '{"set":{"0":"A","1":"A"},"item":{"0":"x","1":"y"}}'),
    ],
)
def test_signatures_hold_under_any_name(read, name, kind, content):
    content = content.encode() if isinstance(content, str) else content
    with pytest.raises(ValueError, match=f"this is .*{kind}") as refusal:
        read(name, gzip.compress(content) if name == "a.gz" else content)
    assert "format='lines'" not in str(refusal.value)


def test_a_database_is_named(tmp_path):
    database = sqlite3.connect(tmp_path / "a.db")
    database.execute("create table pairs (edge, node)")
    database.close()
    with pytest.raises(ValueError, match=r"SQLite.*from_table"):
        slinego.read(tmp_path / "a.db")


class Trap:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return Path.touch, (self.path,)


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_a_pickle_is_never_opened(read, tmp_path, protocol):
    for data in (Trap(tmp_path / "opened"), [Trap(tmp_path / "opened")], {"A": [1, 2]}):
        with pytest.raises(ValueError, match=r"a pickle.*only if you trust it"):
            read("a.pkl", pickle.dumps(data, protocol))
    assert not (tmp_path / "opened").exists()


@pytest.mark.parametrize(
    ("text", "evidence"),
    [
        ("TP53\nMYC\nEGFR\n", "one cell each"),
        ("def f(x):\n    y = {x: 1}\n    y += [x]\n    return\n", "markup"),
        ("It was a dark and very stormy night, and the rain fell hard on us\nThe end of it all was far off\n", "prose"),
    ],
)
def test_lines_need_evidence_or_the_users_word(read, text, evidence):
    with pytest.raises(ValueError, match=f"no format that slinego knows.*{evidence}"):
        read("a.txt", text)
    assert read("a.txt", text, format="lines").num_edges == text.count("\n")


def test_a_table_may_quote_another_format(read):
    text = 'paper,author,citation\nA,x,"\n@article{a,\n year = 1}"\n'
    assert members(read("a.csv", text, edge="paper", node="author")) == {"A": {"x"}}
