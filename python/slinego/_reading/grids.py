"""Tells an incidence matrix from a table of pairs, and finds its names, from the text of its first rows."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from typing import NamedTuple

from . import cells
from .doubts import doubt, give, is_file
from .options import Options

# A count matrix is sparse, and a table of measurements is not.
_ZEROS_WITH_NAMES, _ZEROS_WITHOUT = 0.1, 1 / 3


class Grid(NamedTuple):
    header: bool  # the first row names the columns
    row_names: bool  # the first column names the rows
    possible: bool  # it has the values of a matrix
    likely: bool  # and no other reading makes sense
    stray: str | None = None  # but for this text, which is no value


def takes_as_matrix(options: Options, grid: Grid, may_guess: bool = True) -> bool:
    """Decide for a table whose columns were not chosen, and say so."""
    if options.format == "matrix" or options.columns:
        return options.format == "matrix"
    if options.rows == "edges" or (options.format_given and options.format in ("pairs", "lines")):
        return options.rows == "edges"
    confirm = "give format='matrix'" if is_file() else "call Hypergraph.from_matrix"
    otherwise = f"for pairs, give edge= and node={'' if is_file() else ' to Hypergraph.from_table'}"
    if grid.likely and may_guess and not options.split:
        turned = "with rows='edges' if its rows are hyperedges"
        doubt(f"is read as an incidence matrix whose rows are nodes: {confirm} to confirm it, {turned}; {otherwise}")
        return True
    if grid.stray is not None:
        remedy = give(format="matrix", na_values=[grid.stray]) if is_file() else f"make it 0, and {confirm},"
        evidence = f"is an incidence matrix but for {grid.stray!r:.40}"
        doubt(f"{evidence}: mend that, or {remedy} if it means none; {otherwise}", is_root_cause=True)
    elif grid.possible:
        doubt(f"looks like an incidence matrix, but is not read as one: {confirm} if it is; {otherwise}")
    return False


def find_grid(rows: Sequence[Sequence[str]], header: bool | None = None) -> Grid:
    width = max(map(len, rows[1:] or rows), default=0)
    if width < 2:
        return Grid(bool(rows) and _is_name(rows[0][0], set()) if header is None else header, False, False, False)
    top, first = list(rows[0]), [row[0] for row in rows[1:]]
    inner = set(itertools.chain.from_iterable(row[1:] for row in rows[1:])).difference(cells.NOTHING)
    if header is not False and len(top) == width - 1 and all(len(row) == width for row in rows[1:]):
        top.insert(0, "")  # R leaves the corner out
    flags = all(map(cells.is_flag, inner))
    if header is None:
        header = _is_header(top, first, inner, flags)
    if not header:
        first, inner = [top[0], *first], inner.union(top[1:]).difference(cells.NOTHING)
        flags = all(map(cells.is_flag, inner))
    worded = any(_is_name(cell, inner) for cell in first)
    row_names = worded or (_are_distinct(first) and _are_numbered(top if header else None, first, flags))
    if strays := [cell for cell in inner if cells.truth(cell) is None]:
        is_rare = len(strays) == 1 and 8 * sum(row.count(strays[0]) for row in rows) <= len(first) * (width - 1)
        if is_rare and find_grid([["0" if x == strays[0] else x for x in row] for row in rows], header).likely:
            return Grid(header, row_names, True, False, strays[0])
        return Grid(header, row_names, False, False)
    body = [row[row_names:] for row in rows[header:]]
    names, blank_corner = top[row_names:] if header else [], header and row_names and not top[0]
    if all(any(map(kind.fullmatch, top)) for kind in (cells.EDGE_NAME, cells.NODE_NAME)):
        return Grid(header, row_names, False, False)
    possible, likely = _judge(body, names, row_names, blank_corner and worded)
    return Grid(header, row_names, possible, likely and (not row_names or _are_distinct(first)))


def _judge(body: list[Sequence[str]], names: list[str], row_names: bool, is_crosstab: bool) -> tuple[bool, bool]:
    distinct, width = set(itertools.chain.from_iterable(body)), max(map(len, body), default=0)
    values = {cell: cells.truth(cell) for cell in distinct}
    if width < 2 or not any(values.values()):
        return False, False
    flags = all(cells.is_flag(cell) or value is None for cell, value in values.items())
    if len(set(map(len, body))) > 1 and not (flags and names):
        return False, False
    # Blanks at the end of a line may only pad a list of nodes.
    filled = body if flags or (names and row_names) else [_trimmed(row) for row in body]
    zeros = sum(not values[cell] for row in filled for cell in row) / max(1, sum(map(len, filled)))
    names_both, worded = bool(names) and row_names, not any(map(cells.is_number, distinct))
    sparse = zeros >= (_ZEROS_WITH_NAMES if names_both else _ZEROS_WITHOUT)
    possible = (flags and zeros > 0) or (sparse and (width > 2 or names_both)) or (is_crosstab and width > 2)
    named_as_table = any(cells.is_column_name(x) or cells.folded(x) == "weight" for x in names[:2])
    if flags:
        likely = width > 2 or names_both or worded
    else:
        ids_first = not any(not values[cell] for row in body for cell in row[:2]) and len(body) > 8
        likely = is_crosstab or (width > (2 if names_both else 3) and not ids_first)
    return possible and (flags or not named_as_table), possible and likely and len(body) > 1 and not named_as_table


def _is_header(top: list[str], first: list[str], inner: set[str], flags: bool) -> bool:
    if any(_is_name(cell, inner) for cell in top[1:]):
        return True
    if len(top) < 3 or not first or not _are_distinct(top[1:]):
        return False
    if not top[0]:
        return _are_distinct(first) and not all(map(cells.is_flag, top[1:] + first))
    if _is_name(top[0], inner) and not any(_is_name(cell, inner) for cell in first):
        return True
    if flags:
        return not all(map(cells.is_flag, top[1:]))
    # Numbers that rise, and that the cells below hardly hold, are years or ids.
    rising = all(0 < (cells.number(a) or 0) < (cells.number(b) or 0) for a, b in itertools.pairwise(top[1:]))
    return (rising and (cells.is_column_name(top[0]) or not inner & set(top[1:]))) or _counts(top)


def _are_numbered(top: list[str] | None, first: list[str], flags: bool) -> bool:
    """Tell whether a first column of distinct numbers names the rows."""
    if top is not None:
        corner = top[0]
        if not corner or cells.is_column_name(corner) or corner.lower().endswith(("id", "unnamed: 0", "index")):
            return True
        if not cells.is_number(corner) and all(map(cells.is_number, top[1:])):
            return True
    return (flags and not all(map(cells.is_flag, first))) or _counts(first)


def _counts(texts: list[str]) -> bool:
    return len(texts) > 3 and cells.count_up(texts)


def _is_name(cell: str, inner: set[str]) -> bool:
    """A mark such as ``x`` is a value only if the other cells use it too."""
    return cells.truth(cell, marks=cell in inner) is None and cell not in cells.NOTHING


def _are_distinct(texts: Sequence[str]) -> bool:
    return all(texts) and len(set(texts)) == len(texts)


def _trimmed(row: Sequence[str]) -> Sequence[str]:
    return row[: max((k + 1 for k, cell in enumerate(row) if cell), default=0)]
