"""Every source of rows is one table, and takes the same options. Archives and JSON have limits."""

import csv
import gzip
import io
import json
import warnings

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import slinego
from optional import openpyxl, pd, pl
from oracle import members
from samples import tarred, zipped
from slinego import Hypergraph
from slinego._files import archives, json_files, streams

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

NAMES = ["paper", "year", "author", "share"]
PAIRS = "paper,author\nA,x\nA,y\nB,y\n"
SETS = {"A": {"x", "y"}, "B": {"y"}}


def as_csv(rows):
    text = io.StringIO()
    csv.writer(text).writerows([NAMES, *rows])
    return text.getvalue().encode()


def as_records(rows):
    return [dict(zip(NAMES, row, strict=True)) for row in rows]


def as_columns(rows):
    return {name: [row[k] for row in rows] for k, name in enumerate(NAMES)}


def as_parquet(rows):
    pq.write_table(pa.table(as_columns(rows)), file := io.BytesIO())
    return file.getvalue()


def as_xlsx(rows):
    book = openpyxl.Workbook()
    for row in [NAMES, *rows]:
        book.active.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


FILES = {
    "a.csv": as_csv,
    "a.xlsx": as_xlsx,
    "a.parquet": as_parquet,
    "records.json": lambda rows: json.dumps(as_records(rows)).encode(),
    "columns.json": lambda rows: json.dumps(as_columns(rows)).encode(),
    "wrapped.json": lambda rows: json.dumps({"count": len(rows), "results": as_records(rows)}).encode(),
    "a.jsonl": lambda rows: "\n".join(map(json.dumps, as_records(rows))).encode(),
    "a.zip": lambda rows: zipped({"data/a.csv": as_csv(rows), "README.md": "Notes", "__MACOSX/._a.csv": "\0"}),
    "parquet.zip": lambda rows: zipped({"a.parquet": as_parquet(rows)}),
    "a.tar.gz": lambda rows: gzip.compress(tarred({"a.csv.gz": gzip.compress(as_csv(rows))})),
}
OBJECTS = {
    "columns": as_columns,
    "records": as_records,
    "records by name": lambda rows: dict(enumerate(as_records(rows))),
    "generator": lambda rows: iter(as_records(rows)),
    "arrow": lambda rows: pa.table(as_columns(rows)),
    "pandas": lambda rows: pd.DataFrame(as_columns(rows)),
    "lazy polars": lambda rows: pl.LazyFrame(as_columns(rows)),
}


def by_hand(rows, edge, node, split, weight, na_values, normalize):
    found, spellings = {}, {}
    for row in as_records(rows):
        label = tuple(row[name] for name in edge) if isinstance(edge, list) else row[edge]
        nodes = found.setdefault(label, set())
        for part in [part.strip() for part in row[node].split(";")] if split else [row[node]]:
            part = spellings.setdefault(part.lower().rstrip("."), part) if normalize else part
            if part not in na_values and (weight is None or row[weight]):
                nodes.add(part)
    return found


def folded(sets):
    return {label: {node.lower().rstrip(".") for node in nodes} for label, nodes in sets.items()}


@pytest.mark.parametrize("way", [*FILES, *OBJECTS, "open file", "open text", "list", "folder"])
@settings(max_examples=15)
@given(
    rows=st.lists(
        st.tuples(
            st.sampled_from(["On moss", "On ferns", "Reeds, again"]),
            st.integers(2020, 2021),
            st.sampled_from(["Ash", "ash", "Ash.", "Elm", "Ash; Elm", "Fir;Elm", "\\N"]),
            st.integers(0, 2),
        ),
        min_size=2,
        max_size=8,
    ),
    options=st.fixed_dictionaries(
        {
            "edge": st.sampled_from(["paper", ["paper", "year"]]),
            "node": st.just("author"),
            "split": st.sampled_from([None, ";"]),
            "weight": st.sampled_from([None, "share"]),
            "na_values": st.sampled_from([[], ["\\N"]]),
            "normalize": st.booleans(),
        }
    ),
)
def test_every_source_takes_the_same_options(tmp_path_factory, way, rows, options):
    folder = tmp_path_factory.mktemp("source")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        if way in OBJECTS:
            H = Hypergraph.from_table(OBJECTS[way](rows), **options)
        elif way in FILES:
            (folder / way).write_bytes(FILES[way](rows))
            H = slinego.read(folder / way, **options)
        elif way.startswith("open"):
            content = as_csv(rows)
            H = slinego.read(io.BytesIO(content) if way == "open file" else io.StringIO(content.decode()), **options)
        else:
            (folder / "1.csv").write_bytes(as_csv(rows[:1]))
            (folder / "2.csv").write_bytes(as_csv(rows[1:]))
            H = slinego.read(folder if way == "folder" else sorted(folder.iterdir()), **options)
    expected = by_hand(rows, **options)
    assert {label: len(nodes) for label, nodes in members(H).items()} == {k: len(x) for k, x in expected.items()}
    assert folded(members(H)) == folded(expected) and (options["normalize"] or members(H) == expected)


