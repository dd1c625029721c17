"""Places a few hundred vertices: each component by stress majorisation, then side by side."""

from __future__ import annotations

import numpy as np

from .._native.arrays import Array

_ITERATIONS = 60
_GAP = 0.9  # between components, in edge lengths


def lay_out(n: int, src: Array, dst: Array, aspect: float) -> tuple[Array, Array]:
    """Return each vertex's point, and its component's rank by size. ``aspect`` is width over height."""
    distances = np.full((n, n), np.inf, np.float32)
    distances[src, dst] = distances[dst, src] = 1
    np.fill_diagonal(distances, 0)
    for k in range(n):
        np.minimum(distances, distances[:, k, None] + distances[k], out=distances)
    first = np.isfinite(distances).argmax(axis=1)
    components = sorted((np.flatnonzero(first == root) for root in np.unique(first)), key=len, reverse=True)
    shapes = [_by_stress(distances[np.ix_(members, members)].astype(float)) for members in components]
    points, ranks = np.empty((n, 2)), np.empty(n, int)
    for rank, (members, shape, corner) in enumerate(zip(components, shapes, _pack(shapes, aspect), strict=True)):
        points[members], ranks[members] = shape + corner, rank
    return points, ranks


def _by_stress(distances: Array) -> Array:
    n = len(distances)
    squares = distances**2
    values, vectors = np.linalg.eigh(squares.mean(axis=0) + squares.mean(axis=1)[:, None] - squares - squares.mean())
    points = vectors[:, :-3:-1] * np.sqrt(np.abs(values[:-3:-1]) / 2) + np.random.default_rng(0).normal(0, 0.05, (n, 2))
    weights = 1 / (squares + np.eye(n)) - np.eye(n)
    solve = np.linalg.inv(np.diag(weights.sum(axis=1)) - weights + 1 / n)
    for _ in range(_ITERATIONS):
        pulls = weights * distances / np.maximum(np.hypot(*(points.T[:, :, None] - points.T[:, None])), 1e-9)
        points = solve @ (pulls.sum(axis=1)[:, None] * points - pulls @ points)
    points = points @ np.linalg.eigh(points.T @ points)[1][:, ::-1]  # the long side lies flat
    # A dense component has a small diameter, and needs more room than that gives it.
    return (points - points.min(axis=0)) * max(1.0, 0.8 * np.sqrt(n) / np.ptp(points[:, 0]))


def _pack(shapes: list[Array], aspect: float) -> list[Array]:
    """Fill rows from the top."""
    boxes = np.array([shape.max(axis=0) + _GAP for shape in shapes])
    width = max(boxes[:, 0].max(), np.sqrt(boxes.prod(axis=1).sum() * aspect))
    corners, x, top, height = [], 0.0, 0.0, 0.0
    for box in boxes:
        if x and x + box[0] / 2 > width:
            x, top, height = 0.0, top - height, 0.0
        corners.append(np.array([x, top - box[1]]))
        x, height = x + box[0], max(height, box[1])
    return corners
