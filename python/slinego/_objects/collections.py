"""Hypergraphs held in Python containers."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Collection, Iterable, Sequence
from typing import Any

import numpy as np

from .._display import warn
from .._incidence.encode import NATIVE_FROM, Place, beside, encode_objects, first_missing, has_long_texts
from .._incidence.incidence import Incidence, from_bounds
from .._incidence.labels import Labels
from .._native import objects
from .._native.arrays import Array
from .._reading.cells import is_column_name

_PLAIN = {list, tuple, set, frozenset, range, dict}
_MEASURED_FROM = 100  # rows
_LOOKED_AT, _PAIRS_LOOKED_AT = 20, 2000


def from_rows(rows: Iterable[Any], nodes: Iterable[Any] = ()) -> Incidence:
    rows = list(rows)
    return _from_members(lambda: Labels(range(len(rows))), rows, nodes)


def from_keyed(keys: Collection[Any], rows: Iterable[Any], nodes: Iterable[Any] = ()) -> Incidence:
    """``nodes`` fixes the order of the nodes, and may name isolated ones."""
    return _from_members(lambda: _key_labels(keys), list(rows), nodes)


def _key_labels(keys: Collection[Any]) -> Labels:
    labels = np.fromiter(keys, object, len(keys))
    # Gathering shows that all are str or int, sooner than Python can look at their types.
    missing = None if len(labels) >= NATIVE_FROM and objects.from_array(labels) else first_missing(labels.tolist())
    if missing is not None:
        raise ValueError(
            f"data has a missing label (None or NaN) for the hyperedge at position {missing}: give it a name"
        )
    return Labels(labels)


def doubt_records(rows: Sequence[Any]) -> None:
    """Warn of a list whose rows are those of a table or of a matrix."""
    top = rows[0] if len(rows) > 2 else None
    if type(top) is dict and all(type(row) is dict and row.keys() == top.keys() for row in rows[:_LOOKED_AT]):
        if len(top) > 1 and any(isinstance(value, str) for value in top.values()):
            warn("data: each dict is read as a hyperedge of its keys: if they are records, make a table for from_table")
    elif type(top) is list and len(top) > 2:
        some = rows[:_LOOKED_AT]
        if all(
            type(row) is list and len(row) == len(top) and all(type(x) in (int, bool) and 0 <= x <= 1 for x in row)
            for row in some
        ):
            warn("data: each list of 0 and 1 is read as the nodes of a hyperedge: give a matrix to from_matrix")
    elif type(top) in (list, tuple) and _are_named_pairs(rows[:_LOOKED_AT]) and _are_two_mode(rows):
        warn(
            "data: each pair is read as a hyperedge of two nodes: if they are (hyperedge, node), call "
            "Hypergraph.from_pairs(*zip(*data)), and otherwise make each a set"
        )


def _are_named_pairs(rows: Sequence[Any]) -> bool:
    """Pairs of numbers are more often the edges of a graph."""
    if not set(map(type, rows)) <= {list, tuple} or set(map(len, rows)) != {2}:
        return False
    kinds = set(map(type, itertools.chain.from_iterable(rows)))
    return str in kinds and kinds <= {str, int}


def _are_two_mode(rows: Sequence[Any]) -> bool:
    """No label is on both sides, and they make neither a star nor a matching."""
    for some in rows[:_PAIRS_LOOKED_AT], rows:
        if not _are_named_pairs(some):
            return False
        firsts, seconds = ({row[side] for row in some} for side in (0, 1))
        if not firsts.isdisjoint(seconds):
            return False
    return 1 < len(firsts) < len(rows) and len(seconds) > 1


def doubt_columns(data: dict[Any, Any]) -> None:
    """Warn of a dict whose values are the columns of a table."""
    if not 2 <= len(data) <= 3 or not all(type(name) is str and is_column_name(name) for name in list(data)[:2]):
        return
    if all(type(column) is list for column in data.values()) and len(set(map(len, data.values()))) == 1:
        warn("data: each key is read as a hyperedge: if its values are columns, give them to Hypergraph.from_pairs")


def place_in_rows(sizes: Array, edge_labels: Labels) -> Place:
    def place(position: int) -> str:
        row = int(np.searchsorted(np.cumsum(sizes), position, side="right"))
        return f"data[{edge_labels[row]!r:.60}]"

    return place


def _from_members(name_edges: Callable[[], Labels], rows: list[Any], nodes: Iterable[Any]) -> Incidence:
    """``rows`` must be a list of our own. The hyperedges are named while Go encodes the nodes."""
    known, many = list(nodes), len(rows) >= _MEASURED_FROM
    bounds = objects.measure(rows) if many else None
    if bounds is not None and bounds[-1] >= NATIVE_FROM and not known:
        flat = None if has_long_texts([row[0] for row in rows[:8] if row]) else objects.from_rows(rows, bounds)
        if flat is not None:
            (codes, node_labels), edge_labels = beside(flat, name_edges)
            return from_bounds(bounds, codes, edge_labels, node_labels)
    edge_labels = name_edges()
    if bounds is None:
        if not set(map(type, rows)) <= _PLAIN:
            rows = [_members(label, row) for label, row in zip(edge_labels, rows, strict=True)]
        bounds = np.fromiter(itertools.accumulate(map(len, rows), initial=0), np.int64, len(rows) + 1)
    members = list(itertools.chain.from_iterable(rows))
    codes, node_labels = encode_objects(members, place_in_rows(np.diff(bounds), edge_labels), known)
    return from_bounds(bounds, codes, edge_labels, node_labels)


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
