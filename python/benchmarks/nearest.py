"""Ranked neighbours on large inputs, beside sparse_dot_topn, which is what users pick today."""

from __future__ import annotations

import statistics
import time
from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse

import slinego
from slinego._native.limits import cores

from .joins import scaled
from .products import hypergraph_of
from .timing import Timed, best, print_table, with_means
from .waits import first_call, load

INPUTS = ("retail", "retail.T", "gene-ontology", "dictionary", "ratings", "papers", "cells", "words")
OPTIONS: dict[str, Any] = {"k": 20, "similarity": "cosine"}
_CHECKED_QUERIES, _SINGLE_QUERIES = 40, 200


def print_nearest(public_folder: Path | None) -> None:
    """The cases on public files are left out unless their folder is given."""

    def rows() -> Iterator[list[Any]]:
        for name in INPUTS:
            if (matrix := load(name, public_folder)) is None:
                continue
            ours, theirs = first_call(matrix, partial(slinego.nearest, **OPTIONS), _is_right), _by_topn(matrix)
            if not ours.result:
                raise SystemExit(f"{name}: the answer differs from SciPy's")
            yield [name, matrix.shape[0], _one_more_query(matrix), ours, theirs, theirs.over(ours)]

    header = ["input", "hyperedges", "one more query", "all of them", "sparse_dot_topn", "faster"]
    print_table("nearest", header, with_means(rows()))


def _is_right(matrix: Any, M: slinego.Matches) -> bool:
    """Rank the overlaps of some queries in fractions."""
    sizes = np.diff(matrix.indptr).tolist()
    for query in np.random.default_rng(0).choice(matrix.shape[0], _CHECKED_QUERIES):
        overlaps = matrix @ matrix[[query]].toarray().ravel()
        overlaps[query] = 0
        found = [(int(row), int(overlaps[row])) for row in np.flatnonzero(overlaps)]
        found.sort(key=lambda match: -Fraction(match[1] ** 2, sizes[match[0]]))
        chosen = M.query == query
        if list(zip(M.match[chosen], M.weight[chosen], strict=True)) != found[: OPTIONS["k"]]:
            return False
    return True


def _by_topn(matrix: Any) -> Timed:
    """It ranks float32 cosines, and breaks ties as they come. Each row finds itself too."""
    from sparse_dot_topn import sp_matmul_topn

    sizes = np.diff(matrix.indptr)
    unit = sparse.csr_matrix(sparse.diags(np.maximum(sizes, 1) ** -0.5) @ matrix, dtype=np.float32).sorted_indices()
    transposing = best(unit.T.tocsr, repeat_for=0)

    def seconds_for(stride: int) -> float:
        rows = unit[np.random.default_rng(0).permutation(sizes.argsort(kind="stable")[stride // 2 :: stride])]
        run = partial(sp_matmul_topn, rows, transposing.result, OPTIONS["k"] + 1, sort=True, n_threads=cores())
        return best(run, repeat_for=0).seconds

    return Timed(transposing.seconds + scaled(seconds_for))


def _one_more_query(matrix: Any) -> Timed:
    """The median over random hyperedges, each given as a list of labels."""
    H, times = hypergraph_of(matrix), []
    for row in np.random.default_rng(0).choice(matrix.shape[0], _SINGLE_QUERIES):
        query = matrix[[row]].indices.tolist()
        start = time.perf_counter()
        slinego.nearest(H, queries=[query], **OPTIONS)
        times.append(time.perf_counter() - start)
    return Timed(statistics.median(times))
