"""HyperNetX's methods, with its result types, order and caches. Aliases reach these through HyperNetX itself."""

from __future__ import annotations

import itertools
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import networkx as nx
import numpy as np
from scipy import sparse

from ..._graphs.stream import iter_linegraph
from ..._hypergraph.run import is_brief, run
from ..._incidence.incidence import gathered
from ..._measures.centrality import for_every_hyperedge
from ..._measures.paths import shortest_path
from ..._native.options import DEFAULT_RESOURCES
from ..dispatch import Context, require_originals
from ..graphs import adjacency_arrays, networkx_graph
from .view import GRAPH, INCIDENCES, MATRIX, MEASURES, View

# Up to this size a distance builds the cached graph, as HyperNetX does: loops then cost no more than they did.
_NETWORKX_EDGES = 250_000
# With fewer, SciPy has multiplied the matrices before a native call would return.
_SCIPY_INCIDENCES = 1000


def _get_linegraph(context: Context, H: Any, s: Any, edges: Any) -> Any:
    if s in H._state_dict["sedgelg" if edges else "snodelg"]:
        return context.original(H, s, edges)
    view = View(context, H, s, edges, MATRIX)
    properties, L = view.properties(), view.linegraph()
    view.keep_graph(networkx_graph(L, list(view.labels), properties(), view.as_neighbors(L.ids), None))
    return view.graphs[view.s]


def _adjacency_matrix(edges: bool, context: Context, H: Any, s: Any, index: Any) -> Any:
    view = View(context, H, s, edges, INCIDENCES)
    if view.s not in view.matrices and len(view.state["data"]) >= _SCIPY_INCIDENCES:
        size, kind = len(view.labels), sparse.csc_matrix if edges else sparse.csr_matrix
        view.matrices[view.s] = kind(adjacency_arrays(view.linegraph(), size), (size, size))
    return context.original(H, s, index)


def _auxiliary_matrix(context: Context, H: Any, s: Any, node: Any, index: Any) -> Any:
    """Its own code only slices the adjacency matrix, which is native."""
    View(context, H, s, not node, MATRIX)
    return context.original(H, s, node, index)


def _neighbors(edges: bool, context: Context, H: Any, label: Any, s: Any) -> Any:
    view = View(context, H, s, edges, INCIDENCES)
    position = view.position(label)
    if position is None or label not in (H.edges if edges else H.nodes):
        return context.original(H, label, s)  # which only warns
    cache = view.state["edge_neighbors" if edges else "neighbors"][view.s]
    if label not in cache:
        # Most rows are counted before a native call would have started.
        rows, dual, _ = view.sides()
        met = gathered(dual.indptr, dual.indices, rows.indices[rows.indptr[position] : rows.indptr[position + 1]])[1]
        met.sort()
        later = met[view.s - 1 :]
        often = dict.fromkeys(later[later == met[: len(later)]].tolist())  # those that come s times in a row
        cache[label] = [view.labels[other] for other in often if other != position]
    return cache[label]


def _is_connected(context: Context, H: Any, s: Any, edges: Any) -> bool:
    view = View(context, H, s, edges, GRAPH)
    return context.original(H, s, edges) if view.may_be_edited() else view.as_graph().is_connected()


def _s_connected_components(context: Context, H: Any, s: Any, edges: Any, return_singletons: Any) -> Iterator[set[Any]]:
    view = View(context, H, s, edges, GRAPH)
    if view.may_be_edited():  # to check the graph would take longer than to search it
        return context.original(H, s, edges, return_singletons)
    name = "labelled components", bool(return_singletons)
    return map(set, view.as_graph().once(name, lambda: _labelled(view, return_singletons)))


def _labelled(view: View, singletons: Any) -> list[tuple[Any, ...]]:
    """NetworkX starts each component with a node of the graph, and meets the others as neighbours."""
    bounds, members = view.components(singletons)
    sizes = np.diff(bounds)
    neighbors = iter(view.as_neighbors(members[np.repeat(sizes > 1, sizes)]))
    return [
        (first, *itertools.islice(neighbors, 1, size)) if size > 1 else (first,)
        for first, size in zip(view.labels[members[bounds[:-1]]], sizes.tolist(), strict=True)
    ]


def _distance(edges: bool, context: Context, H: Any, source: Any, target: Any, s: Any) -> Any:
    is_cached = s in H._state_dict["sedgelg" if edges else "snodelg"]
    view = None if is_cached or None in (source, target) else View(context, H, s, edges, GRAPH)
    if view is None or view.s in view.matrices or not view.once("too large", lambda: _too_large_for_networkx(view)):
        return context.original(H, source, target, s)  # on the native get_linegraph
    view.as_graph()
    first, last = view.position(source), view.position(target)
    path = [] if first is None or last is None else shortest_path(view.sides(first, last), view.s, DEFAULT_RESOURCES)
    if not path:
        warnings.warn(f"No {s}-path between {source} and {target}", stacklevel=3)
    return len(path) - 1 if path else np.inf


def _too_large_for_networkx(view: View) -> bool:
    batches = () if is_brief(view.rows) else iter_linegraph(view.rows, view.s, batch_size=_NETWORKX_EDGES)
    return len(next(iter(batches), ())) == _NETWORKX_EDGES


def _diameters(edges: bool, context: Context, H: Any, s: Any) -> tuple[int, list[int], list[set[Any]]]:
    view = View(context, H, s, edges, MATRIX)
    require_originals(MEASURES, nx)
    view.require_unedited_matrix()
    (bounds, members), found = view.components(), view.distances()
    eccentricities = for_every_hyperedge(view.rows, found.ids, found.eccentricity)
    diameters = np.maximum.reduceat(eccentricities[members], bounds[:-1]).tolist()
    labels = list(view.labels[members])
    return max(diameters), diameters, [set(labels[start:end]) for start, end in itertools.pairwise(bounds.tolist())]


def _diameter(edges: bool, context: Context, H: Any, s: Any) -> int:
    view = View(context, H, s, edges, MATRIX)
    require_originals(MEASURES, nx)
    view.require_unedited_matrix()
    if not view.is_connected():
        raise context.library.HyperNetXError(f"Hypergraph is not s-connected. s={s}")
    return view.once("diameter", lambda: run("diameter", view.rows, DEFAULT_RESOURCES, s=view.s).info["diameter"])


def _toplexes(context: Context, H: Any, return_hyp: Any) -> Any:
    view = View(context, H, 1, True, INCIDENCES)
    positions = run("toplexes", view.rows, DEFAULT_RESOURCES).arrays[0]
    return H.restrict_to_edges(list(view.labels[positions])) if return_hyp else view.as_neighbors(positions)


METHODS: dict[str, Callable[..., Any]] = {
    **{f.__name__[1:]: f for f in (_get_linegraph, _is_connected, _s_connected_components, _auxiliary_matrix)},
    **{f.__name__[1:]: partial(f, False) for f in (_adjacency_matrix, _neighbors, _distance, _diameter)},
    **{f"edge{f.__name__}": partial(f, True) for f in (_adjacency_matrix, _neighbors, _distance, _diameter)},
    **{"node_diameters": partial(_diameters, False), "edge_diameters": partial(_diameters, True)},
    "toplexes": _toplexes,
}
