"""Modularity, the two-section graph, and Kumar's reweighting around igraph's Louvain."""

from __future__ import annotations

import functools
import itertools
import struct
import sys
from collections import Counter
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from ..._native.arrays import Array
from ..dispatch import Context, Fallback, Step, require_originals
from ..graphs import bulk_allocation
from ..originals import Originals
from ..patching import Patch, redirect
from .derived import cells_of
from .guards import require_usual
from .snapshots import snapshot

_MOST_PASSES, _FEWEST_INCIDENCES = 51, 100
_METHODS = Originals("edges", "nodes", "size", "degree", "incidence_dict")
_FUNCTIONS = Originals("two_section", "dict2part", "part2dict")


def switch_on(module: Any) -> list[Patch]:
    steps = {"two_section": _two_section, "kumar": _kumar, "modularity": _modularity}
    return redirect(module, steps, functools.partial(Step, sys.modules["hypernetx"]))


def _require_gain(context: Context, H: Any) -> None:
    require_usual(context, H, _METHODS)
    require_originals(_FUNCTIONS, sys.modules[context.original.__module__])
    if len(H._E) < _FEWEST_INCIDENCES:
        raise Fallback("the hypergraph is too small to gain")


class _Members:
    """The hyperedges in the order of iteration, as rows of node numbers."""

    def __init__(self, context: Context, H: Any) -> None:
        _require_gain(context, H)
        try:
            import igraph
        except ImportError:
            raise Fallback("igraph is not installed") from None
        self._igraph, self._nodes, self.edges = igraph, list(H.nodes), list(H.edges)
        rows = list(map(H.incidence_dict.get, self.edges, itertools.repeat(())))
        flat = list(itertools.chain.from_iterable(rows))
        if not {str, int}.issuperset(map(type, flat)):
            raise Fallback("the nodes are not all strings or integers")
        self.sizes = np.array([len(row) for row in rows], int)
        if not (self.sizes > 1).any():
            raise Fallback("no hyperedge has two nodes")
        self.owners = np.repeat(np.arange(len(rows)), self.sizes)
        # igraph numbers the nodes as they first appear in a pair.
        paired, labels = self.sizes[self.owners] > 1, np.array(flat, object)
        self._named = pd.unique(labels[paired]).tolist()
        self._isolated = list(set(self._nodes) - set(self._named))
        self.vertices = pd.Index(self._named + self._isolated, object).get_indexer(labels)
        if len(pd.unique(self.owners * len(flat) + self.vertices)) < len(flat):
            raise Fallback("an incidence is repeated, and HyperNetX counts it twice")

    def graph(self, weights: Array) -> Any:
        later = self.sizes.cumsum()[self.owners] - np.arange(len(self.owners)) - 1
        first = np.repeat(np.arange(len(later)), later)
        second = first + 1 + np.arange(len(first)) - np.repeat(later.cumsum() - later, later)
        a, b, n = self.vertices[first], self.vertices[second], len(self._named)
        pairs, self._pair_of = np.unique(np.minimum(a, b) * n + np.maximum(a, b), return_inverse=True)
        self._owner_of = self.owners[first]
        with bulk_allocation():
            graph = self._igraph.Graph(n)
            graph.add_edges(zip((pairs // n).tolist(), (pairs % n).tolist(), strict=True))
            graph.vs["name"], graph.es["weight"] = self._named, self.spread(weights)
        if self._isolated:
            graph.add_vertices(self._isolated)
        return graph

    def spread(self, weights: Array) -> list[float]:
        """Share each hyperedge's weight among the edges of `graph`."""
        return np.bincount(self._pair_of, (weights / np.maximum(self.sizes - 1, 1))[self._owner_of]).tolist()

    def dispersion(self, membership: list[int], count: int) -> Array:
        """For each hyperedge, sum 1 / (1 + its nodes in the community) over all communities.

        The last bit decides ties in Louvain, so Python's own `sum` adds the same terms in the same order as in
        HyperNetX. Most hyperedges repeat the terms of another.
        """
        meetings, shared = np.unique(self.owners * count + np.array(membership)[self.vertices], return_counts=True)
        pairs = np.column_stack([meetings % count, shared]).astype(np.int32).tobytes()
        bounds = 8 * (meetings // count).searchsorted(np.arange(len(self.edges) + 1))

        @functools.cache
        def total(met: bytes) -> float:
            terms = [1.0] * count
            for community, nodes in struct.iter_unpack("ii", met):
                terms[community] = 1 / (1 + nodes)
            return sum(terms)

        return np.array([total(pairs[start:end]) for start, end in itertools.pairwise(bounds.tolist())])


def _two_section(context: Context, H: Any) -> Any:
    members = _Members(context, H)
    return members.graph(np.array(_weights(H, members.edges), float))


def _kumar(context: Context, H: Any, delta: Any, verbose: Any) -> Any:
    """Kumar et al. (2020): a hyperedge gains weight as its nodes gather in few communities."""
    members = _Members(context, H)
    given = _weights(H, members.edges)
    weights, change, passes = np.array(given, float), 1.0, 0
    graph = members.graph(weights)
    found = graph.community_multilevel(weights="weight")
    while change > delta and passes < _MOST_PASSES:
        target = members.dispersion(found.membership, len(found)) * (members.sizes + len(found)) / len(weights)
        change, weights, passes = float(abs(weights - target).max()) / 2, (weights + target) / 2, passes + 1
        if verbose:
            print("pass completed, max edge weight difference:", change)
        graph.es["weight"] = members.spread(weights)
        found = graph.community_multilevel(weights="weight")
    # HyperNetX keeps the passing weights in the table, so its rows and types show them afterwards.
    for values in (weights.tolist(), given) if passes else (given,):
        for edge, weight in zip(members.edges, values, strict=True):
            H.edges.property_store.set_property(edge, "weight", weight)
    names = graph.vs["name"]
    return [{names[vertex] for vertex in community} for community in found]


def _modularity(context: Context, H: Any, parts: Any, wdc: Any) -> Any:
    """Kaminski et al. (2021): the worth of the hyperedges that one part dominates, less what chance would give."""
    _require_gain(context, H)
    cells_of(context, H)
    (edges, nodes), labels = H._state_dict["data"].T, pd.Index(H._state_dict["labels"]["nodes"])
    if type(parts) not in (list, tuple) or not {set, frozenset, list, tuple}.issuperset(map(type, parts)):
        raise Fallback("the partition is not a list of sets or lists")
    listed = list(itertools.chain.from_iterable(parts))
    if not {str, int, np.str_, np.int64}.issuperset(map(type, listed)) or not _weigh_alike(H.edges):
        raise Fallback("the hyperedges differ in weight, or the nodes are not all strings or integers")
    places = labels.get_indexer(pd.Index(listed, object))
    if len(places) != len(labels) or not np.array_equal(np.sort(places), np.arange(len(labels))):
        raise Fallback("the parts do not hold each node once")
    part_of = np.empty(len(labels), int)
    part_of[places] = np.repeat(np.arange(len(parts)), [len(part) for part in parts])
    snapshot(H.edges, list(H.edges))  # HyperNetX looks each hyperedge up
    sizes = np.bincount(edges)
    meetings, counts = np.unique(edges * len(parts) + part_of[nodes], return_counts=True)
    size_met = sizes[meetings // len(parts)]
    dominated = Counter(zip(*np.array([size_met, counts])[:, 2 * counts > size_met].tolist(), strict=True))
    observed = sum(wdc(size, count) * times for (size, count), times in dominated.items())
    volumes, expected = np.bincount(part_of[nodes], minlength=len(parts)) / len(nodes), 0.0
    for size, times in Counter(sizes.tolist()).items():
        majorities = np.arange(size // 2 + 1, size + 1)
        chances = stats.binom.pmf(majorities[:, None], size, volumes).sum(axis=1)
        expected += times * sum(wdc(size, count) * chance for count, chance in zip(majorities, chances, strict=True))
    return (observed - expected) / len(sizes)


def _weigh_alike(view: Any) -> bool:
    is_unset = not len(view.property_store.properties) and type(next(iter(view))) is str
    return is_unset or len(set(view.to_dataframe["weight"])) == 1


def _weights(H: Any, edges: list[Any]) -> list[Any]:
    weights = [properties.get("weight") for properties in snapshot(H.edges, edges)()]
    if not {int, float}.issuperset(map(type, weights)) or not np.isfinite(np.array(weights, float)).all():
        raise Fallback("a weight is not a finite number")
    return weights
