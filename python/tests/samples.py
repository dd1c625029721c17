"""A small file of each format, with the hypergraph that it means, and archives to pack one in."""

import io
import tarfile
import zipfile

CLEAN = "edge,node\nCafé,007\nCafé,NA\na#b,null\na#b,7\n"
EXPECTED = {"Café": {"007", "NA"}, "a#b": {"null", "7"}}
HYGRA = "AdjacencyHypergraph 3 3 2 3 0 1 3 0 0 1 0 2 0 1 1".replace(" ", "\n")
MATRIX = "%%MatrixMarket matrix coordinate real general\n% note\n3 2 3\n1 1 2.5\n3 2 -1\n2 2 0\n"
HIF = '{"nodes": [{"node": "alone"}], "edges": [{"edge": "2"}], "incidences": [{"edge": 2, "node": 1}]}'
SAMPLES = {
    "a.csv": (CLEAN, EXPECTED),
    "a.tsv": ("1\tNew York\n1\tOslo\t\n", {1: {"New York", "Oslo"}}),
    "snap.txt": ("# Nodes: 2 Edges: 2\n# FromNodeId\tToNodeId\n1\t1\n1\t2\n", {1: {1, 2}}),
    "out.crime": ("% bip unweighted\n% 2 2 1\n1 1 5 \n2 1\t7", {1: {1}, 2: {1}}),
    "a.cmty.txt": ("1\t2\t3\n\n3\t3\n", {0: {1, 2, 3}, 1: {3}}),
    "a.dat": ("1 2 3 \n4,5\t6\n", {0: {1, 2, 3}, 1: {4, 5, 6}}),
    "hyperedges-a.txt": ("red wine,milk,,\nmilk,,,\n", {0: {"red wine", "milk"}, 1: {"milk"}}),
    "ragged.txt": ("1 2 3\n4\n5 6\n", {0: {1, 2, 3}, 1: {4}, 2: {5, 6}}),
    "a.gmt": ('up\t"so" called\tA1\tB2\t\nnone\t\n', {"up": {"A1", "B2"}, "none": set()}),
    "a.hgr": ("% note\n2 3\n1 2\n3\n", {0: {1, 2}, 1: {3}}),
    "edge-weights.hgr": ("2 3 1\n9 1 2\n8 3\n", {0: {1, 2}, 1: {3}}),
    "both-weights.hgr": ("2 3  11\n9 1 2\n8 3\n5\n6\n7\n", {0: {1, 2}, 1: {3}}),
    "hygra": (HYGRA, {0: {0, 1}, 1: {1}}),
    "a.mtx": (MATRIX, {0: {0}, 1: {2}}),
    "a.json": (HIF, {"2": set(), 2: {1}}),
    "lists.json": ('{"A": ["x", 1],\n "B": []}', {"A": {"x", 1}, "B": set()}),
    "records.json": ('[{"set": "A", "items": ["x", "y"]},\n {"set": "B", "items": []}]', {"A": {"x", "y"}, "B": set()}),
    "a.jsonl": ('{"set": 1, "item": "x"}\n{"set": 1, "item": "y"}\n', {1: {"x", "y"}}),
    "odd-fields.json": ('{"incidences": [{"edge": 1, "node": 1, "weight": true, "attrs": null}]}', {1: {1}}),
    "old-xgi.txt": (
        '{"node-data": {"1": {}, "x": {}}, "edge-dict": {"0": [1, "y"], "1": []}}',
        {"0": {1, "y"}, "1": set()},
    ),
    "unsigned.txt": (
        MATRIX.replace("real", "unsigned-integer").replace("2.5", "2").replace("-1", "1"),
        {0: {0}, 1: {2}},
    ),
    "quote.gmt": ('up\t"5 prime\tA1\tB"2\n"down"\tna\t"A1"\n', {"up": {"A1", 'B"2'}, "down": {"A1"}}),
    "weighted.gmt": ("up\t\tA1,1.0\tB2,0.5\t\ndown\t\tA1,0.25\t\n", {"up": {"A1", "B2"}, "down": {"A1"}}),
    "library.txt": ("up path\t\tA1\tB2\t\ndown\t\tA1\tC3\t\n", {"up path": {"A1", "B2"}, "down": {"A1", "C3"}}),
    "sets.tsv": ("up\thttp://a/b\t11\t12\ndown\thttp://a/c\t11\n", {"up": {11, 12}, "down": {11}}),
    "a.gmx": ("up\tdown\nso\t\nA1\tA1\n\tB2\n", {"up": {"A1"}, "down": {"A1", "B2"}}),
    "columns.txt": ("up\tdown\nna\tna\nA1\tA1\nB2\n", {"up": {"A1", "B2"}, "down": {"A1"}}),
    "sequences.dat": (
        '@CONVERTED_FROM_TEXT\n@ITEM=1=a "b\n<0> 1 -1 <1> 2 1 -1 -2\n3[5] -1 -2 SUtility:5\n',
        {0: {1, 2}, 1: {3}},
    ),
    "utility.txt": ("1 2:9:4 5\n3:7:7\n2 3:2:1 1\n", {0: {1, 2}, 1: {3}, 2: {2, 3}}),
    "julia.txt": ("3 4\n1=true 3=1.5\n\n2=1\n\n", {0: {1, 3}, 1: set(), 2: {2}, 3: set()}),
    "hitting.hgr": ("c note\np hs 4 2\n1 2\nc more\n4\n", {0: {1, 2}, 1: {4}}),
    "tree.txt": ("p htd 3 2\n2 1 3\n\n1 2\n", {2: {1, 3}, 1: {2}}),
    "a.net": (
        '*Network n\n*Vertices 4 2\n1 "New York" 0.1 0.2\n2 B\n3 "x"\n4 "y"\n*Arcs\n3 1 2.5 c Red\n*Edgeslist\n2 3 4\n',
        {"New York": {"x"}, "B": {"x", "y"}},
    ),
    "pajek.txt": ("*vertices 5 2\n*matrix\n1 0 2\n0 0 0\n", {1: {3, 5}, 2: set()}),
    "ungraph.csv": ("# Undirected graph: a\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n", {1: {2}, 2: {1, 3}, 3: {2}}),
    "sym.edges": ("% sym signed\n% 2 4 4\n1 2 -1\n3 3 1\n", {1: {2}, 2: {1}, 3: {3}, 4: set()}),
    "out.changes": ("% sym dynamic\n1 2 -1 7\n2 1 +1 5\n1 3 +1 1\n1 3 -1 2\n1 3 +1 3\n", {1: {3}, 2: set(), 3: {1}}),
}


def zipped(files):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return file.getvalue()


def tarred(files):
    with tarfile.open(fileobj=(file := io.BytesIO()), mode="w") as archive:
        for name, content in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return file.getvalue()
