"""NetworkX's measures, with its parameters, order of keys and types of zero. It raises its own errors."""

from __future__ import annotations

import itertools
import re
from collections.abc import Mapping
from typing import Any

import networkx as nx
import numpy as np

from ..._graphs.measures import EdgeList, pair_factor
from ..._native.arrays import Array
from ..._native.options import DEFAULT_RESOURCES

_SCALES_SOURCES_APART = [int(part) for part in re.findall(r"\d+", nx.__version__)[:2]] >= [3, 5]


def betweenness_centrality(
    G: Any, k: Any = None, normalized: Any = True, weight: Any = None, endpoints: Any = False, seed: Any = None
) -> dict[Any, float]:
    if k is not None and not (k == len(G) and _SCALES_SOURCES_APART):
        return _sampled_betweenness(G, seed.sample(list(G), k), normalized, endpoints)
    edges, n = _edge_list(G), len(G)
    (pairs,) = edges.measure("betweenness", DEFAULT_RESOURCES).arrays
    if endpoints:
        pairs = pairs + _others_in_reach(edges)
    return _by_node(G, pairs * pair_factor(n + bool(endpoints)) if normalized else pairs)


def _sampled_betweenness(G: Any, sources: Any, normalized: Any, endpoints: Any) -> dict[Any, float]:
    """NetworkX's estimate: the dependencies of the sources, scaled up to all vertices."""
    reached: set[Any] = set()  # a few sources in a graph of many components need little of it
    for source in sources:
        if source not in reached:
            reached |= nx.node_connected_component(G, source)
    nodes, n = list(filter(reached.__contains__, G)), len(G)
    edges, is_source = _edge_list(G, nodes), np.fromiter(map(set(sources).__contains__, nodes), int, len(nodes))
    (paths,) = edges.measure("dependencies", DEFAULT_RESOURCES, np.flatnonzero(is_source)).arrays
    if endpoints:
        (component,) = edges.measure("components", DEFAULT_RESOURCES).arrays
        sizes, sources_within = np.bincount(component)[component], np.bincount(component, is_source)[component]
        paths = paths + sources_within + is_source * (sizes - 2)
    if (ends := n if endpoints else n - 1) > 1:
        # A source lies on none of its own paths, so one sample fewer counts for it.
        samples = len(sources) - is_source * (_SCALES_SOURCES_APART and not endpoints)
        scale = (ends if _SCALES_SOURCES_APART else n) / np.where(samples, samples, np.nan)
        paths = paths * scale / (ends * (ends - 1) if normalized else 2)
    return dict.fromkeys(G, 0.0) | _by_node(nodes, paths)


def closeness_centrality(G: Any, u: Any = None, distance: Any = None, wf_improved: Any = True) -> Any:
    if u is not None and u not in G:
        return nx.closeness_centrality(G, u, backend="networkx")
    edges = _edge_list(G)
    values = edges.measure("distances", DEFAULT_RESOURCES).arrays[1]
    found = _by_node(G, values * (_others_in_reach(edges) / max(len(G) - 1, 1)) if wf_improved else values)
    return found if u is None else found[u]


def harmonic_centrality(G: Any, nbunch: Any = None, distance: Any = None, sources: Any = None) -> dict[Any, Any]:
    wanted = set(G.nodes if nbunch is None else G.nbunch_iter(nbunch))
    found = _by_node(G, _edge_list(G).measure("distances", DEFAULT_RESOURCES).arrays[0])
    return {node: found[node] or 0 for node in wanted}


def eccentricity(G: Any, v: Any = None, sp: Any = None, weight: Any = None) -> Any:
    edges = _edge_list(G)
    if not _is_connected(edges):
        return nx.eccentricity(G, v, backend="networkx")
    return _chosen(G, v, _by_node(G, edges.measure("distances", DEFAULT_RESOURCES).arrays[2]))


def diameter(G: Any, e: Any = None, usebounds: Any = False, weight: Any = None) -> Any:
    edges = _edge_list(G)
    if not _is_connected(edges):
        return nx.diameter(G, usebounds=usebounds, backend="networkx")
    return edges.measure("diameter", DEFAULT_RESOURCES).info["diameter"]


def average_shortest_path_length(G: Any, weight: Any = None, method: Any = None) -> Any:
    edges, n = _edge_list(G), len(G)
    is_known = method in (None, "unweighted", "dijkstra", "bellman-ford", "floyd-warshall", "floyd-warshall-numpy")
    if not (is_known and n > 1 and _is_connected(edges)):
        return nx.average_shortest_path_length(G, method=method, backend="networkx")
    totals = np.rint((n - 1) / edges.measure("distances", DEFAULT_RESOURCES).arrays[1])
    return sum(map(int, totals.tolist())) / (n * (n - 1))


def global_efficiency(G: Any) -> Any:
    n = len(G)
    return float(_edge_list(G).measure("distances", DEFAULT_RESOURCES).arrays[0].sum()) / (n * (n - 1)) if n > 1 else 0


def transitivity(G: Any) -> Any:
    edges = _edge_list(G)
    closed, degrees = 2 * int(edges.measure("triangles", DEFAULT_RESOURCES).arrays[0].sum()), edges.degrees()
    return closed and closed / int(degrees @ (degrees - 1))


def clustering(G: Any, nodes: Any = None, weight: Any = None) -> Any:
    values = _edge_list(G).clustering(DEFAULT_RESOURCES).tolist()
    return _chosen(G, nodes, {node: value or 0 for node, value in zip(G, values, strict=True)})


def triangles(G: Any, nodes: Any = None) -> Any:
    return _chosen(G, nodes, _by_node(G, _edge_list(G).measure("triangles", DEFAULT_RESOURCES).arrays[0]))


def _edge_list(G: Any, nodes: list[Any] | None = None) -> EdgeList:
    """``nodes`` are whole components. Self-loops change none of these measures, and are left out."""
    adjacency: Mapping[Any, Any] = G._adj
    positions = dict(zip(G if nodes is None else nodes, itertools.count()))
    rows = [adjacency[node] for node in positions]
    degrees = np.fromiter(map(len, rows), np.int64, len(rows))
    dst = np.fromiter(map(positions.__getitem__, itertools.chain.from_iterable(rows)), np.int32, degrees.sum())
    src = np.repeat(np.arange(len(rows)), degrees)
    pairs = np.sort((src << 32 | dst)[src < dst])
    return EdgeList((pairs >> 32).astype(np.int32), pairs.astype(np.int32), len(rows))


def _others_in_reach(edges: EdgeList) -> Array:
    (component,) = edges.measure("components", DEFAULT_RESOURCES).arrays
    return np.bincount(component)[component] - 1


def _is_connected(edges: EdgeList) -> bool:
    return edges.vertices > 0 and not edges.measure("components", DEFAULT_RESOURCES).arrays[0].any()


def _by_node(G: Any, values: Array) -> dict[Any, Any]:
    return dict(zip(G, values.tolist(), strict=True))


def _chosen(G: Any, nodes: Any, found: dict[Any, Any]) -> Any:
    if nodes is None:
        return found
    return found[nodes] if nodes in G else {node: found[node] for node in G.nbunch_iter(nodes)}
