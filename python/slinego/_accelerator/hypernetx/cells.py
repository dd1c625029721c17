"""HyperNetX's table of cells, made and copied by the codes of its index, with no tuple for each row."""

from __future__ import annotations

import weakref
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..._native.arrays import Array
from ..dispatch import Fallback
from ..graphs import bulk_allocation
from .frames import MISC, independent
from .guards import obstacle

SIDES = ("edges", "nodes")
# For each incidence store, an index that is known to list its rows, once each and in order.
matching: weakref.WeakKeyDictionary[Any, Any] = weakref.WeakKeyDictionary()


class Side(NamedTuple):
    """The distinct labels in sorted order, and each cell's position among them."""

    labels: Any
    codes: Array


def grouped(codes: Array, bound: int = 0) -> tuple[Array, Array]:
    """Return the positions in the order of their codes, ties kept, and where each code starts among them."""
    shift = len(codes).bit_length()
    order = np.sort(codes.astype(np.int64) << shift | np.arange(len(codes))) & (1 << shift) - 1  # quicker than argsort
    return order, np.concatenate([[0], np.bincount(codes, minlength=bound).cumsum()])


def encode(index: Any) -> list[Side]:
    if index.nlevels != 2 or not len(index):
        raise Fallback("the hypergraph is empty")
    sides = []
    for level, codes in zip(index.levels, index.codes, strict=True):
        codes, used = _renumbered(codes, len(level))
        if used[0] < 0:
            raise Fallback("a label is missing (NaN)")
        values = np.asarray(level.values[used])
        if values.dtype.kind in "iu" and values.max() < 2**63:
            labels = pd.Index(values, np.int64)
        elif inferred_type(level) == "string" or pd.api.types.infer_dtype(values) == "string":
            labels = pd.Index(values, object)
        else:
            raise Fallback("the labels of one side are not all strings, or all integers")
        if not (level if level.dtype == labels.dtype else labels).is_monotonic_increasing:
            labels, order = labels.sort_values(return_indexer=True)
            codes = np.argsort(order)[codes]
        sides.append(Side(labels, codes))
    return sides


def inferred_type(index: Any) -> str:
    return (index.categories if isinstance(index, pd.CategoricalIndex) else index).inferred_type


def _renumbered(codes: Array, bound: int) -> tuple[Array, Array]:
    if len(codes) < bound // 8 or codes.min() < 0:
        used, numbers = np.unique(codes, return_inverse=True)
        return numbers, used
    is_used = np.zeros(bound, bool)
    is_used[codes] = True
    return (is_used.cumsum() - 1)[codes], np.flatnonzero(is_used)


def is_sound(index: Any) -> bool:
    """Tell that no pair is repeated, and no label missing."""
    keys = np.sort(index.codes[0].astype(np.int64) * (len(index.levels[1]) + 1) + index.codes[1])
    return bool((keys[1:] != keys[:-1]).all() and min(codes.min() for codes in index.codes) >= 0)


def matching_table(view: Any) -> Any:
    """Return the table of cells itself, if it has just the view's incidences, or else None."""
    table, store = vars(view._property_store)["_data"], view._incidence_store
    index, pairs = table.index, store._data
    if tuple(index.names) != SIDES or not 0 < len(index) == len(pairs) or not table.columns.is_unique:
        return None
    if MISC not in table or any(side in table for side in SIDES):
        return None
    if matching.get(store) is not index and is_sound(index):
        columns = zip((index.get_level_values(k) for k in (0, 1)), (pairs[side] for side in SIDES), strict=True)
        if all(np.array_equal(*both) for both in columns):
            matching[store] = index
    return table if matching.get(store) is index else None


def to_dataframe(original: Callable[..., Any], view: Any) -> Any:
    table = matching_table(view) if view._level == 2 and not obstacle() else None
    with bulk_allocation():
        return original(view) if table is None else independent(table)
