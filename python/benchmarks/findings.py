"""What follows a line graph: communities and PageRank beside igraph and NetworKit, and the smaller steps alone."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import slinego

from . import data, large
from .answers import require_same
from .products import hypergraph_of
from .timing import best, print_table, with_means
from .waits import first_call, load

CASES = (
    ("gene-ontology", 10),
    ("youtube-groups", 1),
    ("walmart-trips", 2),
    ("cells", 7),
    ("papers.T", 10),
    ("ratings", 50),
    ("email-EuAll", 2),
    ("mushroom", 20),
    ("ibm01", 1),
)


def _line_graphs(public_folder: Path | None) -> Iterator[tuple[str, Any, slinego.LineGraph]]:
    """The cases on public files are left out unless their folder is given."""
    for name, s in CASES:
        if (matrix := load(name, public_folder)) is not None:
            yield name, matrix, slinego.s_linegraph(hypergraph_of(matrix), s)


def _answer(_matrix: Any, answer: Any) -> Any:
    return answer


def print_communities(public_folder: Path | None) -> None:
    import networkit

    def row(name: str, matrix: Any, L: slinego.LineGraph) -> list[Any]:
        graph, weights = L.to_igraph(), L.weight.astype(float)
        other = networkit.Graph(L.num_vertices, weighted=True)
        other.addEdges((weights, (L.src.astype(np.uint64), L.dst.astype(np.uint64))))
        ours = first_call(matrix, slinego.LineGraph.communities, _answer, partial(slinego.s_linegraph, s=L.s))
        random.seed(0)  # igraph draws from this generator
        leiden = best(partial(graph.community_leiden, "modularity", weights), limit=600, repeat_for=0)
        plm = best(networkit.community.PLM(other, refine=True).run, limit=600, repeat_for=0)
        reached, wanted = (graph.modularity(found, weights) for found in (ours.result, leiden.result.membership))
        times = [ours, leiden, plm, min(leiden, plm).over(ours)]
        return [name, L.s, L.num_edges, f"{reached:.3f}", f"{reached - wanted:+.4f}", *times]

    header = ["input", "s", "edges", "modularity", "over igraph's", "slinego", "igraph", "NetworKit", "faster"]
    print_table("communities", header, with_means(row(*case) for case in _line_graphs(public_folder)))


def print_pagerank(public_folder: Path | None) -> None:
    def row(name: str, L: slinego.LineGraph) -> list[Any]:
        graph, cells = L.to_igraph(), []
        for weight in (None, "weight"):
            ours, theirs = best(partial(L.pagerank, weight=weight)), best(partial(graph.pagerank, weights=weight))
            require_same(f"{name}, PageRank", ours._replace(result=ours.result.tolist()), theirs)
            cells += [ours, theirs.over(ours)]
        return [name, L.s, *cells]

    rows = (row(name, L) for name, _, L in _line_graphs(public_folder))
    print_table("pagerank", ["input", "s", "unweighted", "faster", "weighted", "faster"], with_means(rows))


def print_steps() -> None:
    import igraph

    H = hypergraph_of(large.load("gene-ontology"))
    L, diseases = slinego.s_linegraph(H, 10), data.disgene()
    pairs, strong = np.c_[L.src, L.dst], L.score("jaccard") >= 0.1
    genes = diseases.node_labels[0], diseases.node_labels[-1]
    calls: dict[str, Callable[[], Any]] = {
        "`H.restrict`, to 100 hyperedges": partial(H.restrict, range(100)),
        "`H.restrict`, to half of the nodes": partial(H.restrict, nodes=np.arange(H.num_nodes) % 2 == 0),
        "`H.collapse`": H.collapse,
        **{f'`L.score("{kind}")`': partial(L.score, kind) for kind in ("jaccard", "fractional", "pvalue")},
        "`L.filter`": partial(L.filter, strong),
        "`L.vertices`": L.vertices,
        "`L.to_igraph`, with labels and weights": L.to_igraph,
        "igraph's constructor, from an array of the pairs alone": partial(igraph.Graph, L.num_vertices, pairs),
        "The same, from a list that is ready": partial(igraph.Graph, L.num_vertices, pairs.tolist()),
        "`s_path` from gene to gene in DisGeNET, at `s=2`": partial(slinego.s_path, diseases, *genes, 2, ends="nodes"),
    }
    print_table("steps, on gene-ontology at s=10", ["call", "time"], ([name, best(run)] for name, run in calls.items()))
