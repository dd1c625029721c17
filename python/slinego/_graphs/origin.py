"""Matches a stored line graph to the hypergraph that it came from."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._hypergraph.hypergraph import as_hypergraph, oriented, oriented_compactly
from .pairs import Pairs
from .scores import Origin

_CHECKED_EDGES = 200


def find_origin(data: Any, edges: Pairs, is_dual: bool, is_squeezed: bool, counts: tuple[int, ...] | None) -> Origin:
    """Match the vertices by label, since positions can differ between two readings of one input.

    The caller may give a hypergraph or its dual, so the side that ``is_dual`` names is only tried first.
    ``counts`` has the numbers of nodes and incidences, if they were stored. Scores depend on those too.
    """
    whole, labels, problem = as_hypergraph(data), edges.labels[0], None
    for as_given in (not is_dual, is_dual):
        H = oriented_compactly(whole, as_given)[0] if is_squeezed else oriented(whole, as_given)
        origin = Origin(H, H.edge_labels._find_all(labels))
        if (found := _mismatch(origin, edges, counts)) is None:
            return origin
        problem = problem or found
    raise ValueError(f"hypergraph is not the one that this line graph came from, since {problem}: give that one")


def _mismatch(origin: Origin, edges: Pairs, counts: tuple[int, ...] | None) -> str | None:
    """Check every label, the overlaps of a sample of the edges, and the counts."""
    (H, rows), labels = origin, edges.labels[0]
    if (rows < 0).any():
        return f"it lacks {labels[int(rows.argmin())]!r:.60}"
    for k in range(0, len(edges.weight), len(edges.weight) // _CHECKED_EDGES + 1):
        a, b = (int(ends[k]) for ends in edges.ends.values())
        shared = len(np.intersect1d(H._row(rows[a]), H._row(rows[b]), assume_unique=True))
        if shared != edges.weight[k]:
            return f"{labels[a]!r:.60} and {labels[b]!r:.60} have an overlap of {shared} there, not {edges.weight[k]}"
    if counts not in (None, (H.num_nodes, H.num_incidences)):
        return "it has {:,} nodes and {:,} incidences, not {:,} and {:,}".format(H.num_nodes, H.num_incidences, *counts)
    return None
