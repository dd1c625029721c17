"""Finds each label a place beside its dot, greedily, so that none covers another. Lengths are in pt."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from .._native.arrays import Array
from .scene import FEW_VERTICES

# A label stands in one of these directions from its dot, at one of these distances. If far, it gets a line.
_DIRECTIONS = np.exp(2j * np.pi * np.array([4, 12, 0, 8, 2, 6, 10, 14, 1, 3, 5, 7, 9, 11, 13, 15]) / 16)
FARTHEST = 95
_DISTANCES = np.array([0, 8, 16, 26, 38, 52, 70, FARTHEST])
_ALONG_A_LINE = np.linspace(0.1, 0.95, 12)
_MOST_AVOIDED = 3000  # dots: labels keep off the largest, if they can


@dataclass(eq=False)
class Label:
    text: Any
    vertex: int
    reach: float  # its greatest distance from the dot
    place: int | None = None  # among the directions at each distance
    offset: tuple[float, float] = (0, 0)  # of its centre from the dot
    has_room: bool = True

    @property
    def is_untouched(self) -> bool:
        """The user has not removed, hidden or moved it."""
        return self.text.axes is not None and (self.text.get_visible(), self.text.xyann) == (self.has_room, self.offset)


class Board:
    """The labels and lines so far. A point is a complex number, and so is half the size of a box."""

    def __init__(self, ax: Any, points: Array, radii: Array, padding: float, renderer: Any = None) -> None:
        self._padding, self._renderer, self._pixel = padding, renderer, 72 / ax.figure.dpi
        self._dots, self._radii = ax.transData.transform(points) @ [1, 1j] * self._pixel, radii
        self._avoided = np.argsort(-radii, kind="stable")[:_MOST_AVOIDED]
        low, high = ax.bbox.get_points() @ [1, 1j] * self._pixel
        self._middle, self._half = (low + high) / 2, (high - low) / 2
        self._centers, self._halves = np.empty(0, complex), np.empty(0, complex)
        # Labelled dots, points on their lines, and on a small map the rims of all the dots.
        self._kept_clear = np.empty(0, complex)
        if len(points) <= FEW_VERTICES:
            self._kept_clear = (self._dots + 0.7 * np.outer(_DIRECTIONS[:4], radii)).ravel()
        self.lines: list[tuple[complex, complex]] = []

    @property
    def cover(self) -> float:
        return float(self._halves.real @ self._halves.imag / (self._half.real * self._half.imag))

    def place(self, label: Label, afresh: bool = False) -> bool:
        """Leave a label in its place if that is free, or else move it to the best. Tell whether it has one."""
        dot, radius = self._dots[label.vertex], self._radii[label.vertex]
        if not _within(dot - self._middle, self._half):
            return False
        extent = label.text.get_window_extent(self._renderer)
        half = complex(extent.width, extent.height) * self._pixel / 2 + (1 + 1j) * self._padding
        distances = np.repeat(_DISTANCES[label.reach >= _DISTANCES], len(_DIRECTIONS))
        directions = np.resize(_DIRECTIONS, len(distances))
        rims, ends = dot + radius * directions, dot + (radius + distances) * directions
        # The box touches the end of the line with a side or a corner.
        centers = (
            ends
            + np.clip(2 * directions.real, -1, 1) * half.real
            + 1j * np.clip(2 * directions.imag, -1, 1) * half.imag
        )
        along = rims[:, None] + (ends - rims)[:, None] * _ALONG_A_LINE
        is_free = _within(centers - self._middle, self._half - half)
        is_free &= ~_within(centers[:, None] - self._centers, half + self._halves).any(axis=1)
        is_free &= ~_within(centers[:, None] - self._kept_clear, half).any(axis=1)
        is_free &= ~_within(along[:, :, None] - self._centers, self._halves).any(axis=(1, 2))
        if not is_free.any():
            return False
        if afresh or label.place is None or not is_free[label.place]:
            costs = self._hidden_dots(centers, half, label.vertex) + distances / 25
            # A label with no line must not seem to belong to another dot nearby.
            costs += (distances == 0) * self._hidden_dots(centers, half + 6 + 6j, label.vertex)
            label.place = int(np.where(is_free, costs, np.inf).argmin())
        best = label.place
        self._centers, self._halves = np.append(self._centers, centers[best]), np.append(self._halves, half)
        self._kept_clear = np.append(self._kept_clear, [dot, *along[best]] if distances[best] else dot)
        if distances[best]:
            self.lines.append((rims[best], ends[best]))
        label.text.xyann = label.offset = (centers[best] - dot).real, (centers[best] - dot).imag
        label.text.set_multialignment(("right", "center", "left")[int(np.sign(directions[best].real.round(6))) + 1])
        return True

    def _hidden_dots(self, centers: Array, half: complex, vertex: int) -> Array:
        """Weigh the other dots that a box at each centre would cover. Many are not much worse than a few."""
        near = self._avoided[np.abs(self._dots[self._avoided] - self._dots[vertex]) < 2 * abs(half) + 100]
        near = near[near != vertex]
        is_hidden = _within(centers[:, None] - self._dots[near], half + (1 + 1j) * self._radii[near])
        return np.sqrt(is_hidden @ np.clip(self._radii[near] / 3, 0.5, 2) ** 2)


def _within(offsets: Any, half: Any) -> Any:
    return (np.abs(offsets.real) < half.real) & (np.abs(offsets.imag) < half.imag)
