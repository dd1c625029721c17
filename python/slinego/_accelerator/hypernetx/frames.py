"""Makes and copies pandas frames without pandas' own checks, which would be most of a small derivation.

HyperNetX keeps a dict in each row of a table. To make or copy them all is put off: the table is *shared*, which means
that nothing writes to it, until a store is asked for it.
"""

from __future__ import annotations

import copy
import functools
import itertools
from typing import Any

import numpy as np
import pandas as pd

from ..._native.arrays import Array
from ..graphs import bulk_allocation, objects
from .notes import Notes

MISC = "misc_properties"
ATOMS = frozenset((int, float, str, bool, type(None)))
# The quick constructor copies columns of one type into a block, which costs more than the checks from here on.
_LARGE_FROM = 5000
_TYPE_OF_NOTHING = pd.DataFrame().assign(column=[]).dtypes.iloc[0]

# For each shared table, whether its dicts are known to be empty.
shared: Notes[bool] = Notes()


def private_methods_behave() -> bool:
    """Try the three private methods of pandas that this module calls."""
    try:
        table, expected = pd.DataFrame(), pd.DataFrame({"a": [0.5, 2], "b": [{}, 1]}, index=[7, 3])
        replace_content(table, frame({"a": np.array([0.5, 2]), "b": objects([{}, 1])}, expected.index))
        columns = {name: values.tolist() for name, values in columns_of(expected).items()}
        return bool(table.equals(expected)) and columns == expected.to_dict("list")
    except Exception:
        return False


def frame(columns: dict[Any, Any], index: Any = None, title: Any = None) -> Any:
    arrays, names = list(columns.values()), _names(title, *columns).view()
    rows = pd.RangeIndex(len(arrays[0])) if index is None else index
    if len(rows) < _LARGE_FROM:
        return pd.DataFrame._from_arrays(arrays, names, rows, verify_integrity=False)
    table = pd.DataFrame({k: pd.Series(a, dtype=a.dtype, copy=False) for k, a in enumerate(arrays)}, copy=False)
    table.index, table.columns = rows, names
    return table


def column_of(table: Any, position: int) -> Any:
    return table._get_column_array(position)


def columns_of(table: Any) -> dict[Any, Any]:
    """The arrays themselves. The names must differ."""
    return {name: column_of(table, position) for position, name in enumerate(table.columns.tolist())}


def replace_content(table: Any, content: Any) -> None:
    """Change a frame in place, since the program may hold it."""
    table._update_inplace(content)


def independent(table: Any, rows: Array | None = None, *, may_share: bool = False) -> Any:
    """Copy a table, or some of its rows, with the dicts in it. ``may_share`` is for one bound for a store."""
    columns = {name: values.copy() if rows is None else values.take(rows) for name, values in columns_of(table).items()}
    index = table.index.view() if rows is None else table.index.take(rows)
    if may_share and len(index) >= _LARGE_FROM and has_empty_dicts(table):
        return share_one_dict(frame(columns, index, table.columns.name))
    dicts = columns[MISC].tolist()
    copies = objects(list(map(dict.copy if are_flat(dicts) else quick_deepcopy, dicts)))
    columns[MISC] = copies if len(table) else copies.astype(_TYPE_OF_NOTHING)
    return frame(columns, index, table.columns.name)


def share_one_dict(table: Any) -> Any:
    table[MISC] = np.full(len(table), {})
    shared.put(table, True)
    return table


def unshared(table: Any) -> Any:
    if shared.pop(id(table), None) is not None:
        with bulk_allocation():
            content = independent(table)
        content.index = table.index  # what we know of a table goes by the identity of its index
        replace_content(table, content)
    return table


def has_empty_dicts(table: Any) -> bool:
    if shared.get(id(table)):
        return True
    dicts = columns_of(table)[MISC].tolist()
    return set(map(type, dicts)) == {dict} and not any(dicts)


def are_flat(dicts: list[Any]) -> bool:
    values = itertools.chain.from_iterable(map(dict.values, filter(None, dicts)))
    return {dict}.issuperset(map(type, dicts)) and ATOMS.issuperset(map(type, values))


def quick_deepcopy(value: Any) -> Any:
    if type(value) is dict:
        for key, item in value.items():
            if type(key) is not str or not (type(item) in ATOMS or (key == MISC and type(item) is dict and not item)):
                return copy.deepcopy(value)
        return {**value, MISC: {}} if type(value.get(MISC)) is dict else value.copy()
    return copy.deepcopy(value)


@functools.lru_cache(typed=True)
def _names(title: Any, *names: Any) -> Any:
    return pd.Index(names, name=title, tupleize_cols=False)
