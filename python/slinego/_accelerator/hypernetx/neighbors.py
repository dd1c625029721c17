"""An incidence store's two dicts of lists. They are half the cost of a hypergraph, so each is made on first use."""

from __future__ import annotations

import itertools
import weakref
from typing import Any

from ..graphs import bulk_allocation
from .cells import Side, grouped

NAMES = ("_elements", "_memberships")
owed: weakref.WeakKeyDictionary[Any, list[Side]] = weakref.WeakKeyDictionary()


class OnFirstUse:
    """Stands on the class. Once the store has the attribute itself, Python no longer asks."""

    def __init__(self, level: int) -> None:
        self._level = level

    def __get__(self, store: Any, kind: Any = None) -> Any:
        if store is None:
            return self
        sides, name = owed.get(store), NAMES[self._level]
        if sides is not None:
            with bulk_allocation():
                vars(store).setdefault(name, _lists(sides[self._level], sides[1 - self._level]))
            if vars(store).keys() >= set(NAMES):
                owed.pop(store, None)
        if name not in vars(store):
            raise AttributeError(name)
        return vars(store)[name]


def state_of(store: Any) -> dict[str, Any]:
    """Stands for ``__getstate__``, which pickles and copies use."""
    return vars(store) | {name: getattr(store, name) for name in NAMES}


def _lists(keys: Side, values: Side) -> dict[Any, list[Any]]:
    order, bounds = grouped(keys.codes)
    members = values.labels.to_numpy()[values.codes[order]].tolist()
    lists = [members[start:end] for start, end in itertools.pairwise(bounds.tolist())]
    return dict(zip(keys.labels.tolist(), lists, strict=True))
