"""Finds the delimiter and the rows in the first lines of a text file."""

from __future__ import annotations

import csv
import re
from collections import Counter
from typing import NamedTuple

from .._reading.cells import PREVIEW_ROWS, is_number
from .._reading.checks.separators import SIGNS
from .._reading.doubts import doubt
from .._reading.options import Options
from .source import Source
from .tokens import Dialect

_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*', re.IGNORECASE)
_DECIMAL_COMMAS = re.compile(r"(-?\d+(,\d+)?)?([;\t ]+-?\d+(,\d+)?)+[;\t ]*")
_WORD = re.compile(r'"((?:[^"]|"")*)"(?![^ \t])|([^ \t]+)')
_GAP = re.compile("  +")
_DELIMITERS, _OTHER_MARKS = "\t;,|", ("!", ";", "//", "*", "--")
_LONGEST_LINE = 100_000  # the csv module refuses a longer cell


class Row(NamedTuple):
    first_line: int  # from 0
    next_line: int
    cells: list[str]

    @property
    def filled(self) -> int:
        return sum(map(bool, self.cells))


class Sample(NamedTuple):
    dialect: Dialect
    rows: list[Row]  # that are neither empty nor comments
    comments: list[Row]  # before the first row, without their marks

    def cells(self, skip: int = 0) -> list[list[str]]:
        """The first rows from the given line on, as far as doubts look."""
        return [row.cells for row in self.rows if row.first_line >= skip][:PREVIEW_ROWS]

    @property
    def widths(self) -> Counter[int]:
        return Counter(len(row.cells) for row in self.rows)


def is_marked(line: str) -> bool:
    return line.lstrip(" \t").startswith(("#", "%"))


def sample_table(source: Source, options: Options, preferred: str | None) -> Sample:
    """Choose the delimiter that gives most rows one width. ``preferred`` is the convention of the extension."""
    given = _given_dialect(source, options)
    if given is not None:
        return _sample(source, options, given)
    text = "\n".join(source.sample)
    if "," in text and len(source.sample) > 1 and all(map(_has_decimal_commas, filter(None, source.sample))):
        mark = next((mark for mark in ";\t" if mark in text), "")
        return _sample(source, options, Dialect(mark, not mark))
    candidates = [_sample(source, options, Dialect(mark, False)) for mark in _DELIMITERS if mark in text]
    ranked = sorted(candidates, key=lambda c: (_regularity(c), c.dialect.delimiter == preferred), reverse=True)
    spaced = _sample(source, options, Dialect("", True))
    numeric = all(is_number(cell) for row in spaced.rows[1:] for cell in row.cells)
    if not ranked or _regularity(ranked[0])[0] < 0.5:
        if preferred is None or (numeric and len(spaced.rows) > 1):
            return spaced if _regularity(spaced)[0] or not ranked else ranked[0]
        return (
            ranked[0] if ranked and _regularity(ranked[0])[0] else _sample(source, options, Dialect(preferred, False))
        )
    best = ranked[0]
    if numeric and preferred is None and any(" " in cell for row in best.rows[1:] for cell in row.cells):
        return spaced  # numbers with tabs in some places and spaces in others
    rival = ranked[1] if len(ranked) > 1 and _regularity(ranked[1])[0] == _regularity(best)[0] else None
    if rival is not None and preferred in (best.dialect.delimiter, rival.dialect.delimiter):
        first, second = best.dialect.delimiter, rival.dialect.delimiter
        if "\t" not in (first, second) and not any(re.search(r"\d,\d", line) and ";" in line for line in source.sample):
            doubt(f"its cells are split at {first!r}, though {second!r} fits too: give delimiter= to settle it")
    return best


def sample_lists(source: Source, options: Options) -> Sample:
    """Numbers may be separated in any way. Names may hold spaces if something else separates them."""
    given = _given_dialect(source, options)
    if given is not None:
        return _sample(source, options, given)
    lines = [line for line in source.sample if not is_marked(line)]
    text = "\n".join(line.strip() for line in lines[bool(options.header) :])
    if all(map(is_number, set(re.sub('[,;"]', " ", text).split()))) and not options.split:
        return _sample(source, options, Dialect(";" if ";" in text else ",", True))
    unquoted = re.sub(r'"[^"]*"', "", text)
    tabbed, listed = (sum(any(x in line for x in marks) for line in unquoted.split("\n")) for marks in ("\t", ",;"))
    mark = "\t" if 2 * tabbed > listed else max(",;", key=unquoted.count)
    return _sample(source, options, Dialect(mark, False) if mark in unquoted else Dialect("", True))


