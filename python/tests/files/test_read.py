import bz2
import gzip
import json
import lzma
import re
import warnings

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from pyarrow import feather

import slinego
from optional import openpyxl, pd, scipy_io, sp
from oracle import SHARED_DATA, members, needs_shared_data
from samples import CLEAN, EXPECTED, HIF, HYGRA, MATRIX, SAMPLES
from slinego._files import streams

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize(
    ("suffix", "save"),
    [
        ("", str.encode),
        ("", lambda text: text.replace("\n", "\r\n").encode("utf-8-sig")),
        ("", lambda text: text.replace("\n", "\r").encode("cp1252")),
        ("", lambda text: text.encode("utf-16")),
        ("", lambda text: text.encode("utf-16-be")),
        (".gz", lambda text: gzip.compress(text.encode())),
        (".BZ2", lambda text: bz2.compress(text.encode())),
        (".xz", lambda text: lzma.compress(text.encode())),
        (".zst", lambda text: pa.compress(text.encode(), "zstd", asbytes=True)),
    ],
)
def test_formats_however_they_are_saved(read, name, suffix, save):
    text, expected = SAMPLES[name]
    warnings.filterwarnings("ignore", ".* is read as Windows-1252, which gives 'Café'")
    assert members(read(name.upper() + suffix, save(text))) == expected


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace(",", ";"),
        CLEAN.replace(",", "\t"),
        "sep=|\n" + CLEAN.replace(",", "|"),
        '"' + CLEAN.replace(",", '" , "').replace("\n", '"\n"')[:-1],
        CLEAN.replace(",", " ,  ").replace("\n", " \n "),
        CLEAN.replace("\n", "\n\n,\n"),
        "# made by hand, twice\n" + CLEAN.replace("\na#b", "\n# note, here\n%plain\na#b"),
        "Our export\n" + CLEAN,
        "Our export,\n,\nas of May, 2024\n" + CLEAN.replace("edge,node", "EDGE,Node"),
        CLEAN.replace("\n", ",0.5\n").replace("node,0.5", "node,weight"),
        "," + CLEAN.replace("\n", "\n9,")[:-2],
        CLEAN.rstrip(),
        CLEAN.replace("\na#b", "\n\ufeffa#b"),
        "#,edge,node\n" + "".join(f"{k},{row}\n" for k, row in enumerate(CLEAN.split()[1:])),
        "#\tedge\tnode\n" + "".join(f"{k},{row}\n".replace(",", "\t") for k, row in enumerate(CLEAN.split()[1:])),
        '"edge","node"\n' + "".join(f'"{k}",{row}\n' for k, row in enumerate(CLEAN.split()[1:])),
    ],
)
def test_tables_as_people_save_them(read, text):
    assert members(read("a.csv", text)) == EXPECTED
    assert members(read("a.csv", text, edge="Node", node="edge").dual()) == EXPECTED


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "club,who,kind,role\nchess,ann,club,chair\nred,cy,team,member\nz,bo,x,y\n",
            {"chess": {"ann"}, "red": {"cy"}, "z": {"bo"}},
        ),
        ("table,column\nusers,email\nusers,name\norders,id\n", {"users": {"email", "name"}, "orders": {"id"}}),
    ],
)
def test_rows_that_sound_like_a_header_lose_nothing_above_them(read, text, expected):
    assert members(read("a.csv", text, edge=0, node=1, header=True)) == expected
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        assert members(read("a.csv", text)) == expected


def test_a_stray_quote_that_swallows_rows_warns(read):
    with pytest.warns(UserWarning, match="line 2: a quoted cell"):
        read("a.tsv", '1\t1\tplain\n1\t2\t"open\n2\t3\t12"\n')
    assert members(read("a.csv", '1,1,"free,\ntext"\n', edge=0, node=1)) == {1: {1}}


def test_a_wrong_delimiter_is_named(read):
    with pytest.raises(ValueError, match=r"line 2: .*delimiter="):
        read("a.csv", CLEAN, delimiter="\t", header=True)


def test_a_named_pandas_index_comes_first(tmp_path):
    frame = pd.DataFrame({"paper": ["A", "B"], "author": ["x", "x"], "year": [1, 2]})
    frame.set_index("paper").to_parquet(tmp_path / "named.parquet")
    with pytest.warns(UserWarning, match="edge='paper', node='author'"):
        assert members(slinego.read(tmp_path / "named.parquet")) == {"A": {"x"}, "B": {"x"}}
    frame.to_parquet(tmp_path / "unnamed.parquet", index=True)
    assert members(slinego.read(tmp_path / "unnamed.parquet")) == {"A": {"x"}, "B": {"x"}}


