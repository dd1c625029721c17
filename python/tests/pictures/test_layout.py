import pickle
import random

import numpy as np
import pytest

import slinego
from oracle import clustered, star


def share_of_neighbours(L, points):
    """Among the five nearest points of each vertex."""
    distances = np.linalg.norm(points[:, None] - points, axis=2) + np.diag(np.full(len(points), np.inf))
    return np.take_along_axis(L.to_scipy().toarray() > 0, distances.argsort(axis=1)[:, :5], axis=1).mean()


def test_it_repeats():
    L = slinego.s_linegraph(clustered(600), 2)
    points = L.layout(7)
    assert (points.shape, points.dtype, points.flags.writeable) == ((L.num_vertices, 2), np.float64, True)
    assert (points == pickle.loads(pickle.dumps(L)).layout(7, threads=1)).all() and (points != L.layout()).any()


def test_neighbours_are_as_near_as_in_drl():
    L = slinego.s_linegraph(clustered(150), 2)
    random.seed(0)  # igraph draws from this generator
    theirs = np.array(L.to_igraph().layout_drl(weights="weight").coords)
    assert share_of_neighbours(L, L.layout()) >= share_of_neighbours(L, theirs)


def test_it_follows_the_similarity_if_there_is_one():
    sets = {"mid": range(20), "wide": range(10, 500), "narrow": range(8)}
    for options, nearer in (({}, 1), ({"similarity": "jaccard"}, 2)):
        points = slinego.s_linegraph(sets, **options).layout()
        assert 1 + np.linalg.norm(points[1:] - points[0], axis=1).argmin() == nearer


def test_small_components_surround_the_large_one_closely():
    pairs = {(k, side): [f"pair {k}"] for k in range(300) for side in "ab"}
    L = slinego.s_linegraph(clustered(300) | pairs)
    points, is_small = L.layout(), np.array([isinstance(label, tuple) for label in L.labels])
    low, high = points[~is_small].min(axis=0), points[~is_small].max(axis=0)
    assert (points[is_small].min(axis=0) < low).all() and (points[is_small].max(axis=0) > high).all()
    assert np.ptp(points, axis=0).prod() < 12 * len(points)


@pytest.mark.parametrize("sets", [[], [[1]], [[1], [1]], [[1], [2]], [[1]] * 100, star(500)])
def test_no_two_vertices_lie_on_each_other(sets):
    L = slinego.s_linegraph(sets, squeeze=False)
    points = L.layout()
    assert points.shape == (L.num_vertices, 2)
    assert (np.linalg.norm(points[:, None] - points, axis=2) + np.eye(len(points)) > 0.2).all()


def test_bad_arguments():
    L = slinego.s_linegraph(clustered(600))
    with pytest.raises(ValueError, match="seed"):
        L.layout(-1)
    with pytest.raises(MemoryError, match="Thin the graph"):
        L.layout(max_memory="20kB")
