"""Looks up all hyperedges or nodes at once, and keeps what ``view[label].properties`` gives at that moment."""

from __future__ import annotations

import itertools
from collections.abc import Callable
from typing import Any

import numpy as np

from ..._native.arrays import Array
from ..graphs import bulk_allocation
from .frames import MISC, are_flat, columns_of, quick_deepcopy
from .guards import lookup_writes, modules, obstacle
from .rows import LEVEL, Row, add_by_pandas, kept, rows_of


def snapshot(view: Any, labels: list[Any]) -> Callable[[], list[Row]]:
    """Most snapshots are never read, so the dicts are made only by the function that is returned."""
    store, flatten, bare = view.property_store, modules().property_store.flatten, {LEVEL: view.level}
    before = store.properties.copy(deep=False)
    if obstacle() or rows_of(store) is None or not _is_regular(before):
        return _one_by_one(view, labels)
    known = dict(zip(before.index.tolist(), itertools.count()))
    places = np.fromiter(map(known.get, labels, itertools.repeat(-1)), int, len(labels))
    # pandas takes a tuple or a set for several keys, and HyperNetX fails to store a row for it.
    writes = lookup_writes() and not any(issubclass(kind, (tuple, frozenset)) for kind in set(map(type, labels)))
    cells: list[Row | None] = []

    def look_up(table: Any, some: Array) -> Any:
        part = table.take(some[some >= 0])
        for misc in part.pop(MISC).tolist():
            misc.update(bare if writes else {})
            cells.append(None if misc == bare else flatten({MISC: misc}))
        return part

    # The first new row may widen the types, which the labels before it do not see.
    first_new = int(np.append(places < 0, True).argmax())
    early = look_up(before, places[:first_new])
    if (usual := _add_rows(view, labels, places) if writes else store.default_properties) is None:
        return _one_by_one(view, labels)
    parts = early, look_up(vars(store)["_data"], places[first_new:])

    @bulk_allocation()
    def read() -> list[Row]:
        rows, (first, second) = [cell or bare.copy() for cell in cells], (part.to_dict("list") for part in parts)
        for name, values in first.items():
            for row, value in zip(rows, values + second[name], strict=True):
                row[name] = value
        stored, copy = iter(rows), dict.copy if are_flat([usual]) else quick_deepcopy
        return [copy(usual) if place < 0 else next(stored) for place in places.tolist()]

    return read


def _one_by_one(view: Any, labels: list[Any]) -> Callable[[], list[Row]]:
    return [view[label].properties for label in labels].copy


def _add_rows(view: Any, labels: list[Any], places: Array) -> Row | None:
    """Note the places of the rows that pandas adds. Return the properties of the others, which are alike."""
    store, missing = view.property_store, np.flatnonzero(places < 0).tolist()
    for done, position in enumerate(missing, 1):
        rows = add_by_pandas(store, labels[position])
        if rows is None:
            return None
        rows.dict_of(labels[position])[LEVEL], places[position] = view.level, len(rows.index) - 1
        if rows.blank and all(map(rows.can_wait, rest := [labels[k] for k in missing[done:]])):
            rows.waiting = dict.fromkeys(rest, view.level)
            if rest and id(store) not in kept:
                rows.join(vars(store)["_data"])
            return store.get_properties(labels[position])
    return {}


def _is_regular(table: Any) -> bool:
    """Tell that each row has its one dict where HyperNetX keeps it. Others would be flattened too."""
    kinds = {name: set(map(type, values.tolist())) for name, values in columns_of(table).items()}
    return kinds.pop(MISC) <= {dict} and not any(issubclass(kind, dict) for kind in set().union(*kinds.values()))
