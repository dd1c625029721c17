"""The derivations that a quick assembly alone would leave slow."""

from __future__ import annotations

import weakref
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from ..._incidence.incidence import gathered
from ..._native.arrays import Array
from ..dispatch import Context, Fallback
from ..graphs import bulk_allocation, objects
from ..originals import Originals
from .cells import SIDES, encode, grouped, inferred_type, matching_table
from .frames import MISC, columns_of, frame, independent, quick_deepcopy, shared
from .guards import ASSEMBLY, modules, obstacle, require_usual
from .rows import INTEGERS, LEVEL, TEXT

_BYPASSED = Originals(*ASSEMBLY, "_remove", "_construct_hyp_from_stores", "incidence_matrix", "remove_edges")
_worked_out: weakref.WeakKeyDictionary[Any, dict[Any, Any]] = weakref.WeakKeyDictionary()


def restrict(level: int, context: Context, H: Any, labels: Any, name: Any) -> Any:
    """After the first call, which groups the cells, the cost follows the part and the other side's properties."""
    cells, stores = cells_of(context, H), [H.edges.property_store, H.nodes.property_store]
    known, table = cells.index.levels[level], stores[level].properties
    kind = inferred_type(known)
    kinds = {"string": TEXT, "integer": INTEGERS}.get(kind)
    if not kinds or table.index.nlevels > 1 or (len(table) and inferred_type(table.index) != kind):
        raise Fallback("the labels of one side are not all strings, or all integers")
    if not table.index.is_unique or not table.columns.is_unique or MISC not in table:
        raise Fallback("a property table repeats a label or a column")
    wanted = set(labels)
    if not kinds.issuperset(map(type, wanted)):
        return context.original(H, wanted, name)
    asked = pd.Index(objects(list(wanted)), object)
    order, bounds = _once(H, ("cells", level), cells.index, lambda: grouped(cells.index.codes[level], len(known)))
    rows = np.sort(gathered(bounds, order, _positions(known, asked))[1])
    with bulk_allocation():
        staying = None
        if len(table):
            # The rows of labels that H lacks stay too.
            own = H._state_dict["labels"][SIDES[level]]
            others = _once(H, ("others", level), table.index, lambda: np.flatnonzero(~table.index.isin(own)))
            staying = np.union1d(others, _positions(table.index, asked))
        stores[level] = modules().hypergraph.PropertyStore(independent(table, staying), stores[level]._default_weight)
        stores[1 - level] = stores[1 - level].copy(deep=True)
        part = independent(cells, rows, may_share=True)
        return H._construct_hyp_from_stores(part, *stores, name=name)


def copy_store(original: Callable[..., Any], store: Any, deep: Any) -> Any:
    """Each restriction copies the other side's table whole, so the rows that lookups added share one dict for now."""
    if not deep or obstacle() or MISC not in (table := store._data) or not table.columns.is_unique:
        return original(store, deep)
    dicts = (columns := columns_of(table))[MISC].tolist()
    if set(map(type, dicts)) != {dict} or not dicts[-1].keys() <= {LEVEL}:
        return type(store)(independent(table), store._default_weight)
    if dicts.count(bare := dicts[-1].copy()) == len(dicts):
        columns[MISC] = np.full(len(dicts), bare)
    else:
        columns[MISC] = objects([bare if misc == bare else quick_deepcopy(misc) for misc in dicts])
    columns = {name: _compact(values) for name, values in columns.items()}
    copy = type(store)(frame(columns, table.index.view(), table.columns.name), store._default_weight)
    shared.put(copy.properties, False)
    return copy


def _compact(values: Any) -> Any:
    is_constant = isinstance(values, np.ndarray) and values.tobytes() == values[:1].tobytes() * len(values)
    return np.broadcast_to(values[:1].copy(), len(values)) if is_constant else values.copy()


def _positions(index: Any, labels: Any) -> Array:
    positions = index.get_indexer(labels)
    return positions[positions >= 0]


def _once(H: Any, key: Any, index: Any, compute: Callable[[], Any]) -> Any:
    """Keep a result for as long as H has these incidences, and the table this index."""
    known = _worked_out.setdefault(H._E._incidence_store, {})
    if key not in known or known[key][0] is not index:
        known[key] = index, compute()
    return known[key][1]


def dual(context: Context, H: Any, name: Any, share_properties: Any) -> Any:
    cells, views = cells_of(context, H), (H.nodes, H.edges)
    sides = encode(cells.index)[::-1]
    stores = [
        view.property_store if share_properties else modules().hypergraph.PropertyStore(view.to_dataframe)
        for view in views
    ]
    with bulk_allocation():
        turned = independent(cells, may_share=True)
        levels = [side.labels.astype(old.dtype) for side, old in zip(sides, cells.index.levels[::-1], strict=True)]
        turned.index = pd.MultiIndex(levels, [side.codes for side in sides], names=SIDES, verify_integrity=False)
        return H._construct_hyp_from_stores(turned, *stores, name=name or f"{H.name!s}_dual")


def remove_singletons(context: Context, H: Any, name: Any) -> Any:
    alone = set(H.singletons())
    return restrict(0, context._replace(original=type(H).restrict_to_edges), H, set(H.edges) - alone, name)


def singletons(context: Context, H: Any) -> list[Any]:
    cells_of(context, H)
    (edges, nodes), labels = H._state_dict["data"].T, H._state_dict["labels"]
    alone = (np.bincount(edges)[edges] == 1) & (np.bincount(nodes)[nodes] == 1)
    # HyperNetX lists them in the order of the smaller side.
    order = np.argsort((edges if len(labels["edges"]) <= len(labels["nodes"]) else nodes)[alone])
    return list(labels["edges"][edges[alone][order]])


def cells_of(context: Context, H: Any) -> Any:
    require_usual(context, H, _BYPASSED)
    cells = matching_table(H._E)
    if cells is None:
        raise Fallback("the cells are none, repeated, missing a label, or not those of the property table")
    return cells
