"""Finds the title, the header and the two columns of a table of pairs."""

from __future__ import annotations

import itertools
import re
from collections.abc import Sequence
from typing import NamedTuple

from .sniff import Row, Sample, is_number
from .source import Options, Source

_LONGEST_TITLE = 10  # rows
_EDGE_NAME = re.compile(r"(hyper)?edges?[ _-]?(id|name|label)?s?", re.IGNORECASE)
_NODE_NAME = re.compile(r"(nodes?|vertex|vertices)[ _-]?(id|name|label)?s?", re.IGNORECASE)
_OTHER_NAME = re.compile(
    r"(source|target|src|dst|from|to|group|member|set|item|user|id|name|label|community|paper|author|disease|gene|"
    r"pathway|basket|transaction|order|product|person|team|event|movie|actor)s?[ _-]?(id|name)?",
    re.IGNORECASE,
)


class Shape(NamedTuple):
    columns: tuple[int, int]
    width: int
    skip: int  # lines before the first pair
    header: list[str] | None


def find_shape(source: Source, options: Options, sample: Sample, usually_has_header: bool) -> Shape:
    rows, named = sample.rows, [name for name in (options.edge, options.node) if isinstance(name, str)]
    width = sample.widths.most_common(1)[0][0] if rows else 2
    if named:
        header = _row_with_names(source, options, sample, named)
    elif options.header is False or not rows:
        header = None
    else:
        first = _skip_title(rows, width)
        is_header = options.header or _is_header(options, rows[first], rows[first + 1 :])
        if is_header is None:
            is_header = usually_has_header
            taken, other = ("a header", "header=False") if is_header else ("a pair", "header=True")
            source.warn(
                f"{rows[first].cells[:4]} is read as {taken}: give {other} if it is not", rows[first].first_line + 1
            )
        header = rows[first] if is_header else None
    if header is None:
        columns = choose_columns(source, options, [" " if any(column) else "" for column in _columns(rows)])
        return Shape(columns, width, _first_pair(options, sample, width), None)
    columns = choose_columns(source, options, header.cells)
    return Shape(columns, len(header.cells) if header in rows else width, header.next_line, header.cells)


def choose_columns(source: Source, options: Options, names: Sequence[str]) -> tuple[int, int]:
    """By default take the first two that are not chosen otherwise, after any unnamed ones such as a row number."""
    edge, node = (None if given is None else _position(source, names, given) for given in (options.edge, options.node))
    start = next((k for k, name in enumerate(names) if name), 0)
    free = (k for k in range(start if len(names) - start >= 2 else 0, len(names) + 2) if k not in (edge, node))
    edge, node = (next(free) if given is None else given for given in (edge, node))
    if edge == node:
        source.fail(f"edge= and node= are both column {edge}: they must differ")
    if options.edge is None and options.node is None and node < len(names):
        as_edge, as_node = (
            [k for k, name in enumerate(names) if kind.fullmatch(name)] for kind in (_EDGE_NAME, _NODE_NAME)
        )
        if as_edge and as_node and (edge not in as_edge or node not in as_node):
            source.warn(
                f"{names[edge]!r} is read as the hyperedge and {names[node]!r} as the node, by their places: "
                f"give edge={names[as_edge[0]]!r}, node={names[as_node[0]]!r} to go by the names"
            )
    return edge, node


def is_column_name(cell: str) -> bool:
    return any(kind.fullmatch(cell) for kind in (_EDGE_NAME, _NODE_NAME, _OTHER_NAME))


def _position(source: Source, names: Sequence[str], given: str | int) -> int:
    if isinstance(given, int):
        if names and given >= len(names):
            source.fail(f"there is no column {given}: it has {len(names)}, counted from 0")
        return given
    found = [k for k, name in enumerate(names) if name == given]
    found = found or [k for k, name in enumerate(names) if _folded(name) == _folded(given)]
    if len(found) != 1:
        source.fail(
            f"{'more than one' if found else 'no'} column is named {given!r}: the columns are {list(names)!r:.300}"
        )
    return found[0]


def _folded(name: str) -> str:
    return name.strip().casefold()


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
        if {_folded(name) for name in names} <= set(map(_folded, row.cells)):
            return row
    if not sample.rows:
        source.fail(f"it has no header to find {names[0]!r} in")
    return next((row for row in sample.rows if row.filled > 1), sample.rows[0])


def _skip_title(rows: list[Row], width: int) -> int:
    """Return the first row that may be the header."""
    for k, row in enumerate(rows[:_LONGEST_TITLE]):
        if sum(map(is_column_name, row.cells)) >= 2 and not any(_has_numbers(above) for above in rows[:k]):
            return k
    for k, (row, below) in enumerate(itertools.pairwise(rows[: _LONGEST_TITLE + 1])):
        set_apart = below.first_line > row.next_line and len(row.cells) < width
        if _has_numbers(row) or (row.filled > 1 and not set_apart):
            return k
    return min(len(rows) - 1, _LONGEST_TITLE)


def _has_numbers(row: Row) -> bool:
    return all(is_number(cell) for cell in row.cells if cell)


def _is_header(options: Options, row: Row, rest: list[Row]) -> bool | None:
    """Return None where the content cannot tell."""
    start = next(k for k, cell in enumerate(row.cells) if cell)
    chosen = [given if isinstance(given, int) else start + k for k, given in enumerate((options.edge, options.node))]
    columns = _columns(rest)
    pairs = [(row.cells[k], columns[k] if k < len(columns) else []) for k in chosen if k < len(row.cells)]
    if any(is_number(cell) for cell, _ in pairs):
        return False
    if all(is_column_name(cell) for cell, _ in pairs):
        return True
    if any(cell in column for cell, column in pairs):
        return False
    votes = set()
    for cell, column in zip(row.cells, columns, strict=False):
        patterns = {_pattern(value) for value in column if value}
        if len(patterns) == 1 and "0" in min(patterns) and cell:
            votes.add(_pattern(cell) not in patterns)
    return votes.pop() if len(votes) == 1 else None


def _pattern(cell: str) -> str:
    return "0" if is_number(cell) else re.sub(r"\d+", "0", re.sub(r"[^\W\d]+", "a", cell))


def _first_pair(options: Options, sample: Sample, width: int) -> int:
    """Without a header, skip a title only above numbers, where it cannot be a pair with a cell missing."""
    first = _skip_title(sample.rows, width) if sample.rows else 0
    title, data = sample.rows[:first], sample.rows[first:]
    if title and all(len(row.cells) == 1 for row in title) and all(map(_has_numbers, data)):
        return data[0].first_line
    return sample.dialect.skip
