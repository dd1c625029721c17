"""Reads and writes one label's properties without a pass over the table."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
import pandas as pd

from .frames import ATOMS, MISC
from .guards import lookup_writes, may_bypass_lookups, modules
from .rows import EXACT_IN_FLOAT, FLOATS, INTEGERS, LEVEL, Rows, add_by_pandas, find, kept


def get_properties(original: Callable[..., Any], store: Any, label: Any) -> Any:
    rows = find(store, label)
    if rows is None:
        return original(store, label)
    row = {name: _as_read(value) for name, value in rows.cells(label).items()}
    return modules().property_store.flatten(row | {MISC: rows.dict_of(label)}) if row else store.default_properties


def get_property(original: Callable[..., Any], store: Any, label: Any, name: Any) -> Any:
    rows = find(store, label) if type(name) is str else None
    if rows is None:
        return original(store, label, name)
    cells = rows.cells(label)
    if type(value := cells.get(name, cells)) in ATOMS:
        return value
    if name == MISC and cells:
        return rows.dict_of(label)
    return store.get_properties(label).get(name) if isinstance(value, dict) else _as_read(value)


def set_property(original: Callable[..., Any], store: Any, label: Any, name: Any, value: Any) -> Any:
    rows = find(store, label) if type(name) is str and name != MISC else None
    if rows is not None and rows.dict_of(label) is None:
        if rows.can_wait(label):
            rows.waiting[label] = rows.blank | {MISC: {}}
        else:
            rows = add_by_pandas(store, label)
    if rows is None or (name in store._columns and not _fits(value, rows, name)):
        return original(store, label, name, value)
    if name not in store._columns:
        rows.dict_of(label)[name] = value
    elif label in rows.waiting:
        rows.waiting[label] = rows.cells(label) | {name: value if rows.column(name).dtype == object else float(value)}
    else:
        vars(store)["_data"].at[label, name] = value
    return None


def look_up(view: Any, labels: Iterable[Any]) -> bool:
    """Leave what ``view[label]`` leaves, for labels that the view has, or else tell that HyperNetX must do it."""
    store, level = view._property_store, view._level
    if not may_bypass_lookups(store):
        return False
    rows = kept.get(id(store))
    for label in labels if lookup_writes() else ():
        if rows is not None and (row := rows.waiting.get(label)) is level:
            continue
        if rows is not None and row is None and rows.can_wait(label) and label not in rows.present:
            rows.waiting[label] = level
        elif rows is None or type(misc := rows.dict_of(label)) is not dict or misc.get(LEVEL) is not level:
            store.set_property(label, LEVEL, level)
            rows = kept.get(id(store))
    return True


def _as_read(value: Any) -> Any:
    """pandas' ``to_dict`` gives Python's own scalars."""
    if type(value) in (np.float64, np.int64):
        return value.item()
    return pd.Series([value], dtype=object).to_dict()[0] if isinstance(value, np.generic) or value is pd.NA else value


def _fits(value: Any, rows: Rows, name: str) -> bool:
    """Tell that pandas would store the value, and leave the column's type alone."""
    kind, dtype = type(value), rows.column(name).dtype if name in rows.positions else None
    is_number = kind in FLOATS or (kind in INTEGERS and abs(value) <= EXACT_IN_FLOAT)
    return is_number if dtype == np.float64 else dtype == np.object_ and (is_number or kind in ATOMS)
