"""Lists what the switch changes in HyperNetX."""

from __future__ import annotations

import copy
import warnings
from functools import partial
from typing import Any

from ..dispatch import Dispatcher, Step, is_known
from ..patching import Attribute, Undoable, redirect
from . import assembly, calls, cells, derived, factories, frames, guards, lookups, neighbors, properties, rows
from .centrality import CENTRALITIES
from .collapsing import collapse

_STEPS = {
    "__init__": assembly.construct,
    "_construct_hyp_from_stores": assembly.from_stores,
    "restrict_to_edges": partial(derived.restrict, 0),
    "restrict_to_nodes": partial(derived.restrict, 1),
    "dual": derived.dual,
    "singletons": derived.singletons,
    "remove_singletons": derived.remove_singletons,
    "collapse_edges": partial(collapse, 0),
    "collapse_nodes": partial(collapse, 1),
}
_TABLE = property(rows.table_of, rows.replace_table)
# To copy more shared rows than this when the switch goes would take gigabytes that the program may never need.
_MOST_ROWS_COPIED = 5_000_000


class _Deferral:
    """What was put off is done before the switch goes, so that the objects need nothing of ours."""

    def __init__(self, store: type) -> None:
        self._hooks = [Attribute(store, "_data", _TABLE), Attribute(store, "__getstate__", rows.state_of)]

    def undo(self) -> None:
        for incidences in list(neighbors.owed):
            neighbors.state_of(incidences)
        for store in rows.kept.owners():
            rows.table_of(store)
        tables = frames.shared.owners()
        if sum(map(len, tables)) <= _MOST_ROWS_COPIED:
            for table in tables:
                frames.unshared(table)
            for hook in self._hooks:
                hook.undo()


def switch_on(hypernetx: Any) -> list[Undoable]:
    patches: list[Undoable] = [
        *redirect(hypernetx.Hypergraph, calls.METHODS, partial(Dispatcher, hypernetx)),
        *redirect(hypernetx.algorithms, CENTRALITIES, partial(Dispatcher, hypernetx)),
    ]
    if not is_known(hypernetx):
        return patches
    patches += redirect(hypernetx.Hypergraph, _STEPS, partial(Step, hypernetx))
    guards.list_helpers()
    guards.pandas_is_known = frames.private_methods_behave()
    if guards.pandas_is_known:
        return patches + _primitives(guards.modules())
    warnings.warn(f"slinego speeds up only the measures: {guards.UNKNOWN_PANDAS}. Install pandas 2.3", stacklevel=4)
    return patches


def _primitives(modules: Any) -> list[Undoable]:
    """These run for each label, so they keep no score. Each takes the original, for what it does not cover."""
    views, stores, incidences = modules.hyp_view, modules.property_store, modules.incidence_store.IncidenceStore
    by_label = {name: getattr(properties, name) for name in ("get_properties", "get_property", "set_property")}
    by_item = {"__contains__": lookups.has, "__getitem__": lookups.item}
    natives: dict[Any, dict[str, Any]] = {
        modules.hypergraph.Hypergraph: {"size": lookups.size, "degree": lookups.degree},
        views.HypergraphView: {**by_item, "to_dataframe": cells.to_dataframe},
        incidences: {"__contains__": lookups.has_incidence},
        stores.PropertyStore: {**by_label, "copy": derived.copy_store},
        modules.factory: {"create_df": factories.create_df, "dict_factory_method": factories.dict_factory},
    }
    return [
        *(patch for owner, named in natives.items() for patch in redirect(owner, named, partial)),
        *(Attribute(module, "deepcopy", frames.quick_deepcopy, copy.deepcopy) for module in (views, stores)),
        Attribute(views.AttrList, "__iter__", lambda found: iter(found.data)),
        Attribute(modules.hypergraph.Hypergraph, "df", assembly.CELLS),
        _Deferral(stores.PropertyStore),
        *(Attribute(incidences, name, neighbors.OnFirstUse(k)) for k, name in enumerate(neighbors.NAMES)),
        Attribute(incidences, "__getstate__", neighbors.state_of),
    ]
