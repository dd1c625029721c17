"""Shapes that a hypergraph seldom has, and a misread table often does."""

from __future__ import annotations

import numpy as np

from ..._incidence.incidence import Incidence
from ..doubts import current, doubt, give, use
from ..options import Options

# With fewer incidences it may be typed by hand, and any shape is sound.
TOY = 50
_MANY_HYPEREDGES, _FEW_HYPEREDGES = 20, 3
_NEARLY_ALL = 0.9


def doubt_shape(rows: Incidence, options: Options) -> None:
    m, n, total, layout = len(rows.edge_labels), len(rows.node_labels), len(rows.indices), current().layout
    if total < TOY or not layout:
        return
    is_listed = layout in ("pairs", "lines", "sets")
    is_guessed = options.edge is None and (layout == "pairs" or (layout == "lines" and not options.format_given))
    if is_listed and m >= _MANY_HYPEREDGES and total == n and np.bincount(rows.indices).max() == 1:
        doubt(f"none of the {n:,} nodes is in two hyperedges, so there is no link: {_if_apart(layout)}")
    elif is_listed and total == m and np.diff(rows.indptr).max() == 1:
        if 2 * n > m or is_guessed or layout == "lines":
            doubt(f"each of the {m:,} hyperedges has just one node: {_if_apart(layout)}")
    elif m <= _FEW_HYPEREDGES and is_guessed:
        remedy = (
            f"{give(edge=..., node=...)} to choose" if layout == "pairs" else "give format='lines' if that is right"
        )
        doubt(f"all {total:,} incidences are in the hyperedges {rows.edge_labels.tolist()!r:.120}: {remedy}")
    elif m >= _FEW_HYPEREDGES and (some := _nodes_everywhere(rows)):
        doubt(f"nearly all {m:,} hyperedges have the same nodes, such as {some!r:.120}: {_if_alike(layout)}")


def _nodes_everywhere(rows: Incidence) -> list[object]:
    """Return the first few, if the nodes that nearly all hyperedges hold make nearly all incidences."""
    m, total = len(rows.edge_labels), len(rows.indices)
    some = [rows.indices[rows.indptr[k] : rows.indptr[k + 1]][:100].tolist() for k in (0, m // 3, m // 2, m - 1)]
    if sum(map(len, some)) < 2 * len(set().union(*some)):  # four hyperedges are enough to clear most data
        return []
    degrees = np.bincount(rows.indices)
    common = np.flatnonzero(degrees >= _NEARLY_ALL * m)
    return rows.node_labels._take(common[:3]).tolist() if degrees[common].sum() >= _NEARLY_ALL * total else []


def _if_apart(layout: str) -> str:
    if layout == "pairs":
        return f"{give(edge=..., node=...)} for other columns, or split= if a cell lists several nodes"
    return "check delimiter= and format=" if layout == "lines" else "check that each list holds its nodes one by one"


def _if_alike(layout: str) -> str:
    return {
        "pairs": f"{give(weight=...)} if a column has zeros for the absent pairs, or else check edge= and node=",
        "lines": "give format='matrix' if these are the values of a matrix",
        "matrix": "any value but zero is an incidence, so set those that are none to zero",
        "sets": "check that these are nodes, and not the keys of records or the values of a matrix",
        "array": f"if each row lists its nodes, give data.tolist(); if it is an incidence matrix, {use('from_matrix')}",
    }[layout]
