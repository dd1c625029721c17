"""Two-mode projections. Each node is a hyperedge of its neighbours, so a projection is a line graph."""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from typing import Any

import networkx as nx
import numpy as np

from ..._graphs.scores import Origin
from ..._hypergraph.hypergraph import Hypergraph
from ..._incidence.incidence import from_sizes
from ..._incidence.labels import Labels
from ..._native.arrays import Array
from ..._native.call import replies
from ..._native.options import DEFAULT_RESOURCES, check_s
from ..graphs import bulk_allocation, require_room_in_networkx

_BATCH = 1 << 18


# Weighs some pairs of nodes, given as src, dst and their numbers of common neighbours.
Weigh = Callable[[Origin, tuple[Array, Array, Array]], Array]
# Gives the set of a node's neighbours' neighbours. NetworkX takes the order of the edges from such sets, and
# builds them in three ways. The same steps give the same order.
TwoSteps = Callable[[Any, Any], set[Any]]


def projected_graph(B: Any, nodes: Collection[Any], multigraph: Any = False, *, s: int = 1) -> Any:
    return _project(B, nodes, s, None, lambda adjacency, node: _two_steps_skipping(adjacency, adjacency[node], node))


def weighted_projected_graph(B: Any, nodes: Collection[Any], ratio: Any = False, *, s: int = 1) -> Any:
    others = len(B) - len(nodes)
    if others < 1:
        return nx.bipartite.weighted_projected_graph(B, nodes, backend="networkx")  # which raises

    def weigh(_origin: Origin, pairs: tuple[Array, Array, Array]) -> Array:
        *_, shared = pairs
        return shared / others if ratio else shared

    return _project(B, nodes, s, weigh, _two_steps_subtracting)


def overlap_weighted_projected_graph(B: Any, nodes: Collection[Any], jaccard: Any = True, *, s: int = 1) -> Any:
    return _project(B, nodes, s, _scoring("jaccard" if jaccard else "overlap"), _two_steps_subtracting)


def collaboration_weighted_projected_graph(B: Any, nodes: Collection[Any], *, s: int = 1) -> Any:
    def two_steps(adjacency: Any, node: Any) -> set[Any]:
        return _two_steps_skipping(adjacency, set(iter(adjacency[node])), node)

    return _project(B, nodes, s, _scoring("fractional"), two_steps)


def _scoring(kind: str) -> Weigh:
    return lambda origin, pairs: origin.score(kind, pairs, DEFAULT_RESOURCES)


def _neighbors_of_all(adjacency: Any, some: Any) -> Iterator[Any]:
    return itertools.chain.from_iterable(map(adjacency.__getitem__, some))


def _two_steps_skipping(adjacency: Any, neighbors: Any, node: Any) -> set[Any]:
    return set(itertools.filterfalse({node}.__contains__, _neighbors_of_all(adjacency, neighbors)))


def _two_steps_subtracting(adjacency: Any, node: Any) -> set[Any]:
    return set(_neighbors_of_all(adjacency, set(iter(adjacency[node])))) - {node}


def _project(B: Any, nodes: Collection[Any], s: Any, weigh: Weigh | None, two_steps: TwoSteps) -> Any:
    threshold, graph, adjacency = check_s(s), nx.Graph(), B._adj
    graph.graph.update(B.graph)
    graph.add_nodes_from((node, B.nodes[node]) for node in nodes)
    chosen, rows = list(graph), graph._adj
    # NetworkX also links the chosen nodes to any others that are two steps away.
    between = dict.fromkeys(_neighbors_of_all(adjacency, chosen))
    everyone = list(dict.fromkeys(itertools.chain(chosen, _neighbors_of_all(adjacency, between))))
    bounds, partners, weights = _overlaps([adjacency[node] for node in everyone], len(chosen), threshold, weigh)
    partners = np.fromiter(everyone, object, len(everyone))[partners]
    with bulk_allocation():
        for node, (start, end) in zip(chosen, itertools.pairwise(bounds.tolist()), strict=True):
            later = dict(zip(partners[start:end].tolist(), weights[start:end].tolist(), strict=True))
            order: Any = later
            if threshold == 1 and len(later) > 1:
                order = filter(later.__contains__, two_steps(adjacency, node))
            row = rows[node]
            for other in order:
                if other not in rows:
                    graph.add_node(other)
                row[other] = rows[other][node] = {"weight": later[other]} if weigh else {}
    return graph


def _overlaps(sets: list[Any], wanted: int, s: int, weigh: Weigh | None) -> tuple[Array, Array, Array]:
    """Return the later neighbours of the first ``wanted`` sets, with their bounds and weights."""
    members: dict[Any, int] = defaultdict(itertools.count().__next__)  # NaN is a node like any other here
    sizes = np.fromiter(map(len, sets), np.int64, len(sets))
    codes = np.fromiter(map(members.__getitem__, itertools.chain.from_iterable(sets)), np.int32, sizes.sum())
    H = Hypergraph(from_sizes(sizes, codes, Labels(range(len(sets))), Labels(range(len(members)))))
    batches, count = [[np.empty(0, np.int32)] * 3], 0
    for reply in replies("stream", (H.indptr, H.indices), num_nodes=len(members), s=s, last=wanted, batch=_BATCH):
        if reply.arrays:
            batches.append(reply.arrays)
            require_room_in_networkx(count := count + len(reply.arrays[0]))
    src, dst, shared = map(np.concatenate, zip(*batches, strict=True))
    weights = weigh(Origin(H, np.arange(len(sets), dtype=np.int32)), (src, dst, shared)) if weigh else shared
    return src.searchsorted(np.arange(wanted + 1)), dst, weights