def test_formulas_without_values_are_no_blank_row(tmp_path):
    book = openpyxl.Workbook()
    for row in [["edge", "node"], ["A", "x"], [None, None], ["=A2", '="y"'], ["B", "y"]]:
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    with pytest.raises(ValueError, match="line 4: its formulas"):
        slinego.read(tmp_path / "a.xlsx")


def test_a_column_is_integers_only_if_every_value_is(read, monkeypatch):
    monkeypatch.setattr(streams, "CHUNK_BYTES", 1000)
    H = read("a.csv", "".join(f"{k},{-k}\n" for k in range(5000)) + "5000,1.0\n5000,0\n")
    assert (H.edge_labels, H.node_labels[-2:]) == (range(5001), ["-4999", "1.0"])


@pytest.mark.parametrize(
    ("name", "text", "words", "expected", "settled"),
    [
        ("a.csv", "x,y\nu,v\n", "header=False", {"u": {"v"}}, {"header": True}),
        ("a.edges", "x y\nu v\n", "header=True", {"x": {"y"}, "u": {"v"}}, {"header": False}),
        ("a.txt", "1 2\n1 3\n", "format='lines'", {1: {2, 3}}, {"format": "pairs"}),
        ("a.dat", "1 2\n1 3\n", "format='pairs'", {0: {1, 2}, 1: {1, 3}}, {"format": "lines"}),
        ("a.csv", "1,2\n1,3,4\n1,5\n", "line 2.*format='lines'", {1: {2, 3, 5}}, {"format": "pairs"}),
        ("a.csv", "edge,node\nx,1\n#go,2\n", "line 3.*comments=True", {"x": {1}, "#go": {2}}, {"comments": False}),
        ("a.csv", "#a,b\n1,1\n#REF!,2\n", "line 3.*comments=False", {1: {1}}, {"comments": True}),
        ("a.csv", "node,edge\n1,2\n", "edge='edge'", {1: {2}}, {"edge": 0, "node": 1}),
        ("a.csv", "id,user\n#10,x\n13,x\n", "line 2.*comments=False", {13: {"x"}}, {"comments": True}),
        ("a.csv", "#N/A,7\n13,7\n", "line 1.*comments=False", {13: {7}}, {"comments": True}),
        ("a.csv", "col1,col2\nu1,i1\nu2,i1\n", "header=False", {"u1": {"i1"}, "u2": {"i1"}}, {"header": True}),
        ("a.csv", "Made, by us\nset,item\nA,x\n", "line 2.*title", {"A": {"x"}}, {"edge": "set", "node": "item"}),
        ("a.csv", "edge,node\n1,A,x\n2,A,y\n", "line 1.*positions", {"A": {"x", "y"}}, {"edge": 1, "node": 2}),
        ("a.csv", '"set","item"\n"r",A,x\n"q",A,y\n', "positions", {"A": {"x", "y"}}, {"edge": 1, "node": 2}),
        ("a.csv", ",set,item\nx,1,0\ny,1,1\n", "matrix", {1: {0, 1}}, {"edge": 1, "node": 2}),
        ("a.csv", "1,Łukasz\n".encode("cp1250"), "encoding=", {1: {"£ukasz"}}, {"encoding": "cp1252"}),
        ("a.csv", "1,Привет\n".encode("cp1251"), "encoding=", {1: {"Ïðèâåò"}}, {"encoding": "cp1252"}),
    ],
)
def test_doubts_warn_with_the_option_that_settles_them(read, name, text, words, expected, settled):
    with pytest.warns(UserWarning, match=words) as caught:
        assert members(read(name, text)) == expected
    assert caught[0].filename.endswith("conftest.py")
    assert members(read(name, text, **settled)) == expected


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("a.csv", CLEAN + "x\n", "line 6: 1 cell"),
        ("a.csv", CLEAN + ",x\n", "line 6: cell 1 is empty"),
        ("a.csv", "A,\nB,1\nC,2\n", "line 1: cell 2 is empty"),
        ("a.csv", CLEAN + '"two\nlines",1\nx,"open', "line 8: a quote opens"),
        ("a.csv", CLEAN + '"a"b,1\n', "line 6: text follows"),
        ("a.csv", CLEAN + "a,\0\n", "line 6: a NUL"),
        ("a.csv", CLEAN.encode() + b"\xe9,1\n", "line 6: the text is not UTF-8, though line 2 is"),
        ("a.csv", CLEAN.encode("utf-16")[:-1], "not valid utf-16"),
        ("a.csv.gz", gzip.compress(CLEAN.encode(), mtime=0)[:-5], "truncated"),
        ("a.csv.bz2", bz2.compress(CLEAN.encode())[:-5], "truncated"),
        ("a.csv.zst", pa.compress(CLEAN.encode(), "zstd", asbytes=True)[:-5], "truncated"),
        ("out.a", "% bip\n% 3 1 1\n1 1\n", "line 2: promises 3 pairs"),
        ("a.dat", "1,2,3\n1,,2\n", "line 2: cell 2 is empty"),
        ("a.gmt", "x\t\tA\nx\t\tB\n", "line 2: the name"),
        ("a.hgr", "3 3\n1 2\n3\n", "line 3: .* truncated"),
        ("a.hgr", "2 3\n1 2\n\n4\n", "line 4: a node is 4"),
        ("a.hgr", "1 3\n1 x\n", 'line 2: "x" is not a number'),
        ("a.hgr", "1 2000000000\n1\n", "line 1: .* absurd"),
        ("a.hgr", "99999999999999 3\n1\n", "line 1: the number of hyperedges"),
        ("hygra", HYGRA[:-2], "truncated"),
        ("hygra", HYGRA.replace("\n3\n", "\n2000000000\n", 1), "truncated"),
        ("a.mtx", MATRIX.replace("3 2 3", "3 2 99999999999"), "line 6: .* truncated"),
        ("a.mtx", MATRIX.replace("3 2 3", "3 2000000000 3"), "line 3: .* absurd"),
        ("a.mtx", MATRIX.replace("3 2 -1", "3 3 -1"), "line 5: a column is 3"),
        ("a.mtx", MATRIX[:-3], "line 6: an entry needs 3"),
        ("a.json", HIF[:-1], "line 1: .* truncated"),
        ("a.json", "[" * 10**6, "nested"),
        ("a.json", HIF.replace("1}", "true}"), r"incidences\[0\] needs a string or an integer"),
        ("a.txt", "1 5 3 8\n1 2 3\n2 3 4\n4 5\n", "PaToH"),
        ("a.hgr", "% note\n0 3 2 3 3\n7 0 1\n8 2\n1 1 1\n", "PaToH"),
        ("a.txt", "1 999 5000 9000\n" + "1 2\n3 4 5\n" * 2500, "PaToH"),
        ("a.csv", "dl nr=2, nc=2\ndata:\n1 0\n0 1\n", "UCINET DL"),
        ("a.net", "*Vertices 3\n*Edges\n1 2\n", "one mode"),
        ("a.net", "*Vertices 3 2\n*Edges\n1 2\n", "line 3: '2' is in the same mode"),
        ("a.hgf", "3 2\n1=1 4=1\n2=1\n", "line 2: '4=1' must be"),
        ("a.hgf", "3 5\n1=1\n", "truncated"),
        ("a.gr", "p hs 3 2\n1 2\n", "truncated"),
        ("out.a", "% bip\n% 1 2000000000 1\n1 1\n", "absurd"),
        ("a.csv", ",a,b,c\nx,1,0,1\ny,0,NA,1\n", "line 3: 'NA' .*missing='skip'"),
        ("a.csv", b"a,b\n1," + b"x" * 40_000_000, "line 2: a cell is longer than 16 MiB"),
        ("a.json", b'{"a": "' + b"x" * 40_000_000, "longer than 16 MiB"),
        ("a.parquet", b"PAR1\0", "not a valid Parquet"),
        ("a.xlsx", b"PK\x03\x04", "not a valid xlsx"),
    ],
    ids=lambda value: ascii(value)[:20],
)
def test_errors_name_the_file_the_line_and_the_cause(read, name, content, words):
    with pytest.raises(ValueError, match=f"{name}.*{words}"):
        read(name, content)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"edge": "gene"}, r"no column is named 'gene'.*\['edge', 'node'\]"),
        ({"node": 5}, "no column 5"),
        ({"edge": 1, "node": 1}, "must differ"),
        ({"format": "gmt", "edge": 0}, "edge= applies to tables"),
        ({"sheet": 0}, "sheet= applies to xlsx"),
        ({"format": "lines", "weight": 1}, "weight= applies to tables"),
        ({"split": ""}, "split must be"),
        ({"missing": "drop"}, "missing must be one of"),
        ({"edge": []}, "edge must be"),
        ({"format": "excel"}, "format must be one of"),
        ({"encoding": "rot13"}, "encoding must"),
    ],
)
def test_bad_options(read, options, words):
    with pytest.raises(ValueError, match=words):
        read("a.csv", CLEAN, **options)


