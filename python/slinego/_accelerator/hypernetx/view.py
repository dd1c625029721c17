"""A HyperNetX hypergraph as its own matrices see it, and the conditions under which we may stand in for them."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

import networkx as nx
import numpy as np

from ..._graphs.build import s_linegraph
from ..._graphs.linegraph import LineGraph
from ..._hypergraph.hypergraph import Hypergraph
from ..._incidence.incidence import from_codes
from ..._incidence.labels import Labels
from ..._measures.centrality import Distances, all_distances
from ..._measures.components import find_components
from ..._measures.paths import Sides
from ..._native.arrays import Array
from ..._native.options import DEFAULT_RESOURCES
from ..dispatch import Context, Fallback, require_original_methods, require_originals, require_s
from ..graphs import adjacency_arrays
from ..originals import Originals
from .notes import Notes
from .rows import Row
from .snapshots import snapshot

T = TypeVar("T")
# The methods behind each kind of result. A subclass that changes one must get the original code.
INCIDENCES = Originals("incidence_matrix", "incidence_dataframe", "edges", "nodes")
MATRIX = Originals("incidence_matrix", "adjacency_matrix", "edge_adjacency_matrix")
GRAPH = Originals(*MATRIX.paths, "get_linegraph")
MEASURES = Originals(
    *("is_connected", "connected_components", "shortest_path_length", "diameter", "eccentricity"),
    *("betweenness_centrality", "closeness_centrality", "harmonic_centrality"),
)

_UNEDITED = "slinego: unedited"


class Converted:
    """What we keep for one state of a hypergraph. It holds nothing that would keep the hypergraph alive."""

    def __init__(self, pairs: Array, num_edges: int, num_nodes: int) -> None:
        if len(pairs) == 0:
            raise Fallback("the hypergraph is empty")
        if pairs.min() < 0:
            raise Fallback("a label is missing (NaN)")
        labels = Labels(range(num_edges)), Labels(range(num_nodes))
        self.hypergraph = Hypergraph(from_codes(pairs[:, 0], pairs[:, 1], *labels))
        if self.hypergraph.num_incidences != len(pairs):
            raise Fallback("an incidence is repeated, and HyperNetX counts it twice")
        self.positions: dict[bool, dict[Any, int]] = {}
        self.results: dict[tuple[Any, bool, int], Any] = {}


# By the id of the array of incidences, which HyperNetX replaces on every edit. Nothing is stored on the
# hypergraph itself, so its pickles and copies do not change.
_converted: Notes[Converted] = Notes()


class View:
    """One side of a hypergraph at one s. Positions follow HyperNetX's sorted labels."""

    def __init__(self, context: Context, H: Any, s: Any, edges: Any, bypassed: Originals) -> None:
        require_original_methods(context.library.Hypergraph, H, bypassed)
        if not isinstance(edges, (int, np.bool_)) or edges not in (0, 1):
            raise Fallback("edges is not True or False")
        self.H, self.s, self.edges, self.state = H, require_s(s), bool(edges), H._state_dict
        self.labels: Array = self.state["labels"]["edges" if edges else "nodes"]
        if self.labels.dtype.kind in "mM":
            raise Fallback("the labels are times")
        self.graphs: dict[Any, Any] = self.state["sedgelg" if edges else "snodelg"]
        self.matrices: dict[Any, Any] = self.state["edge_adjacency_matrix" if edges else "adjacency_matrix"]

    @property
    def converted(self) -> Converted:
        pairs, labels = self.state["data"], self.state["labels"]
        found = _converted.get(id(pairs))
        return found or _converted.put(pairs, Converted(pairs, len(labels["edges"]), len(labels["nodes"])))

    @property
    def rows(self) -> Hypergraph:
        """The hypergraph whose hyperedges are the vertices of the line graph."""
        hypergraph = self.converted.hypergraph
        return hypergraph if self.edges else hypergraph.dual()

    def sides(self, *positions: int) -> Sides:
        both = (hypergraph := self.converted.hypergraph), hypergraph.dual()
        return Sides(both[not self.edges], both[self.edges], list(positions))

    def linegraph(self) -> LineGraph:
        return s_linegraph(self.rows, self.s)

    def once(self, name: Any, compute: Callable[[], T]) -> T:
        """HyperNetX answers a repeated call from its cached graph, sooner than a native call would return."""
        results, key = self.converted.results, (name, self.edges, self.s)
        if key not in results:
            results[key] = compute()
        return results[key]

    def components(self, singletons: Any = True) -> list[Array]:
        wanted = bool(singletons)
        return self.once(("components", wanted), lambda: find_components(self.rows, self.s, wanted, DEFAULT_RESOURCES))

    def distances(self) -> Distances:
        return self.once("distances", lambda: all_distances(self.rows, self.s, DEFAULT_RESOURCES))

    def is_connected(self) -> bool:
        return len(self.components()[0]) == 2

    def position(self, label: Any) -> int | None:
        positions = self.converted.positions
        if self.edges not in positions:
            positions[self.edges] = dict(zip(self.labels.tolist(), range(len(self.labels)), strict=True))
        try:
            return positions[self.edges].get(label)
        except TypeError:
            return None

    def as_neighbors(self, positions: Array) -> list[Any]:
        """HyperNetX passes these labels through a NumPy array, which makes a str an np.str_.

        So do we, unless that would change their values, as it turns 1 beside "x" into "1".
        """
        labels = list(self.labels[positions])
        kinds = set(map(type, labels)) if self.labels.dtype == object else {object}
        if not all(issubclass(kind, (str, bytes, int, float, np.generic)) for kind in kinds):
            return labels
        boxed = list(map(np.str_, labels) if kinds == {str} else np.array(labels))
        return boxed if boxed == labels else labels

    def require_unedited_matrix(self) -> None:
        """HyperNetX hands out its cached results, and answers from them even after a program edits them."""
        matrix = self.matrices.get(self.s)
        if matrix is not None:
            fresh = adjacency_arrays(self.linegraph(), len(self.labels))
            if not all(map(np.array_equal, (matrix.data, matrix.indices, matrix.indptr), fresh)):
                raise Fallback("the cached adjacency matrix was edited")

    def properties(self) -> Callable[[], list[Row]]:
        """HyperNetX looks each label up when it builds the graph, which then keeps the properties of that moment."""
        self.once("unedited", self.require_unedited_matrix)
        return self.once("properties", lambda: snapshot(self.H._edges if self.edges else self.H._nodes, [*self.labels]))

    def may_be_edited(self) -> bool:
        return self.s in self.graphs and _UNEDITED not in getattr(self.graphs[self.s], "__networkx_cache__", ())

    def as_graph(self) -> View:
        """Stand in for the graph: leave what building it would, or if it was built, require that it is unedited."""
        require_originals(MEASURES, nx)
        if (graph := self.graphs.get(self.s)) is None:
            self.properties()
        elif self.may_be_edited():
            _, indices, indptr = adjacency_arrays(self.linegraph(), len(self.labels))
            labels = self.labels.tolist()
            rows = (set(self.labels[indices[indptr[k] : indptr[k + 1]]].tolist()) for k in range(len(labels)))
            if list(graph) != labels or any(a.keys() != b for a, b in zip(graph._adj.values(), rows, strict=True)):
                raise Fallback("the cached line graph was edited, or is wrong")
            self.keep_graph(graph)
        return self

    def keep_graph(self, graph: Any) -> None:
        # NetworkX empties this cache whenever the graph is edited.
        getattr(graph, "__networkx_cache__", {})[_UNEDITED] = True
        self.graphs[self.s] = graph
        self.converted.results.pop(("properties", self.edges, self.s), None)
