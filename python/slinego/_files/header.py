"""Finds the title and the header of a table in text."""

from __future__ import annotations

import itertools
import re
from typing import NamedTuple

from .._reading.cells import EDGE_NAME, NODE_NAME, count_up, folded, is_column_name, is_number
from .._reading.doubts import doubt
from .._reading.options import Options
from .sniff import Row, Sample
from .source import Source

_WORDS = re.compile(r"[^\W\d]{2}(?:[^\W\d]|[ ./'()-])*")
_RULE = re.compile(r"[=+:| ]*--[-=+:| ]*")  # under a header, in Markdown and from SQL clients
_LONGEST_TITLE = 10  # rows


class Shape(NamedTuple):
    names: list[str]  # as for a Table
    width: int
    skip: int  # lines before the first pair
    has_header: bool
    presumed: bool = False  # only its words make the first row a header


def find_shape(source: Source, options: Options, sample: Sample, usually_has_header: bool) -> Shape:
    rows = sample.rows
    if len(rows) > 2 and _RULE.fullmatch("".join(rows[1].cells)) and options.header is not False:
        return Shape(rows[0].cells, len(rows[0].cells), rows[1].next_line, True)
    width = sample.widths.most_common(1)[0][0] if rows else 2
    header = _find_header(source, options, sample, width, usually_has_header)
    if header is None:
        return Shape([" " * any(column) for column in _columns(rows)], width, _first_pair(sample, width), False)
    below = [row for row in rows if row.first_line >= header.next_line]
    names = _with_row_names(source, options, header, below, width)
    presumed = options.header is None and str not in map(type, options.columns)
    presumed = presumed and _is_new_words(header, below) and _is_header(options, header, below) is None
    return Shape(names, len(names) if header in rows else width, header.next_line, True, presumed)


def find_lines_header(rows: list[Row]) -> int | None:
    """Find a row like ``Item 1,Item 2``, above nodes that are not named so. A title may stand above it."""
    for k, row in enumerate(rows[:_LONGEST_TITLE]):
        names = [re.sub(r"\s*\d+$", "", cell).lower() for cell in row.cells]
        if len(names) > 2 and row.cells[0] == "0" and count_up(row.cells):  # as pandas names columns
            if not any(is_number(other.cells[0]) for other in rows[k + 1 :]):
                return k
        elif sum(map(is_column_name, names)) >= 2 or (len(names) > 2 and len(set(names[1:])) == 1 and names[1]):
            below = {cell for other in rows[k + 1 :] for cell in other.cells}
            if below.isdisjoint(row.cells) and not any(cell.lower().startswith(names[-1]) for cell in below):
                return k
    return None


def doubt_counts(rows: list[Row], total: int) -> None:
    """Doubt a first line with one number that counts the other lines, and one that bounds their ids."""
    head = [int(cell) for cell in rows[0].cells if cell.isdecimal() and len(cell) < 20] if rows else []
    if total < 3 or total - 1 not in head or len(head) != rows[0].filled or len(head) > 6:
        return
    head.remove(total - 1)
    ids = [int(cell) for row in rows[1:] for cell in row.cells if cell.isdecimal() and len(cell) < 20]
    if not head or max(head) >= max(ids, default=0):
        remedy = "give format='hmetis' if the file is that, header=True to skip the line, or header=False to keep it"
        doubt(f"looks like counts, but is read as data: {remedy}", rows[0].first_line + 1)


def _find_header(source: Source, options: Options, sample: Sample, width: int, usually_has_one: bool) -> Row | None:
    rows, named = sample.rows, [name for name in options.columns if isinstance(name, str)]
    if named:
        return _row_with_names(source, options, sample, named)
    if options.header is False or not rows:
        return None
    for last in sample.comments[-1:]:
        # "#" is also the name that people give to a column of row numbers.
        numbered = source.sample[last.first_line].startswith(f"#{sample.dialect.delimiter or ','}")
        if numbered and last.filled == width - 1 > 1:
            return last
    first = _skip_title(source, options, rows, width)
    is_header = options.header or _is_header(options, rows[first], rows[first + 1 :])
    if is_header is None and usually_has_one and _is_new_words(rows[first], rows[first + 1 :]):
        is_header = True
    if is_header is None:
        is_header = usually_has_one
        taken, other = ("a header", "header=False") if is_header else ("a pair", "header=True")
        doubt(f"{rows[first].cells[:4]} is read as {taken}: give {other} if it is not", rows[first].first_line + 1)
    return rows[first] if is_header else None


def _with_row_names(source: Source, options: Options, header: Row, below: list[Row], width: int) -> list[str]:
    """R leaves its column of row names out of the header."""
    if not len(header.cells) == width - 1 > 1 or len({row.cells[0] for row in below}) < len(below):
        return header.cells
    by_place = isinstance(options.edge, int) and isinstance(options.node, int)
    counts_rows = count_up([row.cells[0] for row in below])
    if not by_place and not (counts_rows and source.sample[header.first_line].startswith(('"', "#"))):
        doubt(
            "has one cell fewer than the rows, so the first column is read as their names: "
            "give edge= and node= as positions to settle it",
            header.first_line + 1,
        )
    return ["", *header.cells]


def _columns(rows: list[Row]) -> list[list[str]]:
    return [
        [row.cells[k] for row in rows if k < len(row.cells)]
        for k in range(max((len(r.cells) for r in rows), default=0))
    ]


