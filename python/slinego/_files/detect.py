"""Tells a file's format from what it says of itself, then its name, then the shape of its lines."""

from __future__ import annotations

import re
from pathlib import Path

from .._reading.cells import is_column_name, is_number
from .._reading.doubts import doubt
from . import genesets
from .lists import SIMPLICES_NAME
from .matrix import suspected_grid
from .networks import KONECT_KIND, SNAP_COMMENT, opening_comments
from .numbered import HGF_ENTRY, PACE_PROBLEM, hgf_counts
from .sniff import is_marked, sample_table
from .source import Options, Source

_MAGIC = {b"PAR1": "parquet", b"ARROW1": "arrow", b"FEA1": "arrow", b"\xff\xff\xff\xff": "arrow"}
_BANNERS = {r"%%?MatrixMarket": "mtx", r"(Weighted)?AdjacencyHypergraph\s*$": "hygra", r'\{\s*("|$)': "hif"}
_NAMES = {
    r".*\.(parquet|pq)": "parquet",
    r".*\.(arrow|arrows|feather|ipc)": "arrow",
    r".*\.(xlsx|xlsm)": "xlsx",
    r".*\.(json|hif)": "hif",
    r".*\.gmt(\.txt)?": "gmt",
    r".*\.gmx(\.txt)?": "gmx",
    r".*\.hgf": "hgf",
    r".*\.hgr": "hmetis",
    r".*\.(mtx|mm)": "mtx",
    r".*\.csv": "csv",
    r".*\.(tsv|tab)": "tsv",
    SIMPLICES_NAME.pattern: "simplices",
    r".*\.cmty\.txt|.*\.dat|hyperedges-.*": "lines",
    r"out\.(?!txt$).*": "konect",
    r".*\.(edges|edgelist|el)": "pairs",
}
_LINES = 200  # that tell a format by its content
_PAIRS_SHARE = 2 / 3  # of the lines must have one width


def binary_format(source: Source) -> str | None:
    for magic, format in _MAGIC.items():
        if source.head.startswith(magic) and b"\0" in source.head:
            return format
    if source.head.startswith(b"PK\x03\x04"):
        if source.name.endswith(".zip"):
            source.fail("this is a zip archive: unpack it, and give the file inside")
        return "xlsx"
    if source.head.startswith(b"\xd0\xcf\x11\xe0"):
        source.fail("this is an old or password-protected Excel file: save it as xlsx or CSV")
    return None


def detect(source: Source, options: Options) -> str:
    named = binary_format(source) or _by_name(source.name)
    if named in ("parquet", "arrow", "xlsx", "hif"):
        return named
    declared = _by_content(source, options, named)
    if declared is not None:
        return declared
    if options.skip_columns and named in (None, "csv", "tsv"):
        return "lines"
    if named is not None:
        return named
    if options.columns.listed() or options.header is not None or options.cleaning.split or options.rows == "edges":
        return "pairs"
    return _by_shape(source, options)


def _by_content(source: Source, options: Options, named: str | None) -> str | None:
    """Recognise the formats that say what they are."""
    first = next((line.strip() for line in source.sample if line.strip()), "")
    for banner, format in _BANNERS.items():
        if re.match(banner, first, re.IGNORECASE):
            return format
    if KONECT_KIND.fullmatch(first):
        return "konect"
    if any(map(SNAP_COMMENT.match, opening_comments(source))) and named != "lines":
        return "snap"
    lines = [line.strip() for line in source.sample[:_LINES] if line.strip() and not is_marked(line)]
    if not lines:
        return None
    _refuse_others(source, lines, named)
    if PACE_PROBLEM.fullmatch(next((line for line in lines if line.split()[0] != "c"), "")):
        return "pace"
    if re.match(r"\*(vertices\s+\d|network\b)", lines[0], re.IGNORECASE):
        return "pajek"
    if re.match(r"@(CONVERTED_FROM|ITEM=)", lines[0]) or (
        all(map(_is_spmf, lines[:-1] or lines)) and " " in "".join(lines)
    ):
        return "spmf"
    line, counts = hgf_counts(source)
    words = " ".join(source.sample[line : line + 5]).split()[:-1]
    if counts and words and all(map(HGF_ENTRY.fullmatch, words)):
        return "hgf"
    if named in (None, "tsv", "lines") and not (options.columns.listed() or options.skip_columns or options.header):
        return genesets.recognise(source)
    return None


