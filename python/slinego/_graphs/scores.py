"""A number for each edge of a line graph, from the hypergraph that it came from."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from .._hypergraph.hypergraph import Hypergraph, as_hypergraph, oriented, oriented_compactly
from .._hypergraph.labels import Labels
from .._hypergraph.parts import by_position
from .._native.arrays import Array
from .._native.call import call
from .._native.options import Resources
from .pairs import Pairs
from .similarity import MEASURES, measure_pairs

KINDS = (*MEASURES, "association", "fractional", "pvalue")
_CHECKED_EDGES = 200


class Origin(NamedTuple):
    """A hypergraph whose hyperedges are the vertices of a line graph, and the position there of each vertex."""

    H: Hypergraph
    rows: Array

    @property
    def sizes(self) -> Array:
        return self.H.sizes[self.rows]

    def score(self, kind: str, edges: tuple[Array, Array, Array], resources: Resources) -> Array:
        """``edges`` is src, dst and weight."""
        H, sizes = self.H, self.sizes.astype(np.int32)
        if kind in MEASURES:
            return measure_pairs(kind, *edges, sizes, sizes, resources)
        more = (self.rows, H.indptr, H.indices) if kind == "fractional" else (sizes,)
        return call(kind, (*edges, *more), resources, num_nodes=H.num_nodes).arrays[0]


def find_origin(data: Any, edges: Pairs, is_dual: bool, is_squeezed: bool) -> Origin:
    """Match the vertices by label, since positions can differ between two readings of one input.

    The caller may give a hypergraph or its dual, so the side that ``is_dual`` names is only tried first.
    """
    whole, labels, problem = as_hypergraph(data), edges.labels[0], None
    for as_given in (not is_dual, is_dual):
        H = oriented_compactly(whole, as_given)[0] if is_squeezed else oriented(whole, as_given)
        origin = Origin(H, H.edge_labels._find_all(labels))
        if (found := _mismatch(origin, edges)) is None:
            return origin
        problem = problem or found
    raise ValueError(f"hypergraph is not the one that this line graph came from, since {problem}: give that one")


def _mismatch(origin: Origin, edges: Pairs) -> str | None:
    """Check every label, and the overlaps of a sample of the edges."""
    (H, rows), labels = origin, edges.labels[0]
    if (rows < 0).any():
        return f"it lacks {labels[int(rows.argmin())]!r:.60}"
    for k in range(0, len(edges.weight), len(edges.weight) // _CHECKED_EDGES + 1):
        a, b = (int(ends[k]) for ends in edges.ends.values())
        shared = len(np.intersect1d(H._row(rows[a]), H._row(rows[b]), assume_unique=True))
        if shared != edges.weight[k]:
            return f"{labels[a]!r:.60} and {labels[b]!r:.60} have an overlap of {shared} there, not {edges.weight[k]}"
    return None


def check_weights(weights: Any, num_edges: int) -> Array:
    """The library checks their values."""
    values = by_position(weights, "weight", Labels(range(num_edges)))
    if values.dtype.kind not in "biuf":
        raise TypeError(f"weight must hold real numbers, not {values.dtype}")
    return np.require(values, np.int32 if values.dtype == np.int32 else np.float64, ["C", "A"])
