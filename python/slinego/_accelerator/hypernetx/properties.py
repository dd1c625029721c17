"""Reads and writes one label's properties without a pass over the table."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
import pandas as pd

from .frames import ATOMS, MISC, columns_of
from .guards import lookup_writes, may_bypass_lookups, modules
from .rows import EXACT_IN_FLOAT, FLOATS, INTEGERS, LEVEL, add_by_pandas, find, kept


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
        rows.copy = None
        return rows.dict_of(label)
    return store.get_properties(label).get(name) if isinstance(value, dict) else _as_read(value)


def set_property(original: Callable[..., Any], store: Any, label: Any, name: Any, value: Any) -> Any:
    rows = find(store, label) if type(name) is str and name != MISC else None
    if rows is not None and rows.dict_of(label) is None:
        if rows.can_wait(label):
            rows.misc[label], rows.waiting[label] = {}, rows.blank
        else:
            rows = add_by_pandas(store, label)
    if rows is None or (name in store._columns and not _fits(value, rows.columns.get(name))):
        return original(store, label, name, value)
    rows.copy = None
    if name not in store._columns:
        rows.misc[label][name] = value
    elif label in rows.waiting:
        rows.waiting[label] = rows.cells(label) | {name: value if rows.columns[name].dtype == object else float(value)}
    else:
        vars(store)["_data"].at[label, name] = value
        rows.columns = columns_of(vars(store)["_data"])  # under copy-on-write, pandas may have replaced an array
    return None


def look_up(view: Any, labels: Iterable[Any]) -> bool:
    """Leave what ``view[label]`` leaves, for labels that the view has, or else tell that HyperNetX must do it."""
    store, level = view._property_store, view._level
    if not may_bypass_lookups(store):
        return False
    rows = kept.get(id(store))
    for label in labels if lookup_writes() else ():
        if rows is not None:
            row = rows.waiting.get(label)
            if row is level or (label in rows.misc and rows.misc[label].get(LEVEL) is level):
                continue
            if row is None and rows.can_wait(label) and label not in rows.present:
                rows.waiting[label] = level
                continue
        store.set_property(label, LEVEL, level)
        rows = kept.get(id(store))
    return True


def _as_read(value: Any) -> Any:
    """pandas' ``to_dict`` gives Python's own scalars."""
    if type(value) in (np.float64, np.int64):
        return value.item()
    return pd.Series([value], dtype=object).to_dict()[0] if isinstance(value, np.generic) or value is pd.NA else value


def _fits(value: Any, column: Any) -> bool:
    """Tell that pandas would store the value, and leave the column's type alone."""
    kind, dtype = type(value), getattr(column, "dtype", None)
    is_number = kind in FLOATS or (kind in INTEGERS and abs(value) <= EXACT_IN_FLOAT)
    return is_number if dtype == np.float64 else dtype == np.object_ and (is_number or kind in ATOMS)
