"""The hypergraphs, views and two-mode graphs of other libraries."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._incidence.encode import encode
from .._incidence.incidence import Incidence, from_codes
from .._incidence.labels import Labels
from .._native.arrays import Array
from .._native.options import is_instance
from . import collections, tables


def from_library(data: Any) -> Incidence | None:
    if is_instance(data, "hypernetx", "Hypergraph"):
        store = getattr(getattr(data, "incidences", None), "incidence_store", None)  # since HyperNetX 2.3
        if store is None:
            return collections.from_keyed(list(data.incidence_dict), data.incidence_dict.values())
        return tables.from_columns(store.data.iloc[:, 0], store.data.iloc[:, 1], ("its edges", "its nodes"))
    if is_instance(data, "xgi", "Hypergraph") or is_instance(data, "xgi", "DiHypergraph"):
        return collections.from_keyed(list(data.edges), data.edges.members(), nodes=data.nodes)
    if is_instance(data, "xgi.core.views", "IDView"):  # a Mapping, but from ids to their attributes
        members = data.members() if hasattr(type(data), "members") else data.memberships().values()
        return collections.from_keyed(list(data), members)
    if is_instance(data, "hypergraphx", "Hypergraph"):
        return collections.from_rows(data.get_edges(), nodes=data.get_nodes())
    if any(is_instance(data, "hypergraphx", f"{kind}Hypergraph") for kind in ("Directed", "Temporal", "Multiplex")):
        if not hasattr(data, "_edge_nodes"):
            raise TypeError(f"data is a {type(data).__name__}: install hypergraphx 1.8, or give a list of its members")
        return collections.from_rows([data._edge_nodes(edge) for edge, _ in data], nodes=data.get_nodes())
    if is_instance(data, "networkx.classes.reportviews", "OutEdgeView"):  # likewise
        return collections.from_rows(edge[:2] for edge in data)
    if is_instance(data, "networkx", "Graph"):
        position = {node: k for k, node in enumerate(data)}
        ends = np.fromiter((position[end] for edge in data.edges for end in edge[:2]), np.int64).reshape(-1, 2)
        sides = [side for _, side in data.nodes("bipartite")]
        if not all(side in (0, 1) for side in sides):
            attributes = {key: [x for _, x in data.nodes(key)] for key in data.nodes[next(iter(data))]}
            call = "networkx.set_node_attributes(G, {{v: int(x != {1!r}) for v, x in G.nodes({0!r})}}, 'bipartite')"
            raise _without_sides(attributes, ends, "bipartite", call)
        return _from_two_mode(sides, list(data), ends)
    if is_instance(data, "igraph", "Graph"):
        known, ends = data.vs.attributes(), np.array(data.get_edgelist(), np.int64).reshape(-1, 2)
        sides = data.vs["type"] if "type" in known else [None] * data.vcount()
        if not all(side in (0, 1) for side in sides):
            call = "G.vs['type'] = [x != {1!r} for x in G.vs[{0!r}]]"
            raise _without_sides({key: data.vs[key] for key in known}, ends, "type", call)
        return _from_two_mode(sides, data.vs["name"] if "name" in known else None, ends)
    return None


def _without_sides(attributes: dict[Any, list[Any]], ends: Array, usual: str, call: str) -> TypeError:
    """Look for an attribute whose two values differ across every edge. ``call`` takes it, and one of the values."""
    for key, values in attributes.items():
        if all(isinstance(value, (str, int)) for value in values) and len(set(values)) == 2:
            is_first = np.array([value == values[0] for value in values])
            if (is_first[ends[:, 0]] != is_first[ends[:, 1]]).all():
                return TypeError(
                    f"data is a graph G whose attribute {key!r} names its sides: run {call.format(key, values[0])} "
                    f"first, which makes those that are {values[0]!r} the hyperedges; dual() swaps the sides"
                )
    return TypeError(
        f"data is a graph, and not all its vertices are on a side: set the attribute {usual!r} to 0 for each hyperedge "
        "and 1 for each node"
        + "; or if its vertices are of one kind, give its edges as sets"
        * (usual not in attributes)
    )


def _from_two_mode(sides: list[Any], names: list[Any] | None, pairs: Array) -> Incidence:
    """Side 0 holds the hyperedges. Without names, a vertex is labelled by its number in the graph."""
    labels, is_node = Labels(range(len(sides)) if names is None else names), np.array(sides, bool)
    within = np.flatnonzero(is_node[pairs[:, 0]] == is_node[pairs[:, 1]])
    if len(within):
        raise ValueError(f"data has an edge within one side, {labels[pairs[within[0]]].tolist()!r:.90}: remove it")
    pairs = np.where(is_node[pairs[:, :1]], pairs[:, ::-1], pairs)
    edges, nodes = (encode(labels[side].tolist(), "the vertices' names") for side in (~is_node, is_node))
    if len(edges.labels) + len(nodes.labels) < len(sides):
        raise ValueError("data has two vertices with one name on the same side: rename one, or delete the names")
    position = np.where(is_node, np.cumsum(is_node), np.cumsum(~is_node)) - 1
    return from_codes(position[pairs[:, 0]], position[pairs[:, 1]], edges.labels, nodes.labels)
