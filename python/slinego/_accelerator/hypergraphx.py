"""hypergraphx's line graph, clique projection and s-centralities, with its order of nodes and edges."""

from __future__ import annotations

import functools
import itertools
import sys
from collections.abc import Collection
from types import ModuleType
from typing import Any

import numpy as np

from .._graphs.build import s_linegraph
from .._graphs.linegraph import LineGraph
from .._graphs.measures import pair_factor
from .._hypergraph.hypergraph import Hypergraph
from .._hypergraph.run import run
from .._incidence.incidence import from_codes
from .._incidence.labels import Labels
from .._measures.centrality import all_distances, for_every_hyperedge
from .._measures.components import find_components
from .._native.arrays import Array
from .._native.options import DEFAULT_RESOURCES
from .dispatch import Context, Dispatcher, Fallback, require_original_methods, require_originals, require_s
from .graphs import networkx_graph
from .originals import Originals
from .patching import Patch, redirect
from .sets import is_toy, numbered

_METHODS = Originals("get_edges", "get_nodes", "get_incident_edges", "_normalize_edge", "__len__")
_SIMILARITIES = Originals("intersection", "jaccard_similarity")
_MEASURES = Originals("line_graph", "nx.betweenness_centrality", "nx.closeness_centrality")


def switch_on(module: ModuleType) -> list[Patch]:
    natives: dict[str, Any] = {"line_graph": _line_graph, "clique_projection": _clique_projection}
    if module.__name__.endswith("s_centralities"):
        natives = {"s_betweenness": _betweenness, "s_closeness": _closeness}
    return redirect(module, natives, functools.partial(Dispatcher, sys.modules["hypergraphx"]))


class _Cliques:
    """Groups whose members hypergraphx links, pair by pair. Each member is a hyperedge of the groups that it is in."""

    def __init__(self, groups: Collection[Collection[Any]], members: Collection[Any]) -> None:
        sizes, self._members = numbered(groups, members)
        self._groups = np.repeat(np.arange(len(sizes)), sizes)
        labels = Labels(range(len(members))), Labels(range(len(groups)))
        self.rows = Hypergraph(from_codes(self._members, self._groups, *labels))
        if self.rows.num_incidences != len(self._members):
            raise Fallback("a hyperedge repeats a node")

    def order(self, L: LineGraph) -> Array:
        """Sort the edges as those loops meet them: by their first group, then by the places of their ends in it."""
        H, ends = self.rows, (L.ids[L.src], L.ids[L.dst])
        (first,) = run("first", H, DEFAULT_RESOURCES, *ends).arrays
        keys = self._members.astype(np.int64) * H.num_nodes + self._groups
        places = keys.argsort()
        keys = keys[places]
        a, b = (places[keys.searchsorted(end.astype(np.int64) * H.num_nodes + first)] for end in ends)
        return np.argsort(np.minimum(a, b) * len(keys) + np.maximum(a, b))


def _line_graph(context: Context, h: Any, distance: Any, s: Any, weighted: Any, *, edge_order: Any) -> Any:
    if edge_order is not None or distance not in ("intersection", "jaccard"):
        raise Fallback("edge_order is given, or the distance is unknown")
    if distance == "jaccard" and not (isinstance(s, (int, float)) and s <= 1):
        raise Fallback("s is not a number up to 1")
    threshold = require_s(s) if distance == "intersection" else 1
    cliques = _incident_edges(context, h)
    if cliques is None:
        return context.original(h, distance, s, weighted, edge_order=None)
    if distance == "intersection":
        L = s_linegraph(cliques.rows, threshold)
        values, order = L.weight, cliques.order(L)
    else:
        # hypergraphx compares the rounded quotient, which may reach s where the exact one does not.
        L = s_linegraph(cliques.rows, similarity="jaccard", at_least=max(s - 1e-9, 0))
        values, order = np.asarray(L.similarity), cliques.order(L)
        order = order[values[order] >= s]
    nodes, weights = list(range(len(h))), values if weighted else np.ones(L.num_edges, int)
    graph = networkx_graph(L, nodes, ({} for _ in nodes), L.ids.tolist(), weights, order)
    return graph, dict(enumerate(h._edge_list))


def _clique_projection(context: Context, h: Any, keep_isolated: Any) -> Any:
    require_original_methods(context.library.Hypergraph, h, _METHODS)
    edges = [edge for edge in h._edge_list if len(edge) > 1]
    if is_toy(edges):
        return context.original(h, keep_isolated)
    nodes = list(h._adj if keep_isolated else dict.fromkeys(itertools.chain.from_iterable(edges)))
    cliques = _Cliques(edges, nodes)
    L = s_linegraph(cliques.rows)
    keys = [nodes[position] for position in L.ids.tolist()]
    return networkx_graph(L, nodes, ({} for _ in nodes), keys, None, cliques.order(L))


def _betweenness(context: Context, H: Any, s: Any) -> dict[Any, float]:
    threshold, rows = require_s(s), _measured(context, H)
    if rows is None:
        return context.original(H, s)
    values = for_every_hyperedge(rows, *run("betweenness", rows, DEFAULT_RESOURCES, s=threshold).arrays)
    return dict(zip(H._edge_list, (values * pair_factor(len(H))).tolist(), strict=True))


def _closeness(context: Context, H: Any, s: Any) -> dict[Any, float]:
    threshold, rows = require_s(s), _measured(context, H)
    if rows is None:
        return context.original(H, s)
    found = all_distances(rows, threshold, DEFAULT_RESOURCES)
    bounds, members = find_components(rows, threshold, False, DEFAULT_RESOURCES)
    values, sizes = for_every_hyperedge(rows, found.ids, found.closeness), np.diff(bounds)
    values[members] *= np.repeat(sizes - 1, sizes) / (len(H) - 1)  # NetworkX scales by the share that is in reach
    return dict(zip(H._edge_list, values.tolist(), strict=True))


def _measured(context: Context, H: Any) -> Hypergraph | None:
    require_originals(_MEASURES, sys.modules[context.original.__module__])
    cliques = _incident_edges(context, H)
    return None if cliques is None else cliques.rows


def _incident_edges(context: Context, h: Any) -> _Cliques | None:
    """Return None for a toy."""
    require_original_methods(context.library.Hypergraph, h, _METHODS)
    require_originals(_SIMILARITIES, sys.modules["hypergraphx.representations.projections"])
    return None if is_toy(h._adj.values()) else _Cliques(h._adj.values(), h._edge_list.values())