def test_simplices_from_either_file_or_the_folder(tmp_path):
    (tmp_path / "a-nverts.txt.gz").write_bytes(gzip.compress(b"2\n1\n"))
    (tmp_path / "a-simplices.txt").write_text("5\n6\n5\n")
    for path in (tmp_path, *tmp_path.iterdir()):
        assert members(slinego.read(path)) == {0: {5, 6}, 1: {5}}
    (tmp_path / "a-simplices.txt").write_text("5\n6\n")
    with pytest.raises(ValueError, match="truncated"):
        slinego.read(tmp_path)


def test_columnar_files(tmp_path):
    table = pa.table({"weight": [1, 2, 3], "Edge": ["7", "007", "7"], "Node": [1, 1, 2]})
    (tmp_path / "parts").mkdir()
    pq.write_table(table, tmp_path / "parts" / "a.parquet")
    feather.write_feather(table, tmp_path / "a.feather")
    with pa.ipc.new_stream(tmp_path / "stream", table.schema) as writer:
        writer.write(table)
    book = openpyxl.Workbook()
    for row in [["A title"], [], table.column_names, [1, "7", 1.0], [2, "007", "1"], [], [3, 7, 2]]:
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    for name in ("parts", "parts/a.parquet", "a.feather", "stream", "a.xlsx"):
        assert members(slinego.read(tmp_path / name, edge="edge", node=2)) == {"7": {1, 2}, "007": {1}}


