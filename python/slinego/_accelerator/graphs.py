"""Fills NetworkX graphs and SciPy matrices in bulk."""

from __future__ import annotations

import contextlib
import gc
import itertools
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from .._graphs.linegraph import LineGraph
from .._native.arrays import Array
from .._native.call import call

# Measured on CPython: an attribute dict, two entries, and the lists that they are made from.
_NETWORKX_BYTES_PER_EDGE = 400
_SCIPY_BYTES_PER_EDGE = 64
_CHECKED_FROM_EDGES = 100_000
_ONE_BY_ONE_EDGES = 200
_ALL = slice(None)


@contextlib.contextmanager
def bulk_allocation() -> Iterator[None]:
    """Making many containers sets off collections that find nothing, and each walks the whole heap."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@bulk_allocation()
def networkx_graph(
    L: LineGraph,
    nodes: list[Any],
    properties: Iterable[Any],
    keys: list[Any],
    weights: Array | None,
    order: Array | slice = _ALL,
) -> Any:
    """Build what adding the nodes, then the edges in order, would. ``keys`` names each vertex of L as a neighbour."""
    import networkx as nx

    src, dst = L.src[order], L.dst[order]
    require_room_in_networkx(len(src))
    graph: Any = nx.Graph()
    graph._node.update(zip(nodes, properties, strict=True))
    rows: list[dict[Any, Any]] = [{} for _ in nodes]
    graph._adj.update(zip(nodes, rows, strict=True))
    rows = [rows[position] for position in L.ids.tolist()]
    data = [{} for _ in range(len(src))] if weights is None else [{"weight": w} for w in weights[order].tolist()]
    if len(src) <= _ONE_BY_ONE_EDGES:
        for a, b, attributes in zip(src.tolist(), dst.tolist(), data, strict=True):
            rows[a][keys[b]] = rows[b][keys[a]] = attributes
        return graph
    ends = np.column_stack([src, dst]).ravel()
    by_end = np.argsort(ends.astype(np.min_scalar_type(L.num_vertices)), kind="stable")
    entries = zip(objects(keys)[ends[by_end ^ 1]].tolist(), objects(data)[by_end >> 1].tolist(), strict=True)
    for row, degree in zip(rows, np.bincount(ends, minlength=len(rows)).tolist(), strict=True):
        row.update(itertools.islice(entries, degree))
    return graph


def adjacency_arrays(L: LineGraph, size: int) -> tuple[Array, Array, Array]:
    """Return the ones, indices and indptr of the symmetric matrix over all ``size`` positions."""
    _require_room(L.num_edges, _SCIPY_BYTES_PER_EDGE)
    degrees = np.zeros(size + 1, np.int64)
    if L.num_edges <= _ONE_BY_ONE_EDGES:
        ends = np.concatenate([L.dst, L.src])
        neighbors, degrees[L.ids + 1] = np.concatenate([L.src, L.dst])[ends.argsort(kind="stable")], np.bincount(ends)
    else:
        squeezed = L.to_scipy()
        neighbors, degrees[L.ids + 1] = squeezed.indices, np.diff(squeezed.indptr)
    return np.ones(len(neighbors), int), L.ids[neighbors], degrees.cumsum()


def objects(values: list[Any]) -> Array:
    return np.fromiter(values, object, len(values))


def require_room_in_networkx(edges: int) -> None:
    _require_room(edges, _NETWORKX_BYTES_PER_EDGE)


def _require_room(edges: int, bytes_per_edge: int) -> None:
    if edges >= _CHECKED_FROM_EDGES:
        call("require", (), brief=True, bytes=edges * bytes_per_edge)
