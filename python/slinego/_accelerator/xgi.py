"""XGI's line graph, its clique expansion, and the clustering coefficient on that."""

from __future__ import annotations

import functools
from typing import Any

import numpy as np

from .._graphs.build import s_linegraph
from .._graphs.linegraph import LineGraph
from .._graphs.measures import EdgeList
from .._native.options import DEFAULT_RESOURCES
from .dispatch import Context, Dispatcher, require_original_methods, require_originals, require_s
from .graphs import networkx_graph
from .originals import Originals
from .patching import Patch, redirect
from .sets import as_hypergraph, is_toy

_VIEWS = Originals("nodes", "edges")
_MATRICES = Originals(
    "algorithms.clustering.adjacency_matrix",
    "convert.graph.adjacency_matrix",
    "linalg.hypergraph_matrix.incidence_matrix",
)


def switch_on(xgi: Any) -> list[Patch]:
    natives = {"to_line_graph": _to_line_graph, "to_graph": _to_graph, "clustering_coefficient": _clustering}
    return redirect(xgi, natives, functools.partial(Dispatcher, xgi))


def _to_line_graph(context: Context, H: Any, s: Any, weights: Any) -> Any:
    if weights not in (None, "absolute", "normalized"):
        return context.original(H, s, weights)  # which raises its own error
    threshold = require_s(s)
    require_original_methods(context.library.Hypergraph, H, _VIEWS)
    if is_toy(H._node.values()):
        return context.original(H, s, weights)
    converted = as_hypergraph(H._edge.values(), H._node)
    L = s_linegraph(converted, threshold)
    values = L.weight if weights else None
    if weights == "normalized":
        sizes = np.diff(converted.indptr)[L.ids]
        values = L.weight / np.minimum(sizes[L.src], sizes[L.dst])
    edges = list(H._edge)
    properties = ({"original_hyperedge": members} for members in H._edge.values())
    return networkx_graph(L, edges, properties, [edges[position] for position in L.ids.tolist()], values)


def _to_graph(context: Context, H: Any) -> Any:
    L, nodes = _clique_expansion(context, H), list(H._node)
    keys = [nodes[position] for position in L.ids.tolist()]
    return networkx_graph(L, nodes, ({} for _ in nodes), keys, np.ones(L.num_edges, int))


def _clustering(context: Context, H: Any) -> dict[Any, Any]:
    L = _clique_expansion(context, H)
    values = EdgeList(L.ids[L.src], L.ids[L.dst], len(H._node)).clustering(DEFAULT_RESOURCES)
    return dict(zip(H._node, values.tolist(), strict=True)) if H._edge else dict.fromkeys(H._node, 0)


def _clique_expansion(context: Context, H: Any) -> LineGraph:
    require_original_methods(context.library.Hypergraph, H, _VIEWS)
    require_originals(_MATRICES, context.library)
    return s_linegraph(as_hypergraph(H._edge.values(), H._node), 1, edges=False)
