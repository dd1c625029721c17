"""The headline: first calls on inputs large enough to wait for."""

from __future__ import annotations

import itertools
import multiprocessing
import statistics
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

import slinego

from . import joins, large, products, public
from .joins import Criterion
from .timing import Timed, print_table, with_means

CASES = {
    "overlap": "gene-ontology:s:10 papers:s:2 papers.T:s:10 dictionary:s:20 source-files:s:500 ratings:s:50 "
    "ratings.T:s:100 cells:s:3",
    "similar": "dictionary:jaccard:50 dictionary:jaccard:80 dictionary:cosine:70 dictionary:overlap:90 "
    "gene-ontology:jaccard:25 gene-ontology:jaccard:70 gene-ontology.T:jaccard:50 source-files:jaccard:50 "
    "source-files:overlap:80 ratings:cosine:10 ratings.T:jaccard:20 cells:jaccard:20 retail:jaccard:80",
}
_RUNS, _CHECKED_ROWS = 3, 100


class Comparison(NamedTuple):
    name: str
    criterion: Criterion
    ours: Timed
    theirs: Timed  # of the faster peer


def load(name: str, public_folder: Path | None) -> Any:
    """A large input or a public file, or None if that needs the folder. ``NAME.T`` is the dual."""
    primal = name.removesuffix(".T")
    if primal not in public.FILES:
        return large.load(name)
    if public_folder is None:
        return None
    matrix = products.matrix_of(public.load(public_folder, primal))
    return matrix if name == primal else matrix.T.tocsr()


def first_call(
    matrix: Any,
    call: Callable[..., Any],
    describe: Callable[..., Any] | None = None,
    prepare: Callable[..., Any] | None = None,
) -> Timed:
    """Return the median time of ``call(H)`` in new processes, and ``describe(matrix, answer)`` from the first.

    With ``prepare`` it is ``call(prepare(H))``, of which only ``call`` is timed.
    """
    runs = []
    for run in range(_RUNS):
        with multiprocessing.get_context("spawn").Pool(1) as fresh:
            runs.append(fresh.apply(_time_here, (matrix, call, None if run else describe, prepare)))
    return Timed(statistics.median(run.seconds for run in runs), runs[0].result)


def _time_here(matrix: Any, call: Callable[..., Any], describe: Any, prepare: Any) -> Timed:
    slinego.s_linegraph([[0], [0]])  # loading the library is among the overheads
    prepared = prepare and prepare(products.hypergraph_of(matrix))
    start = time.perf_counter()
    answer = call(prepared or products.hypergraph_of(matrix))
    return Timed(time.perf_counter() - start, describe and describe(matrix, answer))


def _first_linegraph(name: str, matrix: Any, criterion: Criterion) -> Timed:
    """The result is the number of edges and the kernel."""
    timed = first_call(matrix, partial(slinego.s_linegraph, **criterion.options), partial(_checked, criterion))
    if timed.result is None:
        raise SystemExit(f"{name}, {criterion}: the answer differs from SciPy's")
    return timed


def _checked(criterion: Criterion, matrix: Any, L: slinego.LineGraph) -> tuple[int, str | None] | None:
    """Check the order of all the edges, and every edge of some rows. Half of those are drawn by size."""
    m, sizes, draw = matrix.shape[0], np.diff(matrix.indptr), np.random.default_rng(0).choice
    rows = np.r_[draw(m, _CHECKED_ROWS // 2), draw(m, _CHECKED_ROWS // 2, p=sizes / sizes.sum())]
    product = (matrix[rows] @ matrix.T).tocoo()
    row, other = rows[product.row], product.col
    product.data *= criterion.passes(product.data, sizes[row], sizes[other]) & (row != other)
    upper = sparse.csr_matrix((L.weight, (L.ids[L.src], L.ids[L.dst])), (m, m))
    is_sorted = (np.diff(L.src.astype(np.int64) * m + L.dst) > 0).all() and (L.src < L.dst).all()
    is_right = is_sorted and (upper[rows] + upper.T.tocsr()[rows] != product).nnz == 0
    return (L.num_edges, L.stats.kernel) if is_right else None


def print_comparison(section: str, public_folder: Path | None) -> list[Comparison]:
    """The cases on public files are left out unless their folder is given."""
    compared = []

    def rows() -> Iterator[list[Any]]:
        for name, criterion in Criterion.listed(CASES[section]):
            if (matrix := load(name, public_folder)) is None:
                continue
            ours = _first_linegraph(name, matrix, criterion)
            peers = joins.by_ppjoin(matrix, criterion), joins.by_scipy(matrix, criterion)
            compared.append(Comparison(name, criterion, ours, min(peers)))
            yield [name, criterion, *ours.result, ours, *peers, min(peers).over(ours)]

    header = ["input", "threshold", "edges", "kernel", "slinego", "PPJoin", "SciPy", "faster"]
    print_table(section, header, with_means(rows()))
    return compared


def _count(call: Callable[..., Any], s: int, H: slinego.Hypergraph) -> int:
    return sum(1 for _ in call(H, s))


def print_sinks() -> None:
    calls: list[tuple[str, int, Callable[..., Any]]] = [
        ("s_connected_components", 8, partial(_count, slinego.s_connected_components, 8)),
        ("s_profile", 20, partial(slinego.s_profile, s_min=20)),
        ("iter_linegraph", 20, partial(_count, slinego.iter_linegraph, 20)),
        ("s_harmonic_centrality", 40, partial(slinego.s_harmonic_centrality, s=40)),
    ]
    matrix = large.load("dictionary")
    rows = ([f"`{name}`", s, first_call(matrix, call)] for name, s, call in calls)
    print_table("sinks, on the dictionary", ["call", "s", "time"], rows)


def print_growth() -> None:
    """Short rows of random nodes, of which there are as many as rows."""

    def row(size: int, criterion: Criterion) -> list[Any]:
        runs = []
        for m in (10**6 // size, 10**7 // size):
            matrix = large.incidence(np.arange(m).repeat(size), np.random.default_rng(0).integers(m, size=m * size))
            runs.append(_first_linegraph("random rows", matrix, criterion))
        small, big = runs
        return [size, criterion, small, big, big.result[1], f"{big.seconds / small.seconds / 10:.2f}"]

    header = ["row size", "threshold", "1 million incidences", "10 million", "its kernel", "time for each, as a ratio"]
    cases = itertools.product((4, 10), (Criterion("s", 1), Criterion("s", 2), Criterion("jaccard", 50)))
    print_table("growth", header, itertools.starmap(row, cases))
