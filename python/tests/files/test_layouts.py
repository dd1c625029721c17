"""Files in the layouts that people have. Each is read right, or the user is told the option that makes it so."""

import warnings

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import slinego
from optional import openpyxl, pd
from oracle import members

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

NAMED = {"A": {"x", "y"}, "B": {"y", "z"}, "C": {"z"}}
BY_PLACE = {0: {0, 1}, 1: {1, 2}, 2: {2}}
LINES = dict(enumerate(NAMED.values()))
MATRIX, BY_ROW = {"format": "matrix"}, {"format": "matrix", "rows": "edges"}


def told(load):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            load()
        except ValueError as error:
            return str(error)
    assert len(caught) == 1
    return str(caught[0].message)


@pytest.mark.parametrize(
    ("name", "text", "options", "expected"),
    [
        ("a.csv", ",A,B,C\nx,1,0,0\ny,3,1,0\nz,0,2,9\n", MATRIX, NAMED),
        ("a.csv", "Our survey,,,\n\nsite,x,y,z\nA,1,1,\nB,,1,1\nC,,,1\n", BY_ROW, NAMED),
        ("a.csv", "set;x;y;z\nA;0,5;1,0;0,0\nB;0;2,5;1\nC;0;0;1,5\n", BY_ROW, NAMED),
        ("a.tsv", "\tx\ty\tz\nA\tTRUE\tTRUE\tFALSE\nB\tFALSE\tTRUE\tTRUE\nC\tFALSE\tFALSE\tTRUE\n", BY_ROW, NAMED),
        ("a.txt", '"x" "y" "z"\n"A" 1 1 0\n"B" 0 1 1\n"C" 0 0 1\n', BY_ROW, NAMED),
        ("a.csv", "who,A,B,C\nx,X,,\ny,X,X,\nz,,X,X\n", MATRIX, NAMED),
        ("a.csv", "who,A,B,C\nx,1\ny,1,1\nz,,1,1\n", MATRIX, NAMED),
        ("a.csv", "x,y,z\nTrue,True,False\nFalse,True,True\nFalse,False,True\n", BY_ROW, LINES),
        ("a.csv", "A,1,1,0\nB,0,1,1\nC,0,0,1\n", BY_ROW, dict(zip("ABC", BY_PLACE.values(), strict=True))),
        ("a.csv", ",0,1,2\n0,1,0,0\n1,1,1,0\n2,0,1,1\n", MATRIX, BY_PLACE),
        ("a.csv", "0,1,2\n1,0,0\n1,1,0\n0,1,1\n", MATRIX, BY_PLACE),
        ("a.csv", "year,2001,2002\nx,4,0\ny,1,7\n", MATRIX, {2001: {"x", "y"}, 2002: {"y"}}),
        ("a.csv", "id,A,B,C\n17,2,0,0\n23,1,5,0\n9,0,1,1\n", MATRIX, {"A": {17, 23}, "B": {23, 9}, "C": {9}}),
        ("a.dat", "2 1 0\n0 5 1\n0 0 3\n", BY_ROW, BY_PLACE),
        ("a.txt", "1,0;0,0;0,0\n1,0;1,0;0,0\n0,0;1,0;1,0\n", MATRIX, BY_PLACE),
        ("a.txt", "1,0 0,0 0,0\n1,0 1,0 0,0\n0,0 1,0 1,0\n", MATRIX, BY_PLACE),
        ("a.csv", ",1,1\n,,\n1,,1\n", BY_ROW, {0: {1, 2}, 1: set(), 2: {0, 2}}),
        ("a.csv", "site,x,y,z\nA,0.5,1.5,2\nB,1,2.5,1\n", BY_ROW, {"A": {"x", "y", "z"}, "B": {"x", "y", "z"}}),
        ("a.csv", ",A,B,C\nx,1,NA,0\ny,1,1,0\nz,0,1,1\n", {"format": "matrix", "missing": "skip"}, NAMED),
        ("a.csv", "Title,Authors\nA,x; y\nB,y;z;\nC,z\n", {"split": ";"}, NAMED),
        ("a.csv", "Title,Tags\nA,x|y\nB,y|z\nC,z\n", {"split": "|"}, NAMED),
        ("a.csv", 'Title,Tags\nA,"x, y"\nB,"y, z"\nC,z\n', {"split": ","}, NAMED),
        ("a.tsv", "Term\tgeneID\nA\tx/y\nB\ty/z\nC\tz\n", {"split": "/"}, NAMED),
        ("a.csv", 'Title,Tags\nA,"[1, 2]"\nB,[]\nC,[2]\n', {"split": ","}, {"A": {1, 2}, "B": set(), "C": {2}}),
        ("a.csv", "Title,Tags\nA,['x' 'y']\nB,\"{'y', 'z'}\"\nC,\"('z',)\"\n", {"split": ","}, NAMED),
        ("a.csv", 'Title,Who\nA,"[\'Li, J.\', ""O\'Neil""]"\n', {"split": ","}, {"A": {"Li, J.", "O'Neil"}}),
        (
            "a.csv",
            'Title,Who\nA,"Li, J.; Wu, K."\nB,"Wu, K."\n',
            {"split": ";"},
            {"A": {"Li, J.", "Wu, K."}, "B": {"Wu, K."}},
        ),
        ("a.csv", "Authors,Title\nx; y,A\ny; z,B\nz,C\n", {"edge": 1, "node": 0, "split": ";"}, NAMED),
        (
            "a.csv",
            'Title,Who\nA,"Li J., Wu K."\nB,"Wu K., Ng A."\n',
            {"split": ","},
            {"A": {"Li J.", "Wu K."}, "B": {"Wu K.", "Ng A."}},
        ),
        (
            "a.csv",
            'Title,Who\nA,"Li, J., Wu, K."\nB,"Wu, K."\n',
            {"split": ","},
            {"A": {"Li, J.", "Wu, K."}, "B": {"Wu, K."}},
        ),
        ("a.csv", 'Title,Who\nA,"101,102"\nB,"102,103"\n', {"split": ","}, {"A": {101, 102}, "B": {102, 103}}),
        ("a.csv", 'Title,Who\nA,"x\ny"\nB,"y\nz"\nC,z\n', {"split": "\n"}, NAMED),
        ("a.csv", "from,to,count\n" + "A,x,2\n" * 1500 + "A,y,0\n", {"weight": "count"}, {"A": {"x"}}),
        ("a.csv", "from,to,count\nA,x,2\nA,y,\n", {"weight": "count", "missing": "skip"}, {"A": {"x"}}),
        ("a.csv", "from,to\n1,10\n1,NA\n2,NA\n2,11\nNA,11\n", {"na_values": ["NA"]}, {1: {10}, 2: {11}}),
        ("a.csv", "0,1\n5,10\n5,11\n", {"header": True}, {5: {10, 11}}),
        ("a.tsv", "# biom\n#OTU ID\tA\tB\tC\nx\t1.0\t0.0\t0.0\ny\t2.0\t1.0\t0.0\nz\t0.0\t3.0\t1.0\n", MATRIX, NAMED),
        ("a.csv", ",who,A,B,C\n0,x,1,0,0\n1,y,1,1,0\n2,z,0,1,1\n", {"format": "matrix", "skip_columns": 2}, NAMED),
        ("a.txt", "[1, 2]\n[]\n[2, 3]\n", {"format": "lines"}, {0: {1, 2}, 1: set(), 2: {2, 3}}),
        ("a.gmt", "A\tna\tx y\nB\tna\ty z\nC\tna\tz\n", {"split": " "}, NAMED),
        ("a.csv", "who,Date,item\nA,2020-01-02,x\n", {"edge": "who", "node": "item"}, {"A": {"x"}}),
        ("a.csv", "row,team,player\n1,7,11\n2,7,12\n", {"edge": 1, "node": 2}, {7: {11, 12}}),
        (
            "a.csv",
            "who,day,item\nA,1,x\nA,2,y\nA,1,z\n",
            {"edge": ["who", "day"], "node": 2},
            {("A", 1): {"x", "z"}, ("A", 2): {"y"}},
        ),
        ("a.csv", "from,to,count\nA,x,2\nA,y,0.0\nB,y,false\n", {"weight": "count"}, {"A": {"x"}, "B": set()}),
        ("a.csv", "11,12,13\n12,13,14\n", {"format": "lines"}, {0: {11, 12, 13}, 1: {12, 13, 14}}),
        ("a.csv", "paper,author\nA,x\n,y\nB,\nC\nD,7\n", {"missing": "skip"}, {"A": {"x"}, "D": {"7"}}),
        ("a.dat", "1,,2\n3,4,5\n", {"missing": "skip"}, {0: {1, 2}, 1: {3, 4, 5}}),
        ("a.dat", "2 7 8\n1 8\n3 7 8 9\n", {"skip_columns": 1}, {0: {7, 8}, 1: {8}, 2: {7, 8, 9}}),
        ("a.dat", "A 7 8\nB 8\nC\n", {"format": "lines", "edge": 0}, {"A": {7, 8}, "B": {8}, "C": set()}),
        ("a.gmt", "A\tx\ty\nB\ty\tz\nC\tz\n", {"format": "lines", "edge": 0}, NAMED),
        ("a.dat", "Item1,Item2,Item3\nx,y\ny,z\nz\n", {"header": True}, LINES),
        ("a.txt", "3 4\n1 2\n2 3 4\n4\n", {"format": "hmetis"}, {0: {1, 2}, 1: {2, 3, 4}, 2: {4}}),
        (
            "a.txt",
            "4 9\n1 2\n2 3 4\n4\n1 2 3 4\n",
            {"format": "lines", "header": True},
            {0: {1, 2}, 1: {2, 3, 4}, 2: {4}, 3: {1, 2, 3, 4}},
        ),
        ("a.dat", "5 6 -1\n7 -1\n", {"na_values": [-1]}, {0: {5, 6}, 1: {7}}),
        ("a.csv", "paper,author\nA,Li  Wu\nB,li wu\n", {"normalize": True}, {"A": {"Li  Wu"}, "B": {"Li  Wu"}}),
        ("a.csv", "paper,author\n12,x\n12.0,y\n", {"normalize": True}, {12: {"x", "y"}}),
        (
            "a.csv",
            "paper,author\nA,x; Zo\u00eb\nB,Zoe\u0308\n",
            {"split": ";", "normalize": True},
            {"A": {"x", "Zo\u00eb"}, "B": {"Zo\u00eb"}},
        ),
        ("a.csv", "Cy,zed\n" + "Bo,x\n" * 2000 + "Bo,zed\n", {"header": False}, {"Cy": {"zed"}, "Bo": {"x", "zed"}}),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_the_user_is_told_an_option_that_makes_it_right(read, name, text, options, expected):
    said = told(lambda: read(name, text))
    assert any(f"{option}=" in said for option in options), said
    assert members(read(name, text, **options)) == expected


@pytest.mark.parametrize(
    ("word", "encoding"),
    [
        *((word, "cp1250") for word in ["Dvořák", "Kovač", "Černý", "Plzeň", "město", "Petrović", "Wałęsa", "Erdős"]),
        *[("Şahin", "cp1254"), ("Yıldız", "cp1254"), ("Eglė", "cp1257"), ("Иван", "cp1251"), ("Νίκος", "cp1253")],  # noqa: RUF001
        *[
            ("Hélène", "cp1252"),
            ("Müller", "cp850"),
            ("Chloé", "mac_roman"),
            ("山田", "shift_jis"),
            ("Łódź", "iso8859_2"),
        ],
    ],
)
def test_every_code_page_is_doubted(read, word, encoding):
    content = f"paper,author\n1,{word}\n".encode(encoding)
    assert "encoding=" in told(lambda: read("a.csv", content))
    assert members(read("a.csv", content, encoding=encoding)) == {1: {word}}


@pytest.mark.parametrize(
    "text",
    [
        "Title,Authors\nOn moss,Ash\nOn ferns,Birch\n",
        'paper,author\n1,"Smith, J."\n2,"Li, J."\n3,"Smith, A."\n3,"King, M., Jr."\n4,Plato\n',
        'paper,author\n1,"Smith, John"\n2,"Li, John"\n3,"Smith, Ann"\n',
        "user,page\n1,https://a.org/b/c\n2,https://a.org/c\n3,/b/a/c/d\n",
        "user,repository\n1,numpy/numpy\n2,numpy/docs\n3,scipy/scipy\n",
        "user,day\n1,01/02/2020\n2,02/01/2020\n",
        "set,protein\n1,sp|P1|A\n1,sp|P2|B\n",
        "user,item,rating,timestamp\n1,5,4,1700000000\n2,5,3,1700000001\n",
        "team,player,share,joined\nA,x,0.25,2020-01-02 10:00\nB,x,1.5,2021-03-04 11:30\n",
        "101,205,4,1700000000\n102,205,1,1700000001\n",
        "edge,node\n0,0\n0,1\n1,1\n",
        "paper,author\n1,Müller\n1,Hélène\n1,Søren\n1,España\n1,São\n1,François\n1,Niccolò\n1,Zoë\n",
    ],
)
def test_ordinary_tables_give_no_warning(read, text):
    assert read("a.csv", text).num_incidences == text.count("\n") - text[0].isalpha()


def test_lines_under_a_title_or_with_a_stray_tab(read):
    text = "Our shop\nItem 1,Item 2,Item 3\nx,y\ny,z\tw\nz,x\n"
    assert members(read("a.csv", text, format="lines", header=True)) == {0: {"x", "y"}, 1: {"y", "z\tw"}, 2: {"z", "x"}}


def test_addresses_are_no_gene_sets(read):
    a, b, c, d = (f"https://example.org/{name}" for name in "abcd")
    assert members(read("a.tsv", f"{a}\t{b}\n{a}\t{c}\n{d}\t{c}\n")) == {a: {b, c}, d: {c}}
    lines = read("a.txt", f"{a}\t{b}\t{c}\n{b}\t{d}\n{c}\t{d}\t{a}\t{b}\n")
    assert members(lines) == {0: {a, b, c}, 1: {b, d}, 2: {a, b, c, d}}


@pytest.mark.parametrize(
    "text",
    [
        "| id | tag |\n|:--|---|\n| 1 | x |\n| 2 | x |\n",
        "id,tag\n--,---\n1,x\n2,x\n",
        "id  tag\n--  ---\n1   x\n2   x\n",
    ],
)
def test_the_rule_under_a_header_is_no_row(read, text):
    assert members(read("a.txt", text, edge="id", node="tag")) == {1: {"x"}, 2: {"x"}}


def test_only_the_brackets_of_a_printed_list_go(read):
    assert members(read("a.txt", "['f(x)', 'g']\n['g']\n", format="lines")) == {0: {"f(x)", "g"}, 1: {"g"}}
    assert members(read("a.txt", "(S)-a,NAD(+)\n", format="lines")) == {0: {"(S)-a", "NAD(+)"}}


@pytest.mark.parametrize(
    ("name", "text", "options", "words"),
    [
        ("a.txt", "1:\n7,3\n8,4\n9,5\n2:\n7,5\n9,1\n", {}, "head blocks of rows"),
        ("a.txt", "1:\n7,3\n8,4\n9,5\n2:\n7,5\n9,1\n", {"format": "pairs", "missing": "skip"}, "are dropped"),
        ("a.txt", "bill  item\n1     red cup\n1     big tea pot\n2     red cup\n", {"format": "pairs"}, "read_fwf"),
        ("a.dat", "1::Moss (1)::a|b\n2::On ferns (2)::b\n3::Fir (3)::a|b|c\n", {}, "delimiter='::'"),
        ("a.txt", "GET 1 2\nPUT 2\nGET 3 4 5\nGET 1 9\nPUT 7\n", {}, "nodes such as 'PUT'"),
        ("a.csv", "7,2,0\n9,2,1\n4,0,1\n8,1,1\n", {"format": "matrix"}, "skip_columns=1"),
    ],
)
def test_layouts_that_are_not_read_are_not_misread_in_silence(read, name, text, options, words):
    assert words in told(lambda: read(name, text, **options))


def test_a_log_is_not_konect(read):
    assert members(read("out.log", "1 2 3\n2 3 4 5\n1 7\n")) == {0: {1, 2, 3}, 1: {2, 3, 4, 5}, 2: {1, 7}}


def test_split_on_the_wrong_column_is_doubted(read):
    assert "edge=" in told(lambda: read("a.csv", "Authors,Title\nx; y,A\ny; z,B\n", split=";"))


def test_one_warning_lists_every_doubt(read):
    said = told(lambda: read("a.csv", "Title,Authors,Venue\nA,x; y,V\na,y; z,W\n"))
    assert "3 doubts" in said and all(option in said for option in ("edge=", "split=", "normalize="))


def test_konect_states_its_isolated_nodes(read):
    text = "% bip unweighted\n% 2 3 4\n2 3\n2 1\n"
    assert (read("out.a", text).edge_labels, read("out.a", text).node_labels) == ([2, 1, 3], [3, 1, 2, 4])
    assert read("out.a", text, edge=1, node=0).edge_labels == [3, 1, 2, 4]


def test_sheets(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "a.xlsx"
    book.active.append(["Notes"])
    for title, rows in {
        "Pairs": [["paper", "author"], ["A", "x"], ["A", None]],
        "Grid": [[None, "A", "B", "C"], ["x", True, None, 0], ["y", 2, 0.5, None], ["z", False, 1, 1]],
    }.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    assert "sheet=" in told(lambda: slinego.read(path))
    assert "'Pairs'" in told(lambda: slinego.read(path, sheet="Other"))
    assert members(slinego.read(path, sheet="pairs", missing="skip")) == {"A": {"x"}}
    assert "rows='edges'" in told(lambda: slinego.read(path, sheet=2))
    assert members(slinego.read(path, "matrix", sheet=2)) == NAMED


def test_merged_cells_are_filled_down(tmp_path):
    frame = pd.DataFrame({"paper": list("AABBC"), "author": list("xyyzz"), "year": 2020})
    frame.set_index(["paper", "author"]).to_excel(tmp_path / "a.xlsx")
    assert members(slinego.read(tmp_path / "a.xlsx")) == NAMED


def test_parquet_with_lists_or_a_matrix(tmp_path):
    path = tmp_path / "a.parquet"
    pq.write_table(pa.table({"id": list(NAMED), "who": list(map(sorted, NAMED.values()))}), path)
    assert members(slinego.read(path)) == NAMED
    for name in (None, "who"):
        pd.DataFrame({"A": [1, 1, 0], "B": [0, 2, 1], "C": [0, 0, 1]}, pd.Index(list("xyz"), name=name)).to_parquet(
            path
        )
        assert "format='matrix'" in told(lambda: slinego.read(path))
        assert members(slinego.read(path, "matrix")) == members(slinego.read(path, rows="edges").dual()) == NAMED
