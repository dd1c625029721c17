"""Measures of a graph that is held as edges."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from .._native.arrays import Array
from .._native.call import Reply, call
from .._native.options import MAX_COUNT, Resources, check_integer, check_seed

VERTEX_MEASURES = ("communities", "components", "pagerank", "betweenness", "closeness", "harmonic", "clustering")
VERTEX_COLUMNS = ("size", "degree", "strength", *VERTEX_MEASURES)
GROUPINGS = {"communities": "community", "components": "component"}  # the columns that number groups
# Within these, any measure takes some tens of milliseconds at most.
_BRIEF_VERTICES, _BRIEF_EDGES = 300, 20_000
_PIECE_EDGES = 1 << 22


class EdgeList(NamedTuple):
    """int32 ends, sorted by ``(src, dst)`` with ``src < dst``. A vertex need not have an edge."""

    src: Array
    dst: Array
    vertices: int

    def measure(self, name: str, resources: Resources, *inputs: Array, **arguments: Any) -> Reply:
        brief = self.vertices <= _BRIEF_VERTICES and len(self.src) <= _BRIEF_EDGES
        ends = [np.require(side, np.int32, ["C", "A"]) for side in (self.src, self.dst, *inputs)]
        return call("measure", ends, resources, brief=brief, measure=name, vertices=self.vertices, **arguments)

    def run(self, operation: str, resources: Resources, *inputs: Array, **arguments: Any) -> list[Array]:
        return call(operation, (self.src, self.dst, *inputs), resources, vertices=self.vertices, **arguments).arrays

    def pieces(self) -> Iterator[tuple[Array, Array]]:
        """Ctrl-C waits for NumPy and SciPy, so they get so many edges at a time."""
        for first in range(0, len(self.src), _PIECE_EDGES):
            yield self.src[first : first + _PIECE_EDGES], self.dst[first : first + _PIECE_EDGES]

    def degrees(self) -> Array:
        counts = (np.bincount(ends, minlength=self.vertices) for piece in self.pieces() for ends in piece)
        return sum(counts, np.zeros(self.vertices, np.int64))

    def strengths(self, overlaps: Array) -> Array:
        pieces = zip(self.pieces(), np.split(overlaps, range(_PIECE_EDGES, len(overlaps), _PIECE_EDGES)), strict=False)
        sums = (np.bincount(ends, some, self.vertices).astype(np.int64) for piece, some in pieces for ends in piece)
        return sum(sums, np.zeros(self.vertices, np.int64))

    def layout(self, weights: Array, seed: int, resources: Resources) -> Array:
        return self.run("layout", resources, weights, seed=seed)[0].reshape(-1, 2).copy()

    def clustering(self, resources: Resources) -> Array:
        (triangles,), degrees = self.measure("triangles", resources).arrays, self.degrees()
        return 2 * triangles / np.maximum(degrees * (degrees - 1), 1)


def check_sampling(samples: Any, seed: Any) -> dict[str, int]:
    """Return the arguments for the library."""
    sources = 0 if samples is None else min(check_integer("samples", samples, 1), MAX_COUNT)
    return {"sources": sources, "seed": check_seed(seed)}


def pair_factor(n: int) -> float:
    return 2 / ((n - 1) * (n - 2)) if n > 2 else 1.0
