"""Lists of nodes whose order shows that they are the rows of a table, or start with a name or a count."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..._incidence.incidence import Incidence
from ..._native.arrays import Array
from .. import cells
from ..doubts import doubt, give, is_file, use
from ..options import Options
from .shapes import TOY

_LOOKED_AT = 1000  # rows
# Warn if this many first nodes would have recurred by chance, and none did.
_NO_CHANCE = 15


def doubt_records(rows: list[Any], is_keyed: bool) -> None:
    """The keys of records come back in every one. Those of weights have only numbers, or dicts, under them."""
    common = [key for key in rows[0] if all(isinstance(row, Mapping) and key in row for row in rows)]
    is_table = len(rows) > 2 and len(common) > 1 and all(len(row) == len(common) for row in rows) and not is_keyed
    if is_keyed and len(common) == len(rows[0]) > max(len(rows), 3) and set(map(type, common)) == {int}:
        doubt("each dict is read as a hyperedge: if they are columns, call Hypergraph(pandas.DataFrame(data))")
    elif is_table or any(isinstance(rows[0][key], (str, list, set)) for key in common):
        doubt(
            f"each dict is read as a hyperedge of its keys, and all hold {common[:4]!r:.120}: "
            "if they are records, call Hypergraph.from_table, with edge= and node="
        )


def doubt_lists(bounds: Array, codes: Array, rows: Incidence, is_keyed: bool) -> None:
    """Check lists from Python or JSON. If all have one length, they may be the rows or the columns of a table."""
    m, n, total, width = len(bounds) - 1, len(rows.node_labels), len(codes), int(bounds[1])
    if total != m * width or width < 2 or (np.diff(bounds[:_LOOKED_AT]) != width).any():
        return _doubt_first_nodes(bounds, codes, rows) if total >= TOY and not is_keyed else None
    is_binary, is_apart = min(m, width) > 2 and n <= 2 and set(rows.node_labels) <= {0, 1}, len(rows.indices) == n
    has_repeats = len(rows.indices) <= 0.8 * total and (width > 3 or is_binary or is_apart)
    is_table = total >= TOY or (width == 2 and str in map(type, rows.node_labels))  # numbers are often a graph's edges
    if has_repeats and (is_binary or not (is_keyed or m <= 3)):
        evidence, remedy = "and repeat them", f"if they are a matrix, {use('from_matrix')}"
    elif has_repeats or (is_apart and m <= 3 and total >= TOY):
        evidence = "and repeat them" if has_repeats else "and share none"
        remedy = f"if they are columns, {give(edge=..., node=...) if is_file() else use('from_table')}"
        remedy = remedy if is_keyed else f"if they are columns, {use('from_pairs(*data)')}"
    elif is_table and m > 2 and not is_keyed and _are_two_mode(codes.reshape(m, width), n):
        call = use("from_pairs(*zip(*data))" if width == 2 else "from_table")
        evidence = "and none is both a first and a second"
        remedy = f"if they start with (hyperedge, node), {give(edge=0, node=1) if is_file() else call}"
    else:
        return
    confirm = "give format='json'" if is_file() else "make each a set"
    doubt(f"each list is read as a hyperedge, but all have {width:,} items, {evidence}: {remedy}; or else {confirm}")


def doubt_lines(sizes: Array, codes: Array, rows: Incidence, options: Options) -> None:
    """Check the lines of a file. If the user did not say that they are hyperedges, they may be the rows of a table."""
    bounds, width = np.r_[0, sizes[:_LOOKED_AT].cumsum()], int(sizes[0]) if len(sizes) else 0
    is_table = width > 1 and not options.format_given and (sizes == width).all()
    if is_table and (width == 2 or (len(sizes) > 2 and not _ascend(bounds, codes, rows))):
        remedy = "give format='pairs' if they are the rows of a table, or format='lines' to confirm it"
        return doubt(f"each line is read as a hyperedge, and all have {width} nodes: {remedy}")
    _doubt_first_nodes(bounds, codes, rows)


def _doubt_first_nodes(bounds: Array, codes: Array, rows: Incidence) -> None:
    """``codes`` are the nodes in the order that they were listed, and ``rows`` the result."""
    bounds = bounds[: _LOOKED_AT + 1]
    sizes, codes = np.diff(bounds), codes[: bounds[-1]]
    if len(sizes) < 3 or not sizes.all() or sizes.max() < 2:
        return
    firsts, is_ragged = codes[bounds[:-1]], sizes.min() < sizes.max()
    texts, recurs = list(map(str, rows.node_labels._take(firsts[:20]))), np.bincount(codes)[codes] > 1
    naming = "give format='lines', edge=0" if is_file() else "give {row[0]: row[1:] for row in data}"
    if is_ragged and texts == list(map(str, (sizes[:20] - 1).tolist())) and len(set(texts)) > 1:
        dropping = "give format='lines', skip_columns=1" if is_file() else "give [row[1:] for row in data]"
        return doubt(f"the first node of each hyperedge counts the others: {dropping} to drop it")
    counts_rows = is_ragged and len(texts) > 3 and cells.count_up(texts)
    if counts_rows and (len(codes) >= TOY or not _ascend(bounds, codes, rows)):  # a few sorted lines may by chance
        return doubt(f"the first node of each hyperedge counts the rows: {naming} if it names the hyperedge")
    share = recurs.sum() / (len(codes) - len(sizes))  # of the later nodes, if no first one recurs
    if not recurs[bounds[:-1]].any() and (share >= 0.5 or share * len(sizes) >= _NO_CHANCE):
        doubt(f"the first node of each hyperedge, such as {texts[0]!r:.40}, never recurs: {naming} if it is its name")
    elif is_ragged and len(set(firsts.tolist())) == len(firsts):
        seconds = codes[bounds[:-1][sizes > 1] + 1].tolist()
        if len(seconds) - len(set(seconds)) >= _NO_CHANCE:
            doubt(f"no two hyperedges start with the same node, such as {texts[0]!r:.40}: {naming} if it is the name")


def _ascend(bounds: Array, codes: Array, rows: Incidence) -> bool:
    """Tell whether the first lists are numbers in order, as sets are written and the rows of a table are not."""
    numbers = np.asarray(rows.node_labels._take(codes[: bounds[-1]]))
    return numbers.dtype.kind == "i" and bool(np.isin(np.flatnonzero(numbers[1:] <= numbers[:-1]) + 1, bounds).all())


def _are_two_mode(grid: Array, count: int) -> bool:
    """Tell whether none of so many labels is in both of the first two columns, which make no star and no matching."""
    for some in grid[:_LOOKED_AT], grid:
        is_first = np.zeros(count, bool)
        is_first[some[:, 0]] = True
        if is_first[some[:, 1]].any():
            return False
    return bool(1 < is_first.sum() < len(grid) and (grid[:, 1] != grid[0, 1]).any())
