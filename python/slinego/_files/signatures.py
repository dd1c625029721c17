"""Formats that slinego knows and does not read, each with the call that gets it in."""

from __future__ import annotations

import re

from .source import Source

_AS_TABLE = "and give the table to slinego.Hypergraph.from_table"
# A pattern matches the start of a file. One of text that lacks ^ matches the start of any of the first lines.
_SIGNATURES: list[tuple[str, bytes | str, str]] = [
    ("a NumPy array", rb"\x93NUMPY", "call slinego.Hypergraph(numpy.load(path))"),
    (
        "a NumPy .npz file",
        rb"PK\x03\x04.{26}[\w ]+\.npy",
        "if SciPy saved it, call slinego.Hypergraph(scipy.sparse.load_npz(path)); if not, open it with numpy.load",
    ),
    (
        "HDF5",
        rb"\x89HDF\r\n",
        "load it as it was saved, such as with anndata.read_h5ad, pandas.read_hdf or h5py, "
        "and give the matrix to slinego.Hypergraph.from_matrix, or the table to from_table",
    ),
    (
        "a pickle",
        rb"\x80[\x02-\x05]|[\]}]q\0|\([dl]p\d+\n|c[\w.]+\n\w+\n(p\d+\n|q\0)",
        "opening one can run any code, so only if you trust it, call slinego.Hypergraph(pandas.read_pickle(path))",
    ),
    ("a MATLAB file", rb"MATLAB \d\.\d MAT", "give a matrix of scipy.io.loadmat(path) to Hypergraph.from_matrix"),
    ("R's data", rb"(RD[AX]\d\n)?X\n\0\0\0", f"load it with pyreadr.read_r(path), {_AS_TABLE}"),
    ("an SQLite database", rb"SQLite format 3\0", f"query it with pandas.read_sql, {_AS_TABLE}"),
    ("an old or password-protected Excel file", rb"\xd0\xcf\x11\xe0", "save it as xlsx or CSV"),
    ("an OpenDocument file", rb"PK\x03\x04.{26}mimetype", "save it as xlsx or CSV"),
    ("a 7z or RAR archive", rb"7z\xbc\xaf|Rar!\x1a", "unpack it, and give the file inside"),
    (
        "RIS",
        r"TY  - \w",
        "for the authors of each paper, call slinego.Hypergraph(r.get('authors') or r.get('first_authors', []) "
        "for r in rispy.load(pathlib.Path(path), encoding='utf-8-sig'))",
    ),
    (
        "BibTeX",
        r"\s*@[A-Za-z]+\s*\{[^\n,=]*,\s*[\w-]+\s*=",
        "for the authors of each paper, call slinego.Hypergraph({key: map(str, entry.persons.get('author', ())) "
        "for key, entry in pybtex.database.parse_file(path, 'bibtex').entries.items()}); "
        "pybtex refuses much of what Scopus and Web of Science write, so export a table from those",
    ),
    (
        "MEDLINE",
        r"PMID- \w",
        "for the authors of each paper, call slinego.Hypergraph({r['PMID']: r.get('AU', []) "
        "for r in Bio.Medline.parse(open(path, encoding='utf-8-sig'))})",
    ),
    (
        "Web of Science text",
        r"FN .*\nVR \d|PT [A-Z]\n(AU|TI) ",
        "export it as tab-delimited, and for the authors of each paper give edge='UT', node='AU', split=';'",
    ),
    ("GraphML", r"^\s*(<[?!][^>]*>\s*)*<graphml\b", "call slinego.Hypergraph(networkx.read_graphml(path))"),
    ("GEXF", r"^\s*(<[?!][^>]*>\s*)*<gexf\b", "call slinego.Hypergraph(networkx.read_gexf(path))"),
    ("GML", r"\s*graph\s*\[\s*(\n|\w+ \S)", "call slinego.Hypergraph(networkx.read_gml(path))"),
    ("XML or HTML", r"^\s*<([?!]\w|--|[\w:]+( [\w:]+=|>\s*(<[\w:]+[ >]|\n)))", f"parse it, {_AS_TABLE}"),
    (
        "LIBSVM",
        r"^(#.*\n)*([-+\d.,]+( \d+:[-+\d.eE]+){2,} *(\n|$)){3}",
        "call slinego.Hypergraph(sklearn.datasets.load_svmlight_file(path)[0].T)",
    ),
    ("UCINET DL", r"^(?i:\s*dl\b[\s,]*(n[rcm]?\s*=|format\b|n\s+\d))", "export it as a matrix in CSV"),
    (
        "hypergraphx's JSON",
        r'^\[\s*\{\s*"hypergraph_(type|metadata)"',
        "call slinego.Hypergraph(hypergraphx.readwrite.load_hypergraph(str(path)))",
    ),
    ("pandas' JSON", r'^\{"[^"]*":\{"0":[^{]*,"1":', f"load it with pandas.read_json(path), {_AS_TABLE}"),
]
_LOOKED_AT = 1 << 13  # characters


def refuse_binary(source: Source) -> None:
    for name, pattern, remedy in _SIGNATURES:
        if isinstance(pattern, bytes) and re.match(pattern, source.head, re.DOTALL):
            source.fail(f"this is {name}, which slinego does not read: {remedy}")


def refuse_text(source: Source) -> None:
    text = "\n" + "\n".join(source.sample[:200])[:_LOOKED_AT]
    for name, pattern, remedy in _SIGNATURES:
        if isinstance(pattern, str) and (
            re.match(pattern, text[1:]) if pattern[0] == "^" else re.search(f"\n({pattern})", text)
        ):
            source.fail(f"this is {name}, which slinego does not read: {remedy}")
