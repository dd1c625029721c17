"""Signs that lines or pairs, which are what is left when no format is recognised, are something else."""

from __future__ import annotations

import re

from .._incidence.labels import Labels
from .._reading.cells import is_column_name, is_number
from .._reading.doubts import doubt
from .sniff import Row
from .source import Options

_KEYWORD = re.compile(
    r"[*@<{\[(!].*|(p|c|fn|dl|graph|digraph|strict|creator|version|vertices|edges|nodes)(\W.*)?", re.IGNORECASE
)
_NOT_A_NODE = re.compile(r"-[12]|\d+[=:]-?\d[\d.:eE+-]*|\d+\[\d+\]|<\d+>|[:=]|->|\d+:|\d+\.\d+")
_CONFIRM = "give format='lines' if each line lists the nodes of one hyperedge, or another format="
_MOST_COUNTS = 6


def doubt_counts(rows: list[Row], total: int) -> None:
    """Doubt a first line with one number that counts the other lines, and one that bounds their ids."""
    head = [int(cell) for cell in rows[0].cells if cell.isdecimal() and len(cell) < 20] if rows else []
    if total < 3 or total - 1 not in head or len(head) != rows[0].filled or len(head) > _MOST_COUNTS:
        return
    ids = [int(cell) for row in rows[1:] for cell in row.cells if cell.isdecimal() and len(cell) < 20]
    head.remove(total - 1)
    if not head or max(head) >= max(ids, default=0):
        doubt(
            "looks like counts, but is read as data: give header=True to skip it, format='hmetis' if the file is "
            "that, or header=False to keep it",
            rows[0].first_line + 1,
        )


def doubt_lines(options: Options, rows: list[Row], nodes: Labels, total: int) -> None:
    """``rows`` are the first of so many hyperedges."""
    if not rows:
        return
    first = rows[0]
    if options.header is None:
        doubt_counts(rows, total)
    if not options.format_given:
        if options.header is None and _KEYWORD.fullmatch(first.cells[0]) and len(first.cells[0]) > 1:
            doubt(f"starts with what looks like a keyword, {first.cells[0]!r:.40}: {_CONFIRM}", first.first_line + 1)
        odd = next((str(label) for label in nodes[:1000] if _NOT_A_NODE.fullmatch(str(label))), None)
        if odd is not None:
            doubt(f"{odd!r:.40} does not look like a node: {_CONFIRM}")
    if options.header is None and len(rows) > 1 and is_numbered_header(first, rows[1:]):
        doubt(f"{first.cells[:4]} is read as a hyperedge: give header=True if it is none", first.first_line + 1)
    if not options.skip_columns and options.columns.edge is None:
        _doubt_first_column(rows[1:] if len(rows) > 3 else rows)


def is_numbered_header(first: Row, rest: list[Row]) -> bool:
    """Tell whether a row is like ``Item 1,Item 2``, above nodes that are not named so."""
    names = [re.sub(r"\s*\d+$", "", cell).lower() for cell in first.cells]
    like_names = sum(map(is_column_name, names)) >= 2 or (len(names) > 2 and len(set(names[1:])) == 1 and names[1])
    if len(names) > 2 and first.cells == [str(k) for k in range(len(names))]:  # as pandas names columns
        return not any(is_number(row.cells[0]) for row in rest)
    below = {cell for row in rest for cell in row.cells} if like_names else set()
    return (
        bool(like_names) and below.isdisjoint(first.cells) and not any(x.lower().startswith(names[-1]) for x in below)
    )


def _doubt_first_column(rows: list[Row]) -> None:
    firsts, others = [row.cells[0] for row in rows], {cell for row in rows for cell in row.cells[1:] if cell}
    if len(rows) < 3 or not others:
        return
    if all(row.cells[0] == str(row.filled - 1) for row in rows) and len(set(firsts)) > 1:
        doubt("the first cell of each line counts the others, but is read as a node: give skip_columns=1 to drop it")
    elif len(set(firsts)) == len(rows) and _kinds(firsts).isdisjoint(_kinds(others)):
        doubt("the first cell of each line is read as a node: give format='lines', edge=0 if it names the hyperedge")


def _kinds(cells: list[str] | set[str]) -> set[bool]:
    return set(map(is_number, cells))