@pytest.mark.parametrize("name", FILES)
def test_an_open_file_is_read_as_its_path_is_and_stays_open(name):
    file = io.BytesIO(FILES[name]([("A", 1, "x", 1), ("A", 1, "y", 1), ("B", 1, "y", 1)]))
    assert members(slinego.read(file, edge="paper", node="author")) == SETS and not file.closed


@pytest.mark.parametrize(
    ("name", "content", "options", "expected"),
    [
        ("a.json", '{"A": ["x", "y"], "B": ["y"]}', {}, SETS),
        ("a.json", '[["x", "y"], ["y"]]', {}, {0: {"x", "y"}, 1: {"y"}}),
        ("a.jsonl", '["x", "y"]\n\n["y"]\n', {}, {0: {"x", "y"}, 1: {"y"}}),
        ("a.jsonl", '{"id": "A", "who": ["x", "y"]}', {}, {"A": {"x", "y"}}),
        ("a.jsonl", '[{"authors": ["x", "y"], "id": "A"}, {"authors": ["y"], "id": "B"}]', {}, SETS),
        ("a.json", '{"meta": {}, "results": [{"id": "A", "who": ["x"]}], "more": []}', {}, {"A": {"x"}}),
        ("a.json", '{"edges": [["x", "y"], ["y"]]}', {}, {0: {"x", "y"}, 1: {"y"}}),
        ("a.json", '[{"id": 1, "who": "1;2"}, {"id": 2, "who": 2}]', {"split": ";"}, {1: {"1", "2"}, 2: {"2"}}),
        ("a.json", '[{"id": 1, "who": ["x"]}, {"id": 2, "who": null}]', {"na_values": [""]}, {1: {"x"}, 2: set()}),
        ("a.csv", "a,b,w\nA,x,-1.0\nA,y,2.0\n", {"weight": "w", "na_values": [-1]}, {"A": {"y"}}),
        ("a.dat", "1 2 3\n2 0\n", {"na_values": [0]}, {0: {1, 2, 3}, 1: {2}}),
        ("a.csv", ",A,B\n9,1,9\n8,9,1\n", {"format": "matrix", "na_values": [9]}, {"A": {9}, "B": {8}}),
        ("a.txt", '{"id": "A", "who": ["x", "y"]}\n{"id": "B", "who": ["y"]}\n', {}, SETS),
        ("a.json", '{"A": {"kind": "H", "who": ["x", "y"]}, "B": {"who": ["y"]}}', {"node": "who"}, SETS),
        ("a.json", '[["A", "x"], ["A", "y"], ["B", "y"]]', {"edge": 0, "node": 1}, SETS),
        ("a.json", '{"A": ["x", "y"], "B": ["y", "-"]}', {"na_values": "-"}, SETS),
        ("a.json", '{"A": ["x", "y"], "B": ["y", null]}', {"missing": "skip"}, SETS),
        ("a.csv", "set,item\nA,x\nA,y\nB,y\nC,\n", {"na_values": [""]}, SETS | {"C": set()}),
        ("a.csv", "set,chrom,start\nA,X,1\nB,X,2\n", {"node": ["chrom", "start"]}, {"A": {("X", 1)}, "B": {("X", 2)}}),
        ("a.csv", "! one\nset,item\nA,x\n !two\nA,y\n#B,y\n", {"comments": "!"}, {"A": {"x", "y"}, "#B": {"y"}}),
        ("a.csv", "set→item\nA→x\nA→y\nB→y\n", {"delimiter": "→"}, SETS),
    ],
)
def test_json_and_options_of_text(read, name, content, options, expected):
    assert members(read(name, content, **options)) == expected


@pytest.mark.parametrize("size", range(64, 72))
def test_a_long_delimiter_may_span_chunks(read, monkeypatch, size):
    monkeypatch.setattr(streams, "CHUNK_BYTES", size)
    text = "".join(f"{k // 3}:=:a:{k % 7}:=:5\n" for k in range(300))
    expected = {k: {f"a:{(3 * k + j) % 7}" for j in range(3)} for k in range(100)}
    assert members(read("a.dat", text, format="pairs", delimiter=":=:", edge=0, node=1, header=False)) == expected