def _is_spmf(line: str) -> bool:
    items, *utilities = line.split(":")
    if len(utilities) in (2, 3):
        return len(items.split()) == len(utilities[1].split()) and not line.strip("0123456789 .:-")
    return re.search(r"\s-1\s+(.*\s)?-2(\s+SUtility:\S+)?$", line) is not None


def _refuse_others(source: Source, lines: list[str], named: str | None) -> None:
    remedy = "which slinego does not read: export it as"
    if re.match(r"dl\b[\s,]*(n[rcm]?\s*=|format\b|n\s+\d)", " ".join(lines[:3]), re.IGNORECASE):
        source.fail(f"this is UCINET DL, {remedy} a matrix in CSV, and give format='matrix'")
    if source.name.endswith(".patoh") or (named in (None, "lines", "hmetis") and _is_patoh(source, lines)):
        source.fail(f"this is PaToH, {remedy} hMETIS; or if each line is just one hyperedge, give format='lines'")


def _is_patoh(source: Source, lines: list[str]) -> bool:
    """Its first line has the base of the ids, the counts of cells, nets and pins, and perhaps the kinds of weight."""
    if not re.fullmatch(r"[01](\s+\d{1,18}){3}(\s+[0-3](\s+\d+)?)?", lines[0]):
        return False
    (base, cells, nets, pins, *scheme), rest = map(int, lines[0].split()), [line.split() for line in lines[1:]]
    weights = scheme[0] if scheme else 0
    words = [word for row in rest[:nets] for word in row[weights // 2 :]]
    if not words or not all(word.isdecimal() and len(word) < 19 and base <= int(word) < base + cells for word in words):
        return False
    if source.is_all_sampled and len(source.sample) <= _LINES:
        return len(words) == pins and (len(rest) == nets or weights % 2 == 1)
    return len(words) <= pins >= nets >= len(rest[:nets])


def find_in_folder(folder: Path) -> Path:
    """Return the one hypergraph in a folder, which is the folder itself if it holds Parquet parts."""
    files = sorted(path for path in folder.iterdir() if path.is_file() and not path.name.startswith((".", "_")))
    if files and all(path.suffix.lower() == ".parquet" for path in files):
        return folder
    main = [path for path in files if re.fullmatch(r".*nverts\.txt(\.\w+)?|hyperedges-.*|out\..*", path.name.lower())]
    if len(main or files) != 1:
        raise ValueError(f"{folder} is a folder, and does not hold exactly one hypergraph: give the path of a file")
    return (main or files)[0]


def _by_name(name: str) -> str | None:
    return next((format for pattern, format in _NAMES.items() if re.fullmatch(pattern, name)), None)


def _by_shape(source: Source, options: Options) -> str:
    """Choose between pairs and one hyperedge a line, and doubt it unless the content settles it."""
    if suspected_grid(source, options).likely:
        return "pairs"  # and then a matrix, like any table
    sample = sample_table(source, options, None)
    if not sample.rows or any(sum(map(is_column_name, row.cells)) >= 2 for row in sample.comments + sample.rows[:3]):
        return "pairs"
    width, count = sample.widths.most_common(1)[0]
    if len(sample.widths) > 2 and count < 0.9 * len(sample.rows):
        return "lines"
    if width < 2 or count < _PAIRS_SHARE * len(sample.rows):
        doubt("each line is read as one hyperedge: give format='lines' to confirm it, or format='pairs'")
        return "lines"
    # The nodes of one hyperedge would be of one kind, and would have no names above them.
    kinds = [tuple(map(is_number, row.cells[:2])) for row in sample.rows if len(row.cells) == width]
    if set(kinds) not in ({(True, False)}, {(False, True)}) and not (set(kinds[1:]) == {(True, True)} != set(kinds)):
        doubt(
            "each line is read as a (hyperedge, node) pair: give format='pairs' to confirm it, "
            "or format='lines' if each line lists the nodes of one hyperedge"
        )
    return "pairs"
