"""The result of `s_linegraph`, and its conversions."""

from __future__ import annotations

from typing import Any

import numpy as np
import pyarrow as pa

from .._display import counted
from .._hypergraph.labels import Labels
from .._native.arrays import Array, read_only
from .._native.options import check_choice, check_flag, check_integer, check_resources, require
from .measures import EdgeList, check_sampling, pair_factor
from .pairs import Pairs
from .similarity import Threshold
from .stats import Stats


class LineGraph:
    """An s-line graph, as a read-only list of weighted edges. `s_linegraph` makes one.

    Its vertices are the hyperedges that have an edge. They are *squeezed*: numbered from 0, in the
    order they have in the hypergraph. With ``squeeze=False`` every hyperedge is a vertex, so ids are
    positions. The arrays are views of the engine's memory, which is freed when the last view goes.

    Examples
    --------
    >>> L = slinego.s_linegraph({"A": [1, 2], "lonely": [9], "B": [1, 2, 3]})
    >>> L.src, L.dst, L.weight
    (array([0], dtype=int32), array([1], dtype=int32), array([2], dtype=int32))
    >>> L.ids, L.labels
    (array([0, 2], dtype=int32), Labels(['A', 'B']))
    """

    _top: int | None = None
    _threshold: Threshold | None = None
    _sizes: Array  # of each vertex, from which the similarities are computed unless they were stored
    _similarity: Array | None = None

    def __init__(self, src: Array, dst: Array, weight: Array, ids: Array, labels: Labels, s: int, stats: Stats) -> None:
        self._src, self._dst, self._weight, self._ids = map(read_only, (src, dst, weight, ids))
        self._labels, self._s, self._stats = labels, s, stats

    @property
    def src(self) -> Array:
        """The smaller squeezed id of each edge, as int32. Edges are sorted by ``(src, dst)``."""
        return self._src

    @property
    def dst(self) -> Array:
        """The larger squeezed id of each edge, as int32."""
        return self._dst

    @property
    def weight(self) -> Array:
        """The number of nodes that each edge's two hyperedges share, as int32."""
        return self._weight

    @property
    def similarity(self) -> Array | None:
        """The similarity of each edge, as float64, or None if none was asked for. It is computed on first use."""
        if self._similarity is None and self._threshold is not None:
            sizes = self._sizes, self._sizes
            values = self._threshold.measure(self._src, self._dst, self._weight, *sizes, self._stats.threads)
            self._similarity = read_only(values)
        return self._similarity

    @property
    def _pairs(self) -> Pairs:
        return Pairs({"src": self._src, "dst": self._dst}, (self._labels, self._labels), self._weight, self.similarity)

    @property
    def ids(self) -> Array:
        """For each squeezed id, the position of its hyperedge in the hypergraph; ascending."""
        return self._ids

    @property
    def labels(self) -> Labels:
        """For each squeezed id, the label of its hyperedge."""
        return self._labels

    @property
    def s(self) -> int:
        """The least overlap that makes an edge."""
        return self._s

    @property
    def num_vertices(self) -> int:
        """The number of hyperedges that have an edge, or of all of them with ``squeeze=False``."""
        return len(self._ids)

    @property
    def num_edges(self) -> int:
        """The number of edges."""
        return len(self._src)

    @property
    def stats(self) -> Stats:
        """How the graph was computed."""
        return self._stats

    def components(
        self,
        *,
        threads: int | None = None,
        max_memory: int | str | None = None,
        progress: bool | None = None,
    ) -> Array:
        """Return the component of each squeezed id, numbered from 0 in the order of their first vertices.

        This and the measures below ignore weights. Their keywords are those of `s_linegraph`.

        Examples
        --------
        >>> L = slinego.s_linegraph({"A": [1], "B": [1, 2], "C": [2], "D": [7], "E": [7]})
        >>> L.components(), L.betweenness(normalized=False), L.harmonic()
        (array([0, 0, 0, 1, 1], dtype=int32), array([0., 1., 0., 0., 0.]), array([1.5, 2. , 1.5, 1. , 1. ]))
        """
        return self._edges.measure("components", check_resources(threads, max_memory, progress)).arrays[0].copy()

    def betweenness(
        self,
        normalized: bool = True,
        *,
        samples: int | None = None,
        seed: int = 0,
        threads: int | None = None,
        max_memory: int | str | None = None,
        progress: bool | None = None,
    ) -> Array:
        """Return the betweenness of each squeezed id, as `s_betweenness_centrality` does.

        ``normalized`` counts only the vertices of this graph, as NetworkX would.
        """
        factor = pair_factor(self.num_vertices) if check_flag("normalized", normalized) else 1.0
        resources = check_resources(threads, max_memory, progress)
        return self._edges.measure("betweenness", resources, **check_sampling(samples, seed)).arrays[0] * factor

    def closeness(
        self,
        *,
        threads: int | None = None,
        max_memory: int | str | None = None,
        progress: bool | None = None,
    ) -> Array:
        """Return the closeness of each squeezed id within its component, as `s_closeness_centrality` does."""
        return self._edges.measure("distances", check_resources(threads, max_memory, progress)).arrays[1].copy()

    def harmonic(
        self,
        *,
        threads: int | None = None,
        max_memory: int | str | None = None,
        progress: bool | None = None,
    ) -> Array:
        """Return the sum of ``1 / distance`` from each squeezed id, as `s_harmonic_centrality` does."""
        return self._edges.measure("distances", check_resources(threads, max_memory, progress)).arrays[0].copy()

    def clustering(
        self,
        *,
        threads: int | None = None,
        max_memory: int | str | None = None,
        progress: bool | None = None,
    ) -> Array:
        """Return, for each squeezed id, the share of the pairs of its neighbours that are adjacent, or 0."""
        return self._edges.clustering(check_resources(threads, max_memory, progress))

    @property
    def _edges(self) -> EdgeList:
        return EdgeList(self._src, self._dst, self.num_vertices)

    def to_arrow(self, *, labels: bool = False) -> pa.Table:
        """Return a table of ``src``, ``dst`` and ``weight``, in **squeezed ids**, without a copy.

        This and the other conversions also give ``similarity``, if one was asked for.

        Parameters
        ----------
        labels : bool
            Put labels in place of the ids. They must all be of one type that Arrow has.
        """
        return self._pairs.to_arrow(labels)

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        """Export `to_arrow` to any Arrow consumer."""
        return self.to_arrow().__arrow_c_stream__(requested_schema)

    def to_pandas(self, *, labels: bool = False) -> Any:
        """Return a new ``pandas.DataFrame`` of ``src``, ``dst`` and ``weight``, in **squeezed ids**.

        Parameters
        ----------
        labels : bool
            Put labels in place of the ids.

        Examples
        --------
        >>> slinego.s_linegraph({"A": [1, 2], "B": [1, 2, 3]}).to_pandas(labels=True)
          src dst  weight
        0   A   B       2
        """
        return self._pairs.to_pandas(labels)

    def to_scipy(self, *, values: str = "weight") -> Any:
        """Return the symmetric adjacency matrix of overlaps, as a ``csr_array`` indexed by **squeezed ids**.

        Parameters
        ----------
        values : str
            A matrix holds one number for each edge: ``"weight"``, or ``"similarity"`` if one was asked for.
        """
        check_choice("values", values, self._pairs.values)
        sparse, n = require("scipy.sparse", "to_scipy"), self.num_vertices
        indptr = np.searchsorted(self._src, np.arange(n + 1, dtype=np.int32))
        upper = sparse.csr_array(
            (self._pairs.values[values], self._dst, indptr.astype(np.int32) if indptr[-1] < 2**30 else indptr), (n, n)
        )
        return upper + upper.T

    def to_networkx(self) -> Any:
        """Return a ``networkx.Graph`` whose nodes are **labels**, with the overlap as ``weight``."""
        graph, labels = require("networkx", "to_networkx").Graph(), self._labels.tolist()
        graph.add_nodes_from((label, {}) for label in labels)
        src, dst = (map(labels.__getitem__, ids.tolist()) for ids in (self._src, self._dst))
        values: list[Any] = self._weight.tolist()
        if self.similarity is None:
            graph.add_weighted_edges_from(zip(src, dst, values, strict=True))
        else:
            both = ({"weight": w, "similarity": x} for w, x in zip(values, self.similarity.tolist(), strict=True))
            graph.add_edges_from(zip(src, dst, both, strict=True))
        return graph

    def to_igraph(self) -> Any:
        """Return an ``igraph.Graph`` on **squeezed ids**, with labels as ``name`` and the overlap as ``weight``."""
        pairs = list(zip(self._src.tolist(), self._dst.tolist(), strict=True))
        graph = require("igraph", "to_igraph").Graph(self.num_vertices, pairs)
        graph.vs["name"] = self._labels.tolist()
        for name, values in self._pairs.values.items():
            graph.es[name] = values.tolist()
        return graph

    def draw(
        self, ax: Any = None, *, size: Any = None, color: Any = None, labels: bool | None = None, max_edges: int = 1500
    ) -> Any:
        """Draw with Matplotlib, and return the Axes.

        Each component has a colour, and an edge's width follows its similarity, or else its overlap. Of a large graph
        only the strongest edges are drawn, on at most 500 vertices, and the title says so. The colours are then
        those of the components of that part.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default, a new figure.
        size, color : dict or array, optional
            Numbers by label, such as a centrality, or one for each squeezed id.
        labels : bool, optional
            By default all are shown when there are few, and otherwise those with the largest values.
        max_edges : int
            The most edges to draw.
        """
        from .._pictures.graph import Edges, draw

        edges = Edges(self._src, self._dst, self._weight if self.similarity is None else self.similarity, self._labels)
        heading = ", ".join([f"s = {self._s}", *self._conditions])
        return draw(edges, heading, ax, size, color, labels, check_integer("max_edges", max_edges, 1))

    @property
    def _conditions(self) -> list[str]:
        """What an edge needs besides s."""
        return [str(self._threshold)] * (self._threshold is not None) + [f"top={self._top}"] * (self._top is not None)

    def __repr__(self) -> str:
        counts = counted(self.num_vertices, "vertex", "vertices"), counted(self.num_edges, "edge")
        return f"LineGraph({', '.join([f's={self._s}', *self._conditions, *counts])})"

    def _repr_html_(self) -> str:
        return self._pairs.to_html(repr(self))

    def __reduce__(self) -> tuple[Any, ...]:
        fields = self._src, self._dst, self._weight, self._ids, self._labels, self._s, self._stats
        similar = {} if self._threshold is None else {**self._threshold._asdict(), "values": self.similarity}
        return LineGraph, fields, {"top": self._top, **similar}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._top = state.get("top")
        if "similarity" in state:
            self._threshold = Threshold(state["similarity"], state["at_least"])
            self._similarity = read_only(state["values"])
