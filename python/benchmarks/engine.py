"""The sections that set the engine beside tuned sparse products."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

import slinego

from . import data, products
from .answers import require_same
from .timing import Timed, best
from .waits import first_call

Inputs = dict[str, slinego.Hypergraph]


def _from_arrays(matrix: Any, s: int, **options: Any) -> slinego.LineGraph:
    return slinego.s_linegraph(products.hypergraph_of(matrix), s, **options)


def _checked(name: str, ours: Timed, theirs: Timed) -> Timed:
    L = ours.result
    require_same(name, ours._replace(result=L and (L.src, L.dst, L.weight)), theirs)
    return theirs._replace(result=None)


def table_rows(inputs: Inputs, values: list[int], limit: float) -> Iterator[list[Any]]:
    from scipy import sparse

    def by_pandas(table: Any, s: int) -> products.Columns:
        codes = tuple(table[column].factorize()[0] for column in table)
        return products.by_scipy(sparse.csr_matrix((np.ones(len(table), np.int32), codes)), s)

    for (name, H), s in itertools.product(inputs.items(), values):
        table = data.shuffled_table(H)
        ours = best(partial(slinego.s_linegraph, table, s))
        theirs = _checked(name, ours, best(partial(by_pandas, table, s), limit))
        yield [name, s, len(table), ours, theirs, theirs.over(ours)]


def array_rows(inputs: Inputs, values: list[int], limit: float) -> Iterator[list[Any]]:
    for (name, H), s in itertools.product(inputs.items(), values):
        matrix = products.matrix_of(H)
        ours = best(partial(_from_arrays, matrix, s))
        if ours.stopped:
            yield [name, s, "-", ours, "-", "-", "-"]
            continue
        rivals = [_checked(name, ours, best(partial(peer, matrix, s), limit)) for peer in products.installed()]
        first = first_call(matrix, partial(slinego.s_linegraph, s=s))
        theirs = min(rivals, key=lambda rival: rival.seconds or limit)
        yield [name, s, ours.result.num_edges, ours, theirs, theirs.over(ours), f"{first}, {theirs.over(first)}"]


def jaccard_rows(inputs: Inputs, values: list[int], limit: float) -> Iterator[list[Any]]:
    from SetSimilaritySearch import all_pairs

    for name, H in inputs.items():
        matrix, sets = products.matrix_of(H), [row.tolist() for row in np.split(H.indices, H.indptr[1:-1]) if len(row)]
        ours = best(partial(_from_arrays, matrix, 1, similarity="jaccard", at_least=0.5))
        theirs = _checked(name, ours, best(partial(products.by_scipy, matrix, 1, True), limit))
        usual = best(lambda sets=sets: sum(1 for _ in all_pairs(sets, "jaccard", 0.5)), limit)
        require_same(f"{name}, the number of edges", ours._replace(result=ours.result.num_edges), usual)
        yield [name, ours.result.num_edges, ours, f"{usual}, {usual.over(ours)}", theirs, theirs.over(ours)]


def dense_rows(inputs: Inputs, values: list[int], limit: float) -> Iterator[list[Any]]:
    """igraph searches the two-mode graph, whose distances are twice those at s=1. Its centrality is from 32 sources."""
    import igraph

    for name, H in inputs.items():
        owners = np.arange(H.num_edges).repeat(np.diff(H.indptr))
        graph = igraph.Graph(H.num_edges + H.num_nodes, np.column_stack([owners, H.num_edges + H.indices]).tolist())
        giant = [v for v in max(graph.connected_components(), key=len) if v < H.num_edges]
        ends = np.random.default_rng(0).choice(giant, (200, 2)).tolist()

        def distances(H: slinego.Hypergraph = H, ends: list[Any] = ends) -> list[Any]:
            fresh = slinego.Hypergraph.from_csr(H.indptr, H.indices, H.num_nodes)
            return [slinego.s_distance(fresh, a, b) for a, b in ends]

        ours, theirs = best(distances), best(lambda g=graph, e=ends: [len(g.get_shortest_path(*p)) // 2 for p in e])
        require_same(f"{name}, distances", ours, theirs)
        harmonic = best(partial(slinego.s_harmonic_centrality, H))
        sources = [a for a, _ in ends[:32]]
        scaled = Timed(best(partial(graph.harmonic_centrality, sources)).seconds * len(giant) / 32)
        # igraph's centrality counts the nodes too, so the check sums its distances to the hyperedges.
        sums = {H.edge_labels[a]: sum(2 / d for d in graph.distances(a)[0][: H.num_edges] if d) for a in sources}
        require_same(f"{name}, harmonic", Timed(0, {a: harmonic.result[a] for a in sums}), Timed(0, sums))
        sampled = best(partial(slinego.s_betweenness_centrality, H, samples=1024), limit)
        yield [name, f"{harmonic}, {scaled.over(harmonic)}", f"{ours}, {theirs.over(ours)}", sampled]
