"""Membership, sizes and degrees, in constant time for each label."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from .guards import modules
from .notes import Notes
from .properties import look_up

# Hashing finds these just where comparing with each label would.
_HASHED_ALIKE = frozenset((str, int, np.str_, np.int64))
_labels: Notes[frozenset[Any] | None] = Notes()
# With the index of the table that they were read from, which an edit replaces.
_pairs: Notes[tuple[Any, frozenset[Any]]] = Notes()


def has(original: Callable[..., Any], view: Any, label: Any) -> Any:
    known = _known(view, label)
    return original(view, label) if known is None else label in known


def item(original: Callable[..., Any], view: Any, label: Any) -> Any:
    known = _known(view, label)
    if known is None:
        return original(view, label)
    if label not in known:
        return None
    lookup = modules().hyp_view.AttrList
    if not look_up(view, (label,)):
        return lookup(label, view, initlist=view.incidence_store.neighbors(view.level, label))
    found, neighbors = object.__new__(lookup), view._incidence_store.neighbors(view._level, label)
    state = found.__dict__
    state["_hypergraph_view"], state["_uid"], state["data"] = view, label, neighbors[:]
    return found


def has_incidence(original: Callable[..., Any], store: Any, pair: Any) -> Any:
    if type(pair) is not tuple or len(pair) != 2 or not _HASHED_ALIKE.issuperset(map(type, pair)):
        return original(store, pair)
    index, pairs = _pairs.get(id(store), (None, frozenset()))
    if index is not store._data.index:
        index, pairs = _pairs.put(store, (store._data.index, frozenset(map(tuple, store._data.to_numpy().tolist()))))
    return pair in pairs


def size(original: Callable[..., Any], H: Any, edge: Any, nodeset: Any) -> Any:
    view = H.edges
    if nodeset is not None or edge not in (_known(view, edge) or ()) or not look_up(view, (edge,)):
        return original(H, edge, nodeset)
    return len(view._incidence_store._elements.get(edge, ()))


def degree(original: Callable[..., Any], H: Any, node: Any, s: Any, max_size: Any) -> Any:
    view = H.edges
    is_usual = (s != 1 or max_size is not None) and _known(view, node) is not None
    if not is_usual or not look_up(view, edges := H._nodes.memberships[node]):
        return original(H, node, s, max_size)
    members, most = view._incidence_store._elements, np.inf if max_size is None else max_size
    return len({edge for edge in edges if s <= len(members[edge]) <= most})


def _known(view: Any, label: Any) -> frozenset[Any] | None:
    if type(label) not in _HASHED_ALIKE:
        return None
    try:
        return _labels[id(view)]
    except KeyError:
        suits = type(view._items) is list and _HASHED_ALIKE.issuperset(map(type, view._items))
        return _labels.put(view, frozenset(view._items) if suits else None)
