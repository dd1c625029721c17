"""HyperNetX's centralities, with its order of keys, its integer zeros, and its treatment of a false ``source``."""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import Any

import networkx as nx
import numpy as np

from ..._graphs.measures import pair_factor
from ..._hypergraph.run import is_brief, run
from ..._measures.centrality import for_every_hyperedge
from ..._measures.paths import search
from ..._native.arrays import Array
from ..._native.options import DEFAULT_RESOURCES
from ..dispatch import Context, Fallback, require_originals
from ..originals import Originals
from . import guards
from .view import GRAPH, View

# Betweenness and closeness are computed on a copy of each component.
_SUBGRAPHS = Originals(
    *(*GRAPH.paths, *guards.ASSEMBLY, "shape", "s_connected_components", "s_components", "s_component_subgraphs"),
    *("restrict_to_edges", "restrict_to_nodes", "_remove", "_construct_hyp_from_stores"),
)
_BY_COMPONENT = Originals("_s_centrality")


def _betweenness(context: Context, H: Any, s: Any, edges: Any, normalized: Any, return_singletons: Any) -> Any:
    view = _view(context, H, s, edges, _SUBGRAPHS)
    ids, values = run("betweenness", view.rows, DEFAULT_RESOURCES, s=view.s).arrays
    result = _by_component(view, ids, values, return_singletons)
    pairs = (len(view.labels) - 1) * (len(view.labels) - 2)
    return {label: value * 2 / pairs for label, value in result.items()} if normalized and pairs else result


def _closeness(context: Context, H: Any, s: Any, edges: Any, return_singletons: Any, source: Any) -> Any:
    view = _view(context, H, s, edges, _SUBGRAPHS)
    if source is None:
        found = view.distances()
        return _by_component(view, found.ids, found.closeness, return_singletons)
    position = view.position(source)
    tree = None if position is None else search(view.sides(position), view.s, DEFAULT_RESOURCES)
    if tree is None or len(tree.reached) == 1:
        return {view.labels[position] if tree and return_singletons and not source else source: 0}
    if source:
        return {source: (len(tree.depths) - 1) / int(tree.depths.sum(dtype=np.int64))}
    found, component = view.distances(), np.sort(tree.reached)
    return dict(zip(view.labels[component], found.closeness[found.ids.searchsorted(component)].tolist(), strict=True))


def _harmonic(context: Context, H: Any, s: Any, edges: Any, source: Any, normalized: Any, _singletons: Any) -> Any:
    view = _view(context, H, s, edges, GRAPH)
    factor = pair_factor(H.shape[edges * 1]) if normalized and H.shape[edges * 1] > 2 else 1
    if source and not is_brief(view.rows):
        return (float((1 / _depths_from(view, source)).sum()) or 0) * factor
    found = view.distances()
    labels, values = list(view.labels), for_every_hyperedge(view.rows, found.ids, found.harmonic).tolist()
    by_label = dict(zip(labels, values, strict=True))
    result = {label: (by_label[label] or 0) * factor for label in set(labels)}  # NetworkX goes through a set too
    return result[source] if source else result


def _eccentricity(context: Context, H: Any, s: Any, edges: Any, source: Any, _singletons: Any) -> Any:
    view = _view(context, H, s, edges, GRAPH)
    if not view.is_connected():
        nx.eccentricity(nx.empty_graph(2))  # raises NetworkX's own error for a graph in pieces
    if source and not is_brief(view.rows):
        return int(_depths_from(view, source).max(initial=0))
    found = view.distances()
    result = dict(zip(view.labels, for_every_hyperedge(view.rows, found.ids, found.eccentricity).tolist(), strict=True))
    return result[source] if source else result


def _view(context: Context, H: Any, s: Any, edges: Any, bypassed: Originals) -> View:
    view = View(context, H, s, edges, bypassed)
    require_originals(_BY_COMPONENT, sys.modules[context.original.__module__])
    if bypassed is _SUBGRAPHS and guards.pandas_is_known and (reason := guards.replaced_helper()):
        raise Fallback(reason)
    return view.as_graph()


def _by_component(view: View, ids: Array, values: Array, singletons: Any) -> dict[Any, Any]:
    members = view.components(singletons)[1]
    ordered = for_every_hyperedge(view.rows, ids, values.astype(object))[members]
    return dict(zip(view.labels[members], ordered.tolist(), strict=True))


def _depths_from(view: View, source: Any) -> Array:
    position = view.position(source)
    if position is None:
        hash(source)  # a dict would complain of this first
        raise KeyError(source)
    return search(view.sides(position), view.s, DEFAULT_RESOURCES).depths[1:]


CENTRALITIES: dict[str, Callable[..., Any]] = {
    "s_betweenness_centrality": _betweenness,
    "s_closeness_centrality": _closeness,
    "s_harmonic_centrality": _harmonic,
    "s_eccentricity": _eccentricity,
}
