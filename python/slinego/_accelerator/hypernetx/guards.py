"""What the shortcuts take for granted of HyperNetX's helper classes and of pandas, and the checks of it."""

from __future__ import annotations

import functools
import sys
from types import SimpleNamespace
from typing import Any

import pandas as pd

from ..dispatch import Context, Fallback, require_original_methods
from ..originals import Originals

ASSEMBLY = ("_set_default_state", "dataframe", "properties", "edges", "nodes", "incidences")
UNKNOWN_PANDAS = f"the private methods of pandas {pd.__version__} do not behave as slinego assumes"
pandas_is_known = True

_ELSEWHERE = Originals(
    *(f"hypergraph.{kind}_factory_method" for kind in ("dataframe", "dict", "list", "ndarray")),
    *(f"hypergraph.{kind}Store.__getstate__" for kind in ("Property", "Incidence")),
    *("hypergraph.Hypergraph.__init__", "hypergraph._agg_rows", "property_store.flatten"),
)
_helpers: list[tuple[Originals, Any]] = []
_accepted: tuple[Any, ...] = ()


def modules() -> Any:
    return sys.modules["hypernetx.classes"]


def list_helpers() -> None:
    root, hnx = modules(), modules().hypergraph
    _helpers[:] = [(_ELSEWHERE, root)]
    for owner in (hnx.HypergraphView, hnx.PropertyStore, hnx.IncidenceStore, root.hyp_view.AttrList, root.factory):
        names = [name for name, value in vars(owner).items() if callable(value) or isinstance(value, property)]
        _helpers.append((Originals(*(name for name in names if not name[0].isupper())), owner))


def may_bypass_lookups(store: Any) -> bool:
    """To check all the helpers would be most of a lookup, so that is done only when those behind one have changed."""
    global _accepted
    root, kind = sys.modules["hypernetx.classes"], type(store)
    view, lookup = root.hyp_view.HypergraphView, root.hyp_view.AttrList
    found = (
        kind.get_properties, kind.set_property, kind._set_property, kind.default_properties, kind.__getstate__,
        view.__getitem__, view.incidence_store, view.level, lookup.__init__, lookup.__setattr__,
        root.property_store.flatten, root.incidence_store.IncidenceStore.neighbors,
    )  # fmt: skip
    if found != _accepted:
        if kind is not root.property_store.PropertyStore or replaced_helper():
            return False
        _accepted = found
    return True


def obstacle() -> str | None:
    """Say why the tables must be left to HyperNetX's own code, if they must."""
    if not pandas_is_known:
        return UNKNOWN_PANDAS
    if getattr(getattr(pd.options, "future", None), "infer_string", False):
        return "pandas' option future.infer_string is on"
    return replaced_helper()


def replaced_helper() -> str | None:
    for helpers, owner in _helpers:
        if name := helpers.replaced(owner):
            return f"the program has replaced {name} of {owner.__name__}"
    return None


def require_usual(context: Context, H: Any, bypassed: Originals) -> None:
    require_original_methods(context.library.Hypergraph, H, bypassed)
    if reason := obstacle():
        raise Fallback(reason)


@functools.cache
def lookup_writes() -> bool:
    """In HyperNetX 2.4.3, ``view[label]`` gives the label a row, and notes the view's level in it."""
    written = []
    store = SimpleNamespace(set_property=lambda *arguments: written.append(arguments))
    modules().hyp_view.AttrList(0, SimpleNamespace(_level=0, _property_store=store), initlist=[])
    return bool(written)
