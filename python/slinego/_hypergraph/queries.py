"""Finds the nodes of one hypergraph, the queries, in another."""

from __future__ import annotations

import contextlib
import datetime
import numbers
from typing import Any

import numpy as np

from .._native.arrays import Array
from .doubts import warn
from .hypergraph import Hypergraph
from .labels import Labels

# Labels of two types can be equal if both belong to one of these.
_FAMILIES = ((numbers.Number, np.bool_), str, bytes, tuple, frozenset, datetime.datetime, datetime.timedelta)
_LOOKED_AT = 100


def matched_nodes(queries: Hypergraph, H: Hypergraph) -> Array:
    """Return ``queries.indices`` as positions in H, with -1 for a node that it lacks."""
    has_spare_nodes = queries.num_nodes > queries.num_incidences
    labels = queries.node_labels._take(queries.indices) if has_spare_nodes else queries.node_labels
    positions = H.node_labels._find_all(labels)
    lacking = np.flatnonzero(positions < 0)
    if len(lacking) == len(labels) > 0:
        _doubt_no_match(labels, H.node_labels)
    else:
        _doubt_numbers_as_text(labels._take(lacking[:_LOOKED_AT]), H.node_labels)
    return positions if has_spare_nodes else positions[queries.indices]


def _doubt_no_match(labels: Labels, known: Labels) -> None:
    examples = f"those of the queries are like {labels[:3].tolist()!r:.120}, and H's like {known[:3].tolist()!r:.120}"
    if len(known) and _families(labels).isdisjoint(_families(known)):
        raise TypeError(
            f"the labels of the queries' nodes are of another type than H's, so none can match: {examples}. "
            "Convert those of one side to the type of the other"
        )
    warn(f"no query shares a node with H, so there are no matches: {examples}")


def _families(labels: Labels) -> set[Any]:
    kinds = set(map(type, labels._of_every_type()))
    return {next((family for family in _FAMILIES if issubclass(kind, family)), kind) for kind in kinds}


def _doubt_numbers_as_text(lacking: Labels, known: Labels) -> None:
    for label in lacking:
        other: Any = None
        with contextlib.suppress(ValueError):
            other = int(label) if isinstance(label, str) else str(label) if isinstance(label, int) else None
        if other is not None and str(other) == str(label) and other in known:
            warn(f"the queries' node {label!r:.60} does not match H's {other!r:.60}: if it should, give both one type")
            return