def _row_with_names(source: Source, options: Options, sample: Sample, names: list[str]) -> Row:
    if options.header is False:
        source.fail("columns are chosen by name, but header=False: give their positions instead")
    candidates = [*sample.rows[: _LONGEST_TITLE + 1], *reversed(sample.comments)]
    for row in candidates:
        found = set(map(folded, row.cells))
        if all(folded(name) in found or set(map(folded, name.split(","))) <= found for name in names):
            return row
    if not sample.rows:
        source.fail(f"it has no header to find {names[0]!r} in")
    return next((row for row in sample.rows if row.filled > 1), sample.rows[0])


def _skip_title(source: Source, options: Options, rows: list[Row], width: int) -> int:
    """Return the first row that may be the header. Full rows above it are dropped only on good evidence."""
    first, columns = first_wide_row(rows, width), _columns(rows)
    named = next((k for k, row in enumerate(rows[:_LONGEST_TITLE]) if _names_columns(row, columns)), None)
    if named is None or named <= first or any(map(_has_numbers, rows[:named])):
        return first
    cells = rows[named].cells
    if _names_both_sides(cells) or all(row.filled < width for row in rows[:named]):
        return named
    if options.header or named == len(rows) - 1 or not all(map(is_column_name, list(filter(None, cells))[:2])):
        return first
    doubt(
        f"{cells[:4]} is read as the header, and the lines above as a title: "
        "give edge= and node= by name if that is right, or else header=",
        rows[named].first_line + 1,
    )
    return named


def _names_both_sides(cells: list[str]) -> bool:
    """Tell whether one cell says "edge" and another "node", which data never does."""
    return all(any(map(kind.fullmatch, cells)) for kind in (EDGE_NAME, NODE_NAME))


def _is_new_words(row: Row, rest: list[Row]) -> bool:
    """Tell whether a row is words that are in no cell below, alone or in a list. As a pair it would link nothing."""
    below = {part.strip() for other in rest for cell in other.cells for part in (cell, *re.split("[;,|/]", cell))}
    return all(_WORDS.fullmatch(cell) and cell not in below for cell in row.cells if cell)


def _names_columns(row: Row, columns: list[list[str]]) -> bool:
    """Tell whether a row has two column names that are not also values in their columns."""
    pairs = zip(row.cells, columns, strict=False)
    return sum(is_column_name(cell) and column.count(cell) == 1 for cell, column in pairs) >= 2


def first_wide_row(rows: list[Row], width: int) -> int:
    for k, (row, below) in enumerate(itertools.zip_longest(rows[: _LONGEST_TITLE + 1], rows[1 : _LONGEST_TITLE + 1])):
        set_apart = below is not None and below.first_line > row.next_line and len(row.cells) < width
        has_corner = width == len(row.cells) == 2 and not row.cells[0]  # as pandas leaves above an index
        if _has_numbers(row) or has_corner or (row.filled > 1 and not set_apart):
            return k
    return 0


def _has_numbers(row: Row) -> bool:
    return all(is_number(cell) for cell in row.cells if cell)


def _is_header(options: Options, row: Row, rest: list[Row]) -> bool | None:
    """Return None where the content cannot tell."""
    start = next(k for k, cell in enumerate(row.cells) if cell)
    chosen = [given if isinstance(given, int) else start + k for k, given in enumerate((options.edge, options.node))]
    columns = _columns(rest)
    pairs = [(row.cells[k], columns[k] if k < len(columns) else []) for k in chosen if k < len(row.cells)]
    counting = row.cells[start:] == [str(k) for k in range(len(row.cells) - start)]  # as pandas names columns
    if counting and start == 1 and len(row.cells) > 2:
        return True
    if counting and rest and not any(cell in column for cell, column in pairs) and options.format == "csv":
        doubt(
            f"{row.cells[:4]} is read as a pair: give header=True if it names the columns, or header=False",
            row.first_line + 1,
        )
    if any(is_number(cell) for cell, _ in pairs):
        return False
    if all(is_column_name(cell) for cell, _ in pairs):
        return True
    if any(cell in column for cell, column in pairs):
        return False
    votes = set()
    for cell, column in zip(row.cells, columns, strict=False):
        patterns = {_pattern(value) for value in column if value}
        if len(patterns) != 1 or "0" not in min(patterns) or not cell:
            continue
        # "col1" above "u1" and "u2" has their pattern, and yet is not one of them.
        stems = {_stem(value) for value in column if value}
        if _pattern(cell) not in patterns or len(stems) > 1 or _stem(cell) in stems:
            votes.add(_pattern(cell) not in patterns)
    return votes.pop() if len(votes) == 1 else None


def _stem(cell: str) -> str:
    return "0" if is_number(cell) else re.sub(r"\d+", "0", cell)


def _pattern(cell: str) -> str:
    return re.sub(r"[^\W\d]+", "a", _stem(cell))


def _first_pair(sample: Sample, width: int) -> int:
    """Without a header, skip a title only above numbers, where it cannot be a pair with a cell missing."""
    first = first_wide_row(sample.rows, width)
    title, data = sample.rows[:first], sample.rows[first:]
    if title and all(len(row.cells) == 1 for row in title) and all(map(_has_numbers, data)):
        return data[0].first_line
    return sample.dialect.skip
