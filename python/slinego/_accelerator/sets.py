"""The hypergraphs of XGI and hypergraphx, which are Python collections of labels."""

from __future__ import annotations

import itertools
import math
from collections.abc import Collection, Iterable
from typing import Any

import numpy as np

from .._hypergraph.hypergraph import Hypergraph
from .._incidence.incidence import from_sizes
from .._incidence.labels import Labels
from .._native.arrays import Array

# With fewer pairs than this, a loop over them in Python ends before the native calls would.
_FEWEST_PAIRS = 1000


def is_toy(groups: Iterable[Collection[Any]]) -> bool:
    return all(pairs < _FEWEST_PAIRS for pairs in itertools.accumulate(math.comb(len(group), 2) for group in groups))


def numbered(groups: Collection[Collection[Any]], labels: Iterable[Any]) -> tuple[Array, Array]:
    """Return the size of each group, and the positions of all their members among the labels."""
    position, sizes = dict(zip(labels, itertools.count())), np.fromiter(map(len, groups), np.int64, len(groups))
    return sizes, np.fromiter(map(position.__getitem__, itertools.chain.from_iterable(groups)), np.int32, sizes.sum())


def as_hypergraph(groups: Collection[Collection[Any]], labels: Collection[Any]) -> Hypergraph:
    """Each group is a hyperedge, and both sides are labelled by position."""
    return Hypergraph(from_sizes(*numbered(groups, labels), Labels(range(len(groups))), Labels(range(len(labels)))))
