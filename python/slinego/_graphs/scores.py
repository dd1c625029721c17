"""A number for each edge of a line graph, from the hypergraph that it came from."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._hypergraph.hypergraph import Hypergraph
from .._native.arrays import Array
from .._native.call import call
from .._native.options import Resources
from .similarity import MEASURES, measure_pairs

KINDS = (*MEASURES, "association", "fractional", "pvalue")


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
