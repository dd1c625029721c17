"""Chooses what a map of a line graph shows."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from .._display import counted
from .._hypergraph.hypergraph import Hypergraph
from .._incidence.incidence import restricted
from .._incidence.labels import Labels
from .._native.arrays import Array
from .._native.call import call
from .._native.options import MAX_COUNT, Resources, check_choice
from .._pictures import explorer
from .._pictures.channels import as_text, read_color, read_names, read_points, read_size
from .._pictures.scene import FEW_VERTICES, Categories, Links, Numbers, Scene
from .measures import GROUPINGS, VERTEX_COLUMNS, EdgeList
from .scores import Origin

MOST_VERTICES = 100_000


class Mapper(NamedTuple):
    """What a map needs to know of a line graph."""

    heading: str
    edges: EdgeList
    strength: Array  # of each edge: its similarity, or else its overlap
    overlap: Array
    labels: Labels
    origin: Origin | None
    unlinked: int | None  # the number of hyperedges that are no vertex, if it is known
    is_filtered: bool
    side: str  # what a vertex stands for: "hyperedge", or "node" in a dual
    column: Callable[[str], Array]  # gives one of VERTEX_COLUMNS
    resources: Resources

    def scene(
        self,
        size: Any,
        color: Any,
        labels: Any,
        pos: Any,
        choose: Callable[[Mapper], Array],
        is_graded: bool | None = None,
    ) -> Scene:
        """``choose`` gives the edges to draw. ``is_graded`` is as for `read_color`."""
        names, is_named = read_names(labels, self.labels)
        points, given_points = (None, None) if pos is None else read_points(pos, self.labels)
        sizes, colors = self._sizes(size), self._colors(color, is_graded)
        groups = colors.values if isinstance(colors, Categories) else self.column("communities")
        weights = colors.values if size is None and isinstance(colors, Numbers) else sizes.values

        part, kept = self._within_limit()
        chosen = choose(part)
        points = part.edges.layout(part.strength, 0, self.resources) if points is None else points[kept]
        return Scene(
            f"{self.heading}: {counted(len(names), 'vertex', 'vertices')}, {counted(len(self.overlap), 'edge')}",
            self._left_out(len(kept), len(part.overlap), len(chosen)),
            points,
            given_points,
            Links(part.edges.src[chosen], part.edges.dst[chosen], part.strength[chosen], part.overlap[chosen]),
            sizes._replace(values=sizes.values[kept]),
            colors._replace(values=colors.values[kept]),
            [names[v] for v in kept.tolist()],
            np.lexsort((-part.edges.degrees(), -weights[kept], ~is_named[kept])),
            groups[kept],
        )

    def explore(self, size: Any, color: Any, labels: Any, pos: Any, measure: str, least: float) -> explorer.Explorer:
        if self.edges.vertices > MOST_VERTICES:
            raise ValueError(
                f"explore takes up to {MOST_VERTICES:,} vertices, and this line graph has {self.edges.vertices:,}: "
                "use a larger s or at_least, or keep some with filter(vertices=)"
            )
        scene = self.scene(size, color, labels, pos, lambda whole: whole.ranked(explorer.BEST_NEIGHBORS)[0])
        if labels is not None and np.isscalar(labels) and not labels:
            scene = scene._replace(importance=scene.importance[:0])
        names, degrees = [as_text(label) for label in self.labels], self.edges.degrees()
        facts = explorer.Facts(measure, least, self._unit, color is None, names, degrees, self._shared(scene.links))
        return explorer.Explorer(scene, facts)

    def _shared(self, links: Links) -> explorer.Shared | None:
        if self.origin is None:
            return None
        H = Hypergraph(restricted(self.origin.H._rows, self.origin.rows, None, self.resources))
        inputs = H.indptr, H.indices, links.src, links.dst
        (ranks,) = call("shared", inputs, self.resources, num_nodes=H.num_nodes, max_rank=explorer.MOST_SHARED).arrays
        return explorer.Shared(H, ranks)

    @property
    def _unit(self) -> str:
        """What a vertex is a set of."""
        return "node" if self.side == "hyperedge" else "hyperedge"

    def strongest(self, max_edges: int, per_vertex: int) -> Array:
        """Choose edges by rank, up to the larger of the two limits. A maximum spanning forest is kept in any case."""
        most = max(max_edges, per_vertex * self.edges.vertices)
        if len(self.overlap) <= most:
            return np.arange(len(self.overlap))
        # Rank four times the mean number, since both ends may pick the same edge, and some vertices have few.
        chosen, ranks = self.ranked(min(4 * most // self.edges.vertices + 1, MAX_COUNT - 1))
        order = np.lexsort((-self.strength[chosen], ranks))
        return np.sort(chosen[order[: max(most, np.count_nonzero(ranks == 0))]])

    def ranked(self, max_rank: int) -> tuple[Array, Array]:
        """Return the edges of up to this rank at either end, and their ranks. A maximum spanning forest has 0."""
        (ranks,) = self.edges.run("thin", self.resources, self.strength, max_rank=max_rank)
        chosen = np.flatnonzero(ranks <= max_rank)
        return chosen, ranks[chosen]

    def _sizes(self, size: Any) -> Numbers:
        if size is None:
            size = "degree" if self.origin is None else "size"
        if isinstance(size, str):
            check_choice("size", size, [name for name in VERTEX_COLUMNS if name not in GROUPINGS])
            return self._numbers(size)
        # Scores for a large graph often cover only its core. On a small one, a gap is more likely a slip.
        is_required = (self.edges.degrees() > 0) & (self.edges.vertices <= FEW_VERTICES)
        return read_size(size, self.labels, _title(size, "size"), is_required)

    def _colors(self, color: Any, is_graded: bool | None) -> Numbers | Categories:
        if color is not None and not isinstance(color, str):
            return read_color(color, self.labels, _title(color, ""), is_graded)
        name = "communities" if color is None else color
        check_choice("color", name, VERTEX_COLUMNS)
        if name not in GROUPINGS:
            return self._numbers(name)
        found = self.column(name)
        by_size = np.argsort(-np.bincount(found), kind="stable")
        return Categories(GROUPINGS[name], np.argsort(by_size)[found], by_size.tolist())

    def _numbers(self, name: str) -> Numbers:
        return Numbers(f"size ({self._unit}s)" if name == "size" else name, self.column(name).astype(float))

    def _within_limit(self) -> tuple[Mapper, Array]:
        """Keep the vertices whose overlaps add up to most, and the edges between them."""
        if self.edges.vertices <= MOST_VERTICES:
            return self, np.arange(self.edges.vertices)
        is_kept = np.zeros(self.edges.vertices, bool)
        is_kept[np.argsort(-self.column("strength"), kind="stable")[:MOST_VERTICES]] = True
        passes, ids = is_kept[self.edges.src] & is_kept[self.edges.dst], np.cumsum(is_kept, dtype=np.int32) - 1
        edges = EdgeList(ids[self.edges.src[passes]], ids[self.edges.dst[passes]], MOST_VERTICES)
        part = self._replace(edges=edges, strength=self.strength[passes], overlap=self.overlap[passes])
        return part, np.flatnonzero(is_kept)

    def _left_out(self, vertices: int, edges: int, drawn: int) -> str:
        parts = []
        if vertices < self.edges.vertices:
            parts.append(f"{counted(self.edges.vertices - vertices, 'vertex', 'vertices')} of least strength")
        if drawn < edges:
            parts.append(f"{counted(edges - drawn, 'weaker edge')} (each vertex keeps its strongest)")
        if self.unlinked != 0:
            some = f"{self.side}s" if self.unlinked is None else counted(self.unlinked, self.side)
            parts.append(f"{some} with no edge{' after the filter' * self.is_filtered}")
        return f"Not drawn: {'; '.join(parts)}" if parts else ""


def _title(given: Any, otherwise: str) -> str:
    name = getattr(given, "name", None)
    return as_text(name) if isinstance(name, str) and name else otherwise
