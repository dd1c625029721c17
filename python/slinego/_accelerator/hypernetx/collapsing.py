"""Merges identical hyperedges or nodes, grouping by codes where HyperNetX groups by labels."""

from __future__ import annotations

import itertools
from typing import Any

import numpy as np
import pandas as pd

from ..._native.arrays import Array
from ..dispatch import Context, Fallback
from ..graphs import bulk_allocation
from .cells import SIDES, Side, encode, grouped
from .derived import cells_of
from .frames import MISC, independent
from .guards import lookup_writes, modules
from .rows import LEVEL

_SIZE = "equivalence_class_size"


def collapse(level: int, context: Context, H: Any, name: Any, *options: Any) -> Any:
    representatives, counts_in_names, with_counts, with_classes, own_rules, cell_rules = options
    cells, rules = cells_of(context, H), [given or {"weight": "sum"} for given in (own_rules, cell_rules)]
    if representatives is not None or counts_in_names:
        raise Fallback("use_uids or use_counts chooses the labels")
    if not all(type(given) is dict and set(map(type, given.values())) == {str} for given in rules):
        raise Fallback("a rule of aggregation is not the name of one")
    sides, views = encode(cells.index), (H.edges, H.nodes)
    if list(cells.index.dtypes) != [side.labels.dtype for side in sides]:
        raise Fallback("the labels are categories, or of another type that pandas groups in its own way")
    with bulk_allocation():
        tables, side = [view.to_dataframe for view in views], sides[level]
        own = tables[level]
        if own.index.dtype != side.labels.dtype or not own.columns.is_unique or {_SIZE, LEVEL} & set(own):
            raise Fallback("the property table has unusual labels or columns")
        classes_of, firsts = _classes(side, sides[1 - level])
        labels = side.labels[firsts]
        tables[level] = _merged(own, classes_of[side.labels.get_indexer(own.index)], rules[0])
        tables[level].index = labels.rename(own.index.name)
        sides[level] = Side(labels, classes_of[side.codes])
        width = len(sides[1].labels)
        merged = _merged(cells, sides[0].codes * width + sides[1].codes, rules[1])
        codes = np.divmod(merged.index.to_numpy(), width)
        merged.index = pd.MultiIndex([side.labels for side in sides], codes, names=SIDES, verify_integrity=False)
        result = H._construct_hyp_from_stores(
            independent(merged, may_share=True), *map(modules().hypergraph.PropertyStore, tables), name=name
        )
        if with_counts:
            _note_sizes(result, level, tables[level], np.bincount(classes_of))
        if not with_classes:
            return result
        order, bounds = grouped(classes_of)
        members = side.labels[order].tolist()
        return result, {members[start]: members[start:end] for start, end in itertools.pairwise(bounds.tolist())}


def _classes(side: Side, other: Side) -> tuple[Array, Array]:
    """Number the classes in the order of their least labels. Return each label's class, and each class's least."""
    members = (np.sort(side.codes.astype(np.int64) << 32 | other.codes)).astype(np.uint32).tobytes()
    bounds = itertools.pairwise([0, *(4 * np.bincount(side.codes).cumsum()).tolist()])
    numbers: dict[bytes, int] = {}
    classes_of = np.array([numbers.setdefault(members[start:end], len(numbers)) for start, end in bounds])
    return classes_of, np.unique(classes_of, return_index=True)[1]


def _merged(table: Any, keys: Array, rules: dict[Any, str]) -> Any:
    return table.reset_index(drop=True).groupby(keys).agg({name: rules.get(name, "first") for name in table})


def _note_sizes(H: Any, level: int, table: Any, sizes: Array) -> None:
    """The order counts, because HyperNetX gives all the labels that had no properties one dict."""
    order, note = pd.unique(H._state_dict["data"][:, level]), {LEVEL: level} if lookup_writes() else {}
    for properties, size in zip(table[MISC].to_numpy()[order].tolist(), sizes[order].tolist(), strict=True):
        properties.update(note)
        properties[_SIZE] = size
