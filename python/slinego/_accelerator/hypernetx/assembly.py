"""Fills a real ``hypernetx.Hypergraph`` from a table of cells: the constructor, and the end of every derivation."""

from __future__ import annotations

import contextvars
import functools
from types import SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd

from ..._native.arrays import Array
from ..dispatch import Context, Fallback
from ..graphs import bulk_allocation
from ..originals import Originals
from ..patching import copy_of
from . import neighbors
from .cells import SIDES, Side, encode, is_sound, matching, matching_table
from .factories import for_constructor
from .frames import MISC, columns_of, frame, has_empty_dicts, shared, unshared
from .guards import ASSEMBLY, modules, require_usual

_BYPASSED = Originals(*ASSEMBLY)
_FACTORIES = {"DataFrame": "dataframe", "list": "list", "ndarray": "ndarray"}
_FACTORIES |= dict.fromkeys(("dict", "OrderedDict", "defaultdict"), "dict")
_FILLED = ("dataframe", "labels", "data")
# Stands for the attribute ``df``, by which a hypergraph hands out its first table of cells.
CELLS = property(lambda H: unshared(SimpleNamespace(**vars(H)).df), lambda H, table: vars(H).update(df=table))


def construct(context: Context, H: Any, *arguments: Any, **keywords: Any) -> None:
    """HyperNetX's own constructor reads the other properties, on an empty hypergraph. Then the cells go in."""
    kind = type(arguments[0]).__name__
    if kind not in _FACTORIES:
        raise Fallback(f"the set system is a {kind}")
    require_usual(context, H, _BYPASSED)
    given = dict(zip(context.original.__code__.co_varnames[1:], arguments, strict=False))
    factory = f"{_FACTORIES[kind]}_factory_method"
    with bulk_allocation():
        context_of_call = contextvars.copy_context()
        context_of_call.run(for_constructor.set, True)
        cells = context_of_call.run(
            getattr(modules().hypergraph, factory),
            given["setsystem"],
            2,
            uid_cols=[given["edge_col"], given["node_col"]],
            weight_col=given["cell_weight_col"],
            default_weight=given["default_cell_weight"],
            misc_properties_col=given["misc_cell_properties_col"],
            aggregate_by=given["aggregate_by"],
        )
        try:
            sides = encode(cells.index)
        except Fallback as fallback:
            fallback.resume = functools.partial(_construct_from, context.original, factory, unshared(cells))
            raise
        _construct_from(context.original, factory, _template(context.library.Hypergraph).df, H, *arguments, **keywords)
        _fill(H, cells, sides, given["default_cell_weight"], H._edges._property_store, H._nodes._property_store)
    # That constructor keeps all its local variables as attributes.
    vars(H).update(df=cells, incidence_store=H._E._incidence_store, incidence_propertystore=H._E._property_store)
    # Rows wait only for a table that its store alone holds.
    vars(H).update({name: vars(H)[name].copy(deep=False) for name in ("dfp", "edfp", "ndfp") if name in vars(H)})


def _construct_from(constructor: Any, name: str, cells: Any, H: Any, *arguments: Any, **keywords: Any) -> None:
    """Run HyperNetX's constructor, with a factory that gives these cells."""
    factory = getattr(modules().hypergraph, name)

    def reuse(given: Any, level: int, **options: Any) -> Any:
        return cells if level == 2 else factory(given, level, **options)

    copy_of(constructor, **{name: reuse})(H, *arguments, **keywords)
    H.type_dict.update({kind: factory for kind, used in H.type_dict.items() if used is reuse})


def from_stores(context: Context, H: Any, cells: Any, edge_store: Any, node_store: Any, name: Any, inplace: Any) -> Any:
    require_usual(context, H, _BYPASSED)
    sides, weight = encode(cells.index), H.incidences.default_weight
    stores = [
        modules().hypergraph.PropertyStore(view.to_dataframe, view.default_weight) if store is None else store
        for store, view in ((edge_store, H.edges), (node_store, H.nodes))
    ]
    result = H if inplace else _blank_hypergraph()
    with bulk_allocation():
        _fill(result, cells, sides, weight, *stores)
    if not inplace:
        result.name = name
    return result


def _blank_hypergraph() -> Any:
    """What ``Hypergraph()`` gives, ready to be filled: the rest is its constructor's leftover variables."""
    kind = modules().hypergraph.Hypergraph
    H, leftovers = object.__new__(kind), vars(_template(kind))
    vars(H).update({name: value.copy() if type(value) is dict else value for name, value in leftovers.items()}, self=H)
    return H


@functools.cache
def _template(kind: type) -> Any:
    return kind()


def _fill(H: Any, cells: Any, sides: list[Side], weight: Any, *stores: Any) -> None:
    hnx, named = modules().hypergraph, dict(zip(SIDES, sides, strict=True))
    incidences = object.__new__(hnx.IncidenceStore)
    pairs = {name: side.labels.to_numpy()[side.codes] for name, side in named.items()}
    incidences._data = frame(pairs)
    neighbors.owed[incidences] = sides
    if is_sound(cells.index):
        matching[incidences] = cells.index
    was_shared = shared.pop(id(cells), False)  # a new store asks for its table
    H._E = hnx.HypergraphView(incidences, 2, hnx.PropertyStore(cells, weight))
    if was_shared:
        shared.put(cells, True)
    H._edges, H._nodes = (_view(incidences, level, stores[level], side) for level, side in enumerate(sides))
    H._state_dict = {
        "dataframe": frame({name: pd.Categorical.from_codes(side.codes, side.labels) for name, side in named.items()}),
        "labels": {name: np.array(side.labels) for name, side in named.items()},
        "data": np.array([side.codes for side in sides], int).T,
        **{name: cache.copy() for name, cache in _template(hnx.Hypergraph)._state_dict.items() if name not in _FILLED},
    }
    H._dataframe = _snapshot(H, cells, pairs)


def _view(incidences: Any, level: int, store: Any, side: Side) -> Any:
    view = modules().hypergraph.HypergraphView(incidences, 2, store)
    view._level, view._items = level, list(side.labels.to_numpy()[pd.unique(side.codes)])
    return view


def _snapshot(H: Any, cells: Any, pairs: dict[str, Array]) -> Any:
    """HyperNetX neither reads nor writes this copy again, so its empty dicts can be one."""
    if matching_table(H._E) is None or not has_empty_dicts(cells):
        return H.dataframe
    levels = zip(SIDES, cells.index.levels, cells.index.codes, strict=True)
    pairs = pairs | {name: level.values[codes] for name, level, codes in levels if level.dtype != pairs[name].dtype}
    copies = {name: values.copy() for name, values in columns_of(cells).items() if name != MISC}
    return frame(pairs | dict.fromkeys(cells) | copies | {MISC: np.full(len(cells), {})})
