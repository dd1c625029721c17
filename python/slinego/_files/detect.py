"""Tells a file's format from what it says of itself, then its name, then the shape of its lines."""

from __future__ import annotations

import re

from .._reading.cells import is_column_name, is_number
from .._reading.doubts import doubt
from .._reading.options import Options
from . import genesets
from .lists import SIMPLICES_NAME, are_printed
from .matrix import suspected_grid
from .networks import KONECT_KIND, SNAP_COMMENT, opening_comments
from .numbered import HGF_ENTRY, PACE_PROBLEM, hgf_counts
from .signatures import refuse_text
from .sniff import doubt_dialect, is_marked, sample_lists, sample_table
from .source import NAMELESS, Source

_MAGIC = {b"PAR1": "parquet", b"ARROW1": "arrow", b"FEA1": "arrow", b"\xff\xff\xff\xff": "arrow"}
_BANNERS = {
    r"%%?MatrixMarket": "mtx",
    r"(Weighted)?AdjacencyHypergraph\s*$": "hygra",
    r'\{\s*("|$)|\[\s*([\[{]|$)': "json",
}
_NAMES = {
    r".*\.(parquet|pq)": "parquet",
    r".*\.(arrow|arrows|feather|ipc)": "arrow",
    r".*\.(xlsx|xlsm)": "xlsx",
    r".*\.hif": "hif",
    r".*\.json": "json",
    r".*\.(jsonl|ndjson)": "jsonl",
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
# Signs alone, a key that waits for its value, or a bracket that does not close in its cell.
_MARKUP = re.compile(r"^\W+$|[{}<>]|\w[:=]( |$)| = |\[[^\]]*$|^[^\[]*\]")
# A number with a value, or a measurement.
_VALUED = re.compile(r"\d+[=:]-?\d[\d.:eE+-]*|-?\d+\.\d+")
_LINES = 200  # that tell a format by its content
_PAIRS_SHARE = 2 / 3  # of the lines must have one width


def binary_format(source: Source) -> str | None:
    for magic, format in _MAGIC.items():
        if source.head.startswith(magic) and b"\0" in source.head:
            return format
    return "xlsx" if source.head.startswith(b"PK\x03\x04") else None


def detect(source: Source, options: Options) -> str:
    named = binary_format(source) or by_name(source.name)
    if named in ("parquet", "arrow", "xlsx"):
        return named
    if not (options.columns and named in ("csv", "tsv")):  # a cell of a table may quote any format
        refuse_text(source)
    if named in ("hif", "json", "jsonl"):
        return named
    declared = _by_content(source, options, named)
    if declared is not None:
        return declared
    if options.skip_columns and named in (None, "csv", "tsv"):
        return "lines"
    if named == "lines" and source.name.endswith(".dat") and not options.columns:  # any data may be named so
        return _as_lines(source, options, is_named=True)
    if named is not None and (named != "konect" or len(sample_table(source, options, None).widths) < 3):
        return named
    if options.columns or options.header is not None or options.split or options.rows == "edges":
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
    if source.name.endswith(".patoh") or (named in (None, "lines", "hmetis") and _is_patoh(source, lines)):
        remedy = "export it as hMETIS; or if each line is just one hyperedge, give format='lines'"
        source.fail(f"this is PaToH, which slinego does not read: {remedy}")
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
    if named in (None, "tsv", "lines") and not (options.columns or options.skip_columns or options.header):
        return genesets.recognise(source)
    return None


def _is_spmf(line: str) -> bool:
    items, *utilities = line.split(":")
    if len(utilities) in (2, 3):
        return len(items.split()) == len(utilities[1].split()) and not line.strip("0123456789 .:-")
    return re.search(r"\s-1\s+(.*\s)?-2(\s+SUtility:\S+)?$|^\d+( \d+)*\|\d+$", line) is not None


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


def by_name(name: str) -> str | None:
    return next((format for pattern, format in _NAMES.items() if re.fullmatch(pattern, name)), None)


def _by_shape(source: Source, options: Options) -> str:
    """Choose between pairs and one hyperedge a line, and doubt it unless the content settles it."""
    if suspected_grid(source, options).likely:
        return "pairs"  # and then a matrix, like any table
    sample = sample_table(source, options, None)
    if not sample.rows or any(sum(map(is_column_name, row.cells)) >= 2 for row in sample.comments + sample.rows[:3]):
        return "pairs"
    width, count = sample.widths.most_common(1)[0]
    is_ragged = len(sample.widths) > 2 and count < 0.9 * len(sample.rows)
    if is_ragged or width < 2 or count < _PAIRS_SHARE * len(sample.rows):
        return _as_lines(source, options, is_ragged=is_ragged)
    if source.name == NAMELESS and len(sample.widths) == 1 and not sample.dialect.spaces:
        return "tsv" if sample.dialect.delimiter == "\t" else "csv"
    # The nodes of one hyperedge would be of one kind, and would have no names above them.
    kinds = [tuple(map(is_number, row.cells[:2])) for row in sample.rows if len(row.cells) == width]
    has_names_above_numbers = set(kinds[1:]) == {(True, True)} and kinds[0] != (True, True)
    if set(kinds) not in ({(True, False)}, {(False, True)}) and not has_names_above_numbers:
        doubt(
            "each line is read as a (hyperedge, node) pair: give format='pairs' to confirm it, "
            "or format='lines' if each line lists the nodes of one hyperedge"
        )
    return "pairs"


def _as_lines(source: Source, options: Options, is_named: bool = False, is_ragged: bool = False) -> str:
    """Ask for evidence that each line is a hyperedge: several cells, which are labels and neither markup nor prose."""
    sample = sample_lists(source, options)
    cells = [cell for row in sample.rows[:_LINES] for cell in row.cells if cell]
    if are_printed(sample.rows) or "".join(cells).isdecimal():
        cells = []
    markup, phrases = [cell for cell in cells if _MARKUP.search(cell)], {cell for cell in cells if cell.count(" ") > 4}
    lack = "have one cell each" if max(sample.widths, default=2) < 2 and not is_named else None
    if 10 * len(markup) > len(cells):
        lack = f"hold markup such as {markup[len(markup) // 2]!r:.40}"
    elif 5 * len(phrases) > len(cells):
        lack = f"are prose such as {next(cell for cell in cells if cell in phrases)!r:.60}"
    if lack is not None:
        doubt_dialect(source, options, sample)
        remedy = "convert it to a table; or if each line does list the nodes of one hyperedge, give format='lines'"
        source.fail(f"this is no format that slinego knows, and its lines {lack}: {remedy}")
    odd = [cell for cell in cells if _VALUED.fullmatch(cell)]
    firsts, others = {row.cells[0] for row in sample.rows}, (cell for row in sample.rows for cell in row.cells[1:])
    if cells and firsts.isdisjoint(others) and 2 * len(firsts) < len(sample.rows) and len(sample.widths) > 1:
        odd.append(sample.rows[-1].cells[0])  # tags, or the first column of a table
    if odd or not (is_named or is_ragged):
        evidence = f", with nodes such as {odd[0]!r:.40}" if odd else ""
        doubt(f"each line is read as one hyperedge{evidence}: give format='lines' to confirm it, or another format=")
    return "lines"