@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric"])
@pytest.mark.parametrize("store", [np.asarray, lambda matrix: sp.coo_array(matrix)])
def test_matrix_market_equals_scipy(tmp_path, symmetry, store):
    half = np.random.default_rng(0).integers(0, 2, (6, 6)) * np.tri(6, dtype=int)
    matrix = {"general": half[:, :4], "symmetric": half + half.T, "skew-symmetric": half - half.T}[symmetry]
    scipy_io.mmwrite(tmp_path / "a.mtx", store(matrix), symmetry=symmetry)
    assert members(slinego.read(tmp_path / "a.mtx")) == members(slinego.Hypergraph(matrix))


def test_hif_keeps_isolated_nodes(read):
    assert read("a.json", HIF).node_labels == ["alone", 1]
    assert read("a.json", json.dumps({"incidences": [], "metadata": {"text": '\\"' + "[" * 999}})).num_edges == 0


@needs_shared_data
def test_public_files_have_their_counts():
    warnings.filterwarnings("ignore", r"\S* each line is read as a .hyperedge, node. pair|\S* 'wenjie zhang' and ")
    table = [line.split("|")[1:6] for line in (SHARED_DATA / "README.md").read_text().splitlines() if line[:2] == "| "]
    for folder, description, *counts in (row for row in table[1:] if "NA" not in row[2]):
        for path in (SHARED_DATA / folder.strip()).iterdir():
            H = slinego.read(path, **({"edge": 1, "node": 0} if "hyperedge=col2" in description else {}))
            H = H.dual() if path.suffix == ".mtx" else H
            assert [H.num_edges, len(np.unique(H.indices)), H.num_incidences] == list(map(int, counts)), path


@needs_shared_data
def test_hif_conformance():
    folder = SHARED_DATA / "hif-conformance"
    assert len([slinego.read(path) for path in (folder / "HIF-compliant").iterdir()]) > 10
    for path in (folder / "HIF-non-compliant").iterdir():
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            if re.search("missing|without_id|float|empty", path.name):
                with pytest.raises(ValueError, match=path.name):
                    slinego.read(path)
            else:  # the fault is in a field that we ignore
                assert slinego.read(path).num_incidences <= 1 and len(caught) == ("field" in path.name)
