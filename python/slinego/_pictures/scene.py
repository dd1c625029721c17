"""What a map shows, whether Matplotlib or a browser draws it."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from .._native.arrays import Array

# Paul Tol's "muted" scheme, which is made for the colour-blind. Each later round of it takes another shape.
COLORS = ("#CC6677", "#332288", "#DDCC77", "#117733", "#88CCEE", "#882255", "#44AA99", "#999933", "#AA4499")
SHAPES = ("o", "s", "^")
GREY = "#BBBBBB"
MOST_CATEGORIES = len(COLORS) * len(SHAPES)
FEW_VERTICES = 50  # a map of so many has room for all their labels
HIGHLIGHTED = 12  # so many of the most important vertices get a label before the small groups do

_LEAST_RADIUS = 0.2  # of the largest dot's


class Numbers(NamedTuple):
    """A float for each vertex, which is NaN where it is missing."""

    title: str
    values: Array

    @property
    def limits(self) -> tuple[float, float]:
        finite = self.values[np.isfinite(self.values)]
        return (float(finite.min()), float(finite.max())) if len(finite) else (0.0, 0.0)

    @property
    def clipped(self) -> Array:
        """The values, with each infinity at the nearer limit."""
        return np.clip(self.values, *self.limits)

    def radii(self, values: Array) -> Array:
        """Return each dot's radius as a share of the largest's. Areas follow the values, but no dot vanishes."""
        low, high = min(self.limits[0], 0), self.limits[1]
        shares = np.nan_to_num(np.clip((values - low) / (high - low), 0, 1)) if high > low else np.ones(len(values))
        return _LEAST_RADIUS + (1 - _LEAST_RADIUS) * np.sqrt(shares)


class Categories(NamedTuple):
    """For each vertex, the position of its category in ``names``, or -1 where it is missing."""

    title: str
    values: Array
    names: list[Any]

    @property
    def distinct(self) -> int:
        """So many get a symbol of their own. The others are grey, and share the legend's last line."""
        return len(self.names) if len(self.names) <= MOST_CATEGORIES else MOST_CATEGORIES - 1


class Links(NamedTuple):
    """The edges that are drawn."""

    src: Array
    dst: Array
    strength: Array  # overlaps, or similarities
    overlap: Array


class Scene(NamedTuple):
    """The arrays and ``names`` are by vertex."""

    title: str
    left_out: str
    points: Array
    given_points: Array | None  # all that pos= holds, which may be those of other panels too
    links: Links
    size: Numbers
    color: Numbers | Categories
    names: list[str]
    importance: Array  # an order of all the vertices, from the one that most deserves a label
    groups: Array  # each gets a label. They are numbered from the largest, and -1 is none

    @property
    def frame(self) -> Array:
        """The points that the map must have room for."""
        return self.points if self.given_points is None else self.given_points

    def label_order(self) -> Array:
        """List the vertices that have a name. The best of each group come early, so that every group gets a label."""
        order = self.importance[[bool(self.names[v]) for v in self.importance]]
        groups, places = np.unique(self.groups[order], return_index=True)
        leaders, is_large = order[places[groups >= 0]], groups[groups >= 0] < MOST_CATEGORIES
        wanted = np.concatenate([order[:1], leaders[is_large], order[:HIGHLIGHTED], leaders[~is_large], order])
        return wanted[np.sort(np.unique(wanted, return_index=True)[1])]


def spacing(points: Array) -> float:
    """Return the median distance from a point to the nearest other, in a sample. It is 1 if that says nothing."""
    places = np.unique(points[:, 0] + 1j * points[:, 1])
    if len(places) < 2:
        return 1.0
    return float(np.median([np.partition(np.abs(places - at), 1)[1] for at in places[:: len(places) // 101 + 1]]))
