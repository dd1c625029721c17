"""Hypergraphs held in Python containers."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Collection, Iterable, Mapping, Set
from typing import Any

import numpy as np

from .._incidence.encode import NATIVE_FROM, Encoded, Place, beside, encode_objects, first_missing, has_long_texts
from .._incidence.incidence import Incidence, from_bounds
from .._incidence.labels import Labels
from .._native import objects
from .._native.arrays import Array
from .._reading.checks import order
from .._reading.doubts import current

_PLAIN = {list, tuple, set, frozenset, range, dict}
_MEASURED_FROM = 100  # rows
_LOOKED_AT = 20  # rows


def from_rows(rows: Iterable[Any], nodes: Iterable[Any] = ()) -> Incidence:
    rows = list(rows)
    return _from_members(lambda: Labels(range(len(rows))), rows, nodes, False)


def from_keyed(keys: Collection[Any], rows: Iterable[Any], nodes: Iterable[Any] = ()) -> Incidence:
    """``nodes`` fixes the order of the nodes, and may name isolated ones."""
    return _from_members(lambda: _key_labels(keys), list(rows), nodes, True)


def _key_labels(keys: Collection[Any]) -> Labels:
    labels = np.fromiter(keys, object, len(keys))
    # The native encoding takes only str and int, so if it succeeds, none is missing.
    missing = None if len(labels) >= NATIVE_FROM and objects.from_array(labels) else first_missing(labels.tolist())
    if missing is not None:
        raise ValueError(
            f"data has a missing label (None or NaN) for the hyperedge at position {missing}: give it a name"
        )
    return Labels(labels)


def place_in_rows(sizes: Array, edge_labels: Labels) -> Place:
    def place(position: int) -> str:
        row = int(np.searchsorted(np.cumsum(sizes), position, side="right"))
        return f"data[{edge_labels[row]!r:.60}]"

    return place


def _from_members(name_edges: Callable[[], Labels], rows: list[Any], nodes: Iterable[Any], is_keyed: bool) -> Incidence:
    """``rows`` must be a list of our own."""
    bounds, (codes, node_labels), edge_labels = _encode(name_edges, rows, list(nodes))
    found = from_bounds(bounds, codes, edge_labels, node_labels)
    if current().layout == "sets" and len(rows) > 1:
        if isinstance(rows[0], Mapping):
            order.doubt_records(rows[:_LOOKED_AT], is_keyed)
        elif not isinstance(rows[0], Set):  # sets have no order, and no repeats
            order.doubt_lists(bounds, codes, found, is_keyed)
    return found


def _encode(name_edges: Callable[[], Labels], rows: list[Any], known: list[Any]) -> tuple[Array, Encoded, Labels]:
    """The hyperedges are named while Go encodes the nodes."""
    bounds = objects.measure(rows) if len(rows) >= _MEASURED_FROM else None
    if bounds is not None and bounds[-1] >= NATIVE_FROM and not known:
        flat = None if has_long_texts([row[0] for row in rows[:8] if row]) else objects.from_rows(rows, bounds)
        if flat is not None:
            return bounds, *beside(flat, name_edges)
    edge_labels = name_edges()
    if bounds is None:
        if not set(map(type, rows)) <= _PLAIN:
            rows = [_members(label, row) for label, row in zip(edge_labels, rows, strict=True)]
        bounds = np.fromiter(itertools.accumulate(map(len, rows), initial=0), np.int64, len(rows) + 1)
    members = list(itertools.chain.from_iterable(rows))
    return bounds, encode_objects(members, place_in_rows(np.diff(bounds), edge_labels), known), edge_labels


def _members(label: Any, row: Any) -> Any:
    if type(row) in _PLAIN:
        return row
    if isinstance(row, (str, bytes, bytearray)) or not isinstance(row, Iterable) or getattr(row, "ndim", 1) == 0:
        raise TypeError(
            f"data[{label!r:.60}] must be a collection of nodes, not {type(row).__name__} {row!r:.40}: "
            "put even a single node in a list"
        )
    if hasattr(row, "to_pylist"):
        return row.to_pylist()
    return row.tolist() if isinstance(row, np.ndarray) and row.dtype.kind not in "mM" else list(row)
