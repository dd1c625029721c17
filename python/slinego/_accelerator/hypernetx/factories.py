"""Makes the table of cells from a frame or a dict, as HyperNetX's factories do, with no loop over the rows."""

from __future__ import annotations

import contextvars
import copy
import itertools
from collections.abc import Callable, Collection
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from ..._incidence.encode import NATIVE_FROM, encode_objects
from ..dispatch import Fallback, require_library
from ..graphs import objects
from .cells import SIDES, Side, is_sound
from .frames import MISC, are_flat, share_one_dict, unshared
from .guards import modules, obstacle

for_constructor = contextvars.ContextVar("for_constructor", default=False)
_COLLECTIONS = {list, tuple, range, set, frozenset, np.ndarray}


def create_df(original: Callable[..., Any], table: Any, columns: Any, level: Any, use_index: Any, *options: Any) -> Any:
    weight_column, weight, misc_column, _ = options
    is_usual = (
        (type(table), type(columns), level, use_index) == (pd.DataFrame, list, 2, False)
        and type(weight_column) is str
        and type(weight) in (int, float)
        and len(table) > 0
        and table.columns.is_unique
        and table.columns.nlevels == 1
        and not any(name in table for name in {misc_column, MISC, "weight"} - {weight_column})
        and weight_column not in (misc_column, MISC)
        and not obstacle()
    )
    names = [name if isinstance(name, str) else table.columns[name] for name in columns] if is_usual else []
    if len(set(names)) != 2 or len(names) != 2:
        return original(table, columns, level, use_index, *options)
    sides = [side for name in names if name in table and (side := _sorted_side(table[name]))]
    if len(sides) < 2:
        cells = table.set_index(names)
    else:
        cells = table.drop(columns=names)
        cells.index = pd.MultiIndex(*zip(*sides, strict=True), verify_integrity=False)
    cells.index.names = SIDES
    cells.insert(0, "weight", cells.pop(weight_column).fillna(weight) if weight_column in cells else weight)
    if not is_sound(cells.index):
        cells = cells[~cells.index.duplicated()].copy()
    share_one_dict(cells)
    return cells if for_constructor.get() else unshared(cells)


def _sorted_side(column: Any) -> Side | None:
    if column.dtype == np.int64:
        codes, numbers = pd.factorize(column.to_numpy(), sort=True)
        return Side(pd.Index(numbers), codes)
    if column.dtype != object or len(column) < NATIVE_FROM or type(column.iloc[0]) not in (str, int):
        return None
    try:
        require_library()
        codes, labels = encode_objects(column.to_numpy(), str)
    except (Fallback, TypeError, ValueError):
        return None
    # Only exact strings and integers come back flat. The order of UTF-8 bytes is that of their characters.
    flat = labels._values
    if isinstance(flat, np.ndarray) and flat.dtype == np.int64:
        flat = pa.array(flat)
    elif not isinstance(flat, (pa.StringArray, pa.LargeStringArray)):
        return None
    order = pc.sort_indices(flat).to_numpy().astype(np.int64)
    values, places = flat.take(order).to_numpy(zero_copy_only=False, writable=True), np.empty_like(order)
    places[order] = np.arange(len(order))
    return Side(pd.Index(values, values.dtype), places[codes])


def dict_factory(original: Callable[..., Any], sets: Any, level: Any, *options: Any) -> Any:
    use_indices, columns, misc_column, weight_column, weight, _ = options
    is_usual = (level, use_indices, columns, misc_column, weight_column) == (2, False, [0, 1], None, "weight")
    kinds = set(map(type, sets.values())) if is_usual and isinstance(sets, dict) else set()
    if not (kinds == {dict} or kinds <= _COLLECTIONS) or not kinds or type(weight) not in (int, float):
        return original(sets, level, *options)
    # HyperNetX reads a copy of each set, which may have another order.
    members: list[Any] = [set(iter(row)) if isinstance(row, (set, frozenset)) else row for row in sets.values()]
    nodes, sizes = list(itertools.chain.from_iterable(members)), list(map(len, members))
    cells = list(itertools.chain.from_iterable(map(dict.values, members))) if kinds == {dict} else []
    if not (_are_values(sets) and _are_values(nodes) and set(map(type, cells)) <= {dict} and not obstacle()):
        return original(sets, level, *options)
    edges = pd.Series(list(itertools.compress(sets, sizes))).to_numpy().repeat(list(filter(None, sizes)))
    table = pd.DataFrame({"edges": edges, "nodes": objects(nodes) if type(nodes[0]) is str else nodes}, copy=False)
    if not cells:
        return modules().factory.create_df(table, [0, 1], 2, False, "weight", float(weight))
    # A dict that several cells share stays shared, and only the first of them gets its weight.
    are_apart = are_flat(cells) and len(set(map(id, cells))) == len(cells)
    cells = list(map(dict.copy, cells)) if are_apart else copy.deepcopy(cells)
    table["weight"], table[MISC] = [cell.pop("weight", weight) for cell in cells], cells
    return modules().factory.create_df(table, [0, 1], 2, False, "weight", weight, MISC)


def _are_values(labels: Collection[Any]) -> bool:
    """Tell that there are labels, and that the deep copy which HyperNetX takes would equal them."""
    kinds = set(map(type, labels))
    if kinds == {tuple}:
        return _are_values(list(itertools.chain.from_iterable(labels)))
    return bool(kinds) and all(kind in (str, int, float, np.str_) or issubclass(kind, np.number) for kind in kinds)
