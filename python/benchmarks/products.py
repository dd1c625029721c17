"""The strongest peers that we could write: sparse products that are pruned, banded, and run on every core."""

from __future__ import annotations

import importlib.util
import itertools
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np

import slinego
from slinego._native.limits import cores

_BAND_STEPS = 2e7
Columns = tuple[Any, ...]


def hypergraph_of(matrix: Any) -> slinego.Hypergraph:
    return slinego.Hypergraph.from_csr(matrix.indptr, matrix.indices, matrix.shape[1])


def matrix_of(H: slinego.Hypergraph) -> Any:
    from scipy import sparse

    ones = np.ones(H.num_incidences, np.int32)
    return sparse.csr_matrix((ones, H.indices.copy(), H.indptr.copy()), (H.num_edges, H.num_nodes))


def by_scipy(matrix: Any, s: int, half_jaccard: bool = False) -> Columns:
    matrix = matrix[matrix.getnnz(axis=1) >= s]
    sizes = matrix.getnnz(axis=1)

    def band(first: int, end: int) -> Columns:
        counts = matrix[first:end] @ matrix[first:].T
        if half_jaccard:
            counts.data *= (
                3 * counts.data >= sizes[first:end].repeat(counts.getnnz(axis=1)) + sizes[first + counts.indices]
            )
        if half_jaccard or s > 1:
            counts.data *= counts.data >= s
            counts.eliminate_zeros()
        counts.sort_indices()
        src = np.arange(end - first, dtype=np.int32).repeat(counts.getnnz(axis=1))
        later = counts.indices > src
        return first + src[later], first + counts.indices[later], counts.data[later]

    return _in_bands(matrix, band, cores())


def by_graphblas(matrix: Any, s: int) -> Columns:
    import graphblas

    matrix = matrix[matrix.getnnz(axis=1) >= s]
    whole = graphblas.io.from_scipy_sparse(matrix)

    def band(first: int, end: int) -> Columns:
        counts = graphblas.semiring.plus_pair["INT32"](whole[first:end, :].new() @ whole[first:, :].new().T).new()
        src, dst, weight = (counts.select(">=", s).new() if s > 1 else counts).select("triu", 1).new().to_coo()
        return first + src.view(np.int64), first + dst.view(np.int64), weight

    return _in_bands(matrix, band, 1)  # it has threads of its own


def installed() -> list[Callable[[Any, int], Columns]]:
    return [by_scipy, by_graphblas] if importlib.util.find_spec("graphblas") else [by_scipy]


def _in_bands(matrix: Any, band: Callable[[int, int], Columns], threads: int) -> Columns:
    """Return squeezed ``src`` and ``dst``, and ``weight``."""
    steps = np.cumsum(matrix @ matrix.getnnz(axis=0).astype(float))
    total = steps[-1] if len(steps) else 0
    marks = np.linspace(0, total, 1 + max(2 * threads, int(total / _BAND_STEPS)))[1:-1]
    bounds = list(itertools.pairwise(sorted({0, *steps.searchsorted(marks).tolist(), len(steps)})))
    with ThreadPoolExecutor(threads) as pool:
        bands = list(pool.map(lambda pair: band(*pair), bounds)) or [(np.empty(0, int),) * 3]
    src, dst, weight = map(np.concatenate, zip(*bands, strict=True))
    numbers = np.zeros(len(steps), np.int32)
    numbers[src] = numbers[dst] = 1
    numbers = numbers.cumsum(dtype=np.int32) - 1
    return numbers[src], numbers[dst], weight