def doubt_dialect(source: Source, options: Options, sample: Sample) -> None:
    """Look for a mark of comments, or a delimiter, that is none of the usual ones."""
    lines = [source.sample[row.first_line] for row in sample.rows]
    mark = next((mark for mark in _OTHER_MARKS if lines and lines[0].startswith(mark)), sample.dialect.delimiter)
    if mark != sample.dialect.delimiter and options.comments is None:
        count = sum(line.startswith(mark) for line in lines)
        are_opening = count < len(lines) and all(line.startswith(mark) for line in lines[:count])
        if are_opening and (count > 1 or len(sample.rows[0].cells) != len(sample.rows[1].cells)):
            remedy = f"give comments={mark!r} to skip them, or comments=False to keep them"
            doubt(f"its first lines start with {mark!r}, and are read as rows: {remedy}", is_root_cause=True)
    is_table = len(sample.widths) == 1 and 1 not in sample.widths
    for sign in [] if is_table or options.delimiter or len(lines) < 2 else _signs(sample.rows[0].cells[0]):
        if len({line.count(sign) for line in lines}) == 1 and all(sign in row.cells[0] for row in sample.rows):
            return doubt(
                f"every line has {sign!r} equally often, and it is read as part of a label: give format='pairs', "
                f"delimiter={sign!r} if it separates cells, or else delimiter={sample.dialect.delimiter or ' '!r}",
                is_root_cause=True,
            )
    if sample.dialect.spaces and not (options.delimiter or options.split or is_table):
        _doubt_blanks(lines, sample.rows)


def _doubt_blanks(lines: list[str], rows: list[Row]) -> None:
    """Blanks may be part of the labels, if something else separates the cells."""
    bars = [line.count("|") / len(row.cells) for line, row in zip(lines, rows, strict=True)]
    if 2 * sum(map(bool, bars)) > len(bars) and len(set(bars)) > 2:  # labels such as sp|P1|A all have as many
        remedy = "give delimiter='|' if that separates the cells, or else delimiter=' '"
        doubt(f"most lines hold '|', but they are split at blanks: {remedy}", is_root_cause=True)
    elif len(gaps := {len(_GAP.findall(line.strip())) for line in lines}) == 1 and 0 not in gaps and len(lines) > 2:
        remedy = "if so, give pandas.read_fwf(path) to Hypergraph.from_table; or else give delimiter=' '"
        doubt(f"its columns seem to have fixed widths, but are split at every blank: {remedy}", is_root_cause=True)


def _signs(cell: str) -> list[str]:
    """The longest first. Slashes belong to paths and addresses."""
    found = dict.fromkeys(match[0] for match in SIGNS.finditer(cell.replace("://", "")) if match[1] != "/")
    return sorted(found, key=len, reverse=True)


def _given_dialect(source: Source, options: Options) -> Dialect | None:
    declared = _DECLARED.fullmatch(source.sample[0]) if source.sample else None
    mark = options.delimiter or (declared[1] if declared else None)
    if mark is not None and (not mark.isascii() or mark == '"'):
        source.fail(f"{mark!r} cannot separate cells", 1)
    return None if mark is None else Dialect(mark.strip(" "), mark == " ", int(declared is not None))


def _has_decimal_commas(line: str) -> bool:
    return (line.count(",") > 1 or ";" in line) and _DECIMAL_COMMAS.fullmatch(line[:_LONGEST_LINE]) is not None


def _regularity(sample: Sample) -> tuple[float, int]:
    """Return the share of rows that have two cells or more, nudged by how alike they are, and their usual width."""
    wide = Counter({width: count for width, count in sample.widths.items() if width > 1})
    if not wide:
        return 0, 0
    width, count = wide.most_common(1)[0]
    return (0.9 * wide.total() + 0.1 * count) / len(sample.rows), width


def _sample(source: Source, options: Options, dialect: Dialect) -> Sample:
    if dialect not in source.samples:
        source.samples[dialect] = _first_rows(source, options, dialect)
    return source.samples[dialect]


def _first_rows(source: Source, options: Options, dialect: Dialect) -> Sample:
    lines = [line[:_LONGEST_LINE] for line in source.sample]
    lines[: dialect.skip] = [""] * dialect.skip
    marked = [options.comments is not False and is_marked(line) for line in lines]
    rows = _split(["" if mark else line for line, mark in zip(lines, marked, strict=True)], dialect)
    leading = [k for k in range(rows[0].first_line if rows else len(lines)) if marked[k]]
    comments = [Row(k, k + 1, row.cells) for k in leading for row in _split([lines[k].lstrip(" \t#%")], dialect)]
    return Sample(dialect, rows, comments)


def _split(lines: list[str], dialect: Dialect) -> list[Row]:
    if dialect.spaces:
        plain = (line.replace(dialect.delimiter, " ") if dialect.delimiter else line for line in lines)
        rows = [Row(k, k + 1, [a or b for a, b in _WORD.findall(line)]) for k, line in enumerate(plain)]
        return [row for row in rows if row.filled]
    reader, rows, start = csv.reader(lines, delimiter=dialect.delimiter, skipinitialspace=True), [], 0
    try:
        for cells in reader:
            rows.append(Row(start, reader.line_num, [cell.strip(" \t") for cell in cells]))
            start = reader.line_num
    except csv.Error:
        pass  # the parser will report it, with its line
    return [row for row in rows if row.filled]
