"""The cases of docs/performance.md as plain calls, for the ablation and for fitting the cost model."""

from __future__ import annotations

import functools
import json
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import slinego
from slinego._native.call import call

from . import data, findings, maps, nearest, products, public, waits
from .joins import Criterion

LINE_GRAPHS = ("arrays", "jaccard", "overlap", "similar", "scale")
SECTIONS = (*LINE_GRAPHS, "nearest", "findings", "layout", "table", "metrics", "dense")


def tune(operation: str, *inputs: Any, **arguments: Any) -> Any:
    """Call an operation of pybind/tuning.go."""
    return json.loads(call(operation, inputs, **arguments).arrays[0].tobytes())


@functools.lru_cache(2)
def matrix(name: str, folder: Path) -> Any:
    """A public file, a large input, or a synthetic ``SHAPE-3M`` of 3 million hyperedges. ``NAME.T`` is the dual."""
    if name.endswith(".T"):
        return matrix(name.removesuffix(".T"), folder).T.tocsr()
    shape, _, millions = name.partition("-")
    if shape in data.SHAPES:
        return products.matrix_of(data.synthetic(shape, int(millions.removesuffix("M")) * 10**6))
    return waits.load(name, folder)


def line_graphs(section: str) -> list[tuple[str, Criterion]]:
    if section in waits.CASES:
        return Criterion.listed(waits.CASES[section])
    if section == "scale":
        return [(name, Criterion("s", 8)) for name in ("community-1M", "web-1M", "dns-1M", "web-3M", "dns-10M")]
    return [
        (name, Criterion("jaccard", 50) if section == "jaccard" else Criterion("s", s))
        for name, s in public.cases(section)
    ]


def from_arrays(function: Callable[..., Any], rows: Any, **options: Any) -> Any:
    """Start from a new ``Hypergraph``, which has nothing cached."""
    return function(products.hypergraph_of(rows), **options)


def calls(section: str, folder: Path) -> Iterator[tuple[str, Callable[[], Any]]]:
    if section in LINE_GRAPHS:
        for name, criterion in line_graphs(section):
            yield (
                f"{name}, {criterion}",
                partial(from_arrays, slinego.s_linegraph, matrix(name, folder), **criterion.options),
            )
        return
    if section == "nearest":
        for name in nearest.INPUTS:
            yield f"{name}, nearest", partial(from_arrays, slinego.nearest, matrix(name, folder), **nearest.OPTIONS)
        return
    if section == "findings":
        for name, s in findings.CASES:
            L = from_arrays(slinego.s_linegraph, matrix(name, folder), s=s)
            yield f"{name}, communities", L.communities
            yield f"{name}, PageRank", L.pagerank
            yield f"{name}, fractional", partial(L.score, "fractional")
        return
    if section == "layout":
        for name, L in maps.line_graphs(folder):
            yield f"{name}, layout", L.layout
        return
    many_twins = [("NDC-classes", 3)] if section == "metrics" else []  # too many edges for the peers of `make bench`
    for name, s in public.cases(section) + many_twins:
        if section == "table":
            table = data.shuffled_table(public.load(folder, name))
            yield f"{name} as a table", partial(slinego.s_linegraph, table, s)
            continue
        run = partial(from_arrays, rows=matrix(name, folder), s=s)
        samples = 1024 if section == "dense" else None
        yield f"{name}, harmonic", partial(run, slinego.s_harmonic_centrality)
        yield f"{name}, betweenness", partial(run, slinego.s_betweenness_centrality, samples=samples)