def test_a_number_in_one_table_is_the_same_text_in_another(tmp_path):
    (tmp_path / "1.csv").write_text("set,item\n1,7\n")
    (tmp_path / "2.csv").write_text("set,item\n1,x\n2,7\n")
    (tmp_path / "README.md").write_text("Notes")
    assert members(slinego.read(tmp_path)) == {1: {"7", "x"}, 2: {"7"}}


def test_so_is_a_number_in_a_tuple(tmp_path):
    (tmp_path / "in.csv").write_text("who,day,item\nA,1,x\n")
    (tmp_path / "out.csv").write_text("who,day,item\nA,1,y\nA,rest,y\n")
    H = slinego.read(tmp_path, edge=["who", "day"], node="item")
    assert members(H) == {("A", "1"): {"x", "y"}, ("A", "rest"): {"y"}}


def test_marks_in_a_parquet_matrix_are_zeros(tmp_path):
    pq.write_table(pa.table({"who": ["u", "v"], "A": [1.0, -1.0], "B": ["?", "1"]}), tmp_path / "a.parquet")
    assert members(slinego.read(tmp_path / "a.parquet", "matrix", na_values=[-1, "?"])) == {"A": {"u"}, "B": {"v"}}


def test_other_lists_of_json_are_not_dropped_in_silence(read):
    with pytest.warns(UserWarning, match=r"only its list 'edges' is read, and not \['nodes'\]"):
        assert members(read("a.json", '{"nodes": [1, 2, 3], "edges": [[1, 2], [2]]}')) == {0: {1, 2}, 1: {2}}


def test_tables_that_differ_are_not_joined_by_place(tmp_path):
    (tmp_path / "1.csv").write_text("paper,author\nA,x\nA,y\n")
    (tmp_path / "2.csv").write_text("author,paper\ny,B\n")
    with pytest.raises(ValueError, match=r"2\.csv: it is read as .*by name"):
        slinego.read(tmp_path)
    assert members(slinego.read(tmp_path, edge="paper", node="author")) == SETS
    (tmp_path / "3.gmt").write_text("A\t\tx\n")
    with pytest.raises(ValueError, match="tables of one kind"):
        slinego.read(tmp_path)
    with pytest.raises(ValueError, match="empty list"):
        slinego.read(tmp_path.glob("*.tsv"))


def test_parquet_parts_keep_the_column_in_their_folders_names(tmp_path):
    pq.write_to_dataset(pa.table({"paper": list("AAB"), "author": list("xyy")}), tmp_path, ["paper"])
    (tmp_path / "readme.md").write_text("Notes")
    assert members(slinego.read(tmp_path, edge="paper", node="author")) == SETS


@pytest.mark.parametrize("pack", [zipped, tarred])
def test_archives_hold_one_file_of_a_sane_size(read, monkeypatch, pack):
    one = PAIRS.encode()
    for files, words in [
        ({"a.csv": one, "b.csv": one}, "several files"),
        ({"README": one}, "no file"),
        ({"inner": pack({"a.csv": one})}, "inside an archive"),
    ]:
        with pytest.raises(ValueError, match=words):
            read("a", pack(files))
    with pytest.raises(ValueError, match="truncated"):
        read("a", pack({"a.csv": one * 99})[: 60 if pack is zipped else 600])
    monkeypatch.setattr(archives, "_ALWAYS_ALLOWED", 1 << 20)
    for bomb in ({"a.csv": b"1,1\n" * 10**6}, {"a.csv.gz": gzip.compress(b"1,1\n" * 10**6)}):
        with pytest.raises(ValueError, match="unpacks to more than 1 MiB"):
            read("a.gz", gzip.compress(pack(bomb)))


def test_a_tar_file_of_endless_entries_is_refused(read):
    with pytest.raises(ValueError, match="more than 1,000 entries"):
        read("a.tar", tarred({f".{k}": b"" for k in range(1001)}))


def test_json_has_limits(read, monkeypatch):
    with pytest.raises(ValueError, match="more than 200 levels"):
        read("a.jsonl", "[1]\n" + "[" * 201 + "]" * 201)
    text = json.dumps([[1, 2]] * 500_000)
    monkeypatch.setattr(json_files, "_OBJECT_BYTES", {b"[": 1 << 40})
    with pytest.raises(ValueError, match="would not fit in the free memory"):
        read("a.json", text)
    monkeypatch.setattr(json_files, "_OBJECT_BYTES", {})
    monkeypatch.setattr(json_files, "_LARGEST", 1 << 20)
    with pytest.raises(ValueError, match=r"is larger than .*Parquet or CSV"):
        read("a.json.gz", gzip.compress(text.encode()))
