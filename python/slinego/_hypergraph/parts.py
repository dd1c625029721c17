"""Chooses some hyperedges or nodes, by label or by a mask, and copies that part."""

from __future__ import annotations

from collections.abc import Iterable, Set
from typing import Any

import numpy as np

from .._display import counted
from .._native.arrays import Array
from .._native.call import call
from .._native.options import Resources
from .doubts import warn
from .frames import is_instance
from .incidence import BRIEF_ELEMENTS, Incidence
from .labels import Labels

_BOOLEANS = {bool, np.bool_}


def restricted(rows: Incidence, edges: Array | None, nodes: Array | None, resources: Resources) -> Incidence:
    """Take positions, or None for all. The hyperedges may be in any order, and the nodes must ascend."""
    chosen = np.arange(len(rows.edge_labels)) if edges is None else edges
    positions = [side.astype(np.int32, copy=False) for side in (chosen, nodes) if side is not None]
    brief = len(chosen) + len(rows.indices) <= BRIEF_ELEMENTS
    part = call("restrict", [*rows[:2], *positions], resources, brief=brief, num_nodes=len(rows.node_labels)).arrays
    edge_labels = rows.edge_labels if edges is None else rows.edge_labels._take(edges)
    return Incidence(
        part[0], part[1], edge_labels, rows.node_labels if nodes is None else rows.node_labels._take(nodes)
    )


def chosen_positions(choice: Any, name: str, labels: Labels, other_side: Labels) -> Array | None:
    """Take a collection of labels, a mask, or None for all. Return ascending positions, or None."""
    if choice is None:
        return None
    if isinstance(choice, (str, bytes)) or not isinstance(choice, Iterable):
        raise TypeError(f"{name} must be a collection of labels, or a mask: for one label, give [{choice!r:.40}]")
    is_array = hasattr(choice, "__array__")
    if is_array and (values := np.asarray(choice)).ndim == 1 and values.dtype.kind in "biu":
        is_mask, wanted = values.dtype == bool, Labels(values)
    else:
        items = choice.tolist() if hasattr(choice, "tolist") else list(choice)
        is_mask = not isinstance(choice, Set) and not _BOOLEANS.isdisjoint(map(type, items))
        choice, wanted = choice if is_array else items, Labels(items)
    if is_mask:
        return np.flatnonzero(check_mask(choice, name, labels))
    positions = np.unique(_find_every(wanted, name, labels, other_side))
    if len(wanted) == len(labels) > 2 and set(labels._take(positions[:3])) <= {0, 1}:
        warn(f"{name} is read as the labels 0 and 1: if it is a mask, make it boolean, as with numpy.array(mask, bool)")
    return positions


def _find_every(wanted: Labels, name: str, labels: Labels, other_side: Labels) -> Array:
    try:
        positions = labels._find_all(wanted)
    except TypeError as error:
        raise TypeError(f"{name} must be a flat collection of labels ({error})") from None
    if not (positions < 0).any():
        return positions
    label = wanted[int(positions.argmin())]
    remedy = f"to skip such labels, give [x for x in {name} if x in H.{name[:-1]}_labels]"
    if label in other_side:
        remedy = f"it is a label for {'nodes' if name == 'edges' else 'edges'}="
    raise KeyError(
        f"{name} has {counted(int((positions < 0).sum()), 'label')} that the hypergraph lacks, such as {label!r:.60}. "
        f"Its {name} are like {labels[:3].tolist()!r:.120}: {remedy}"
    )


def check_mask(mask: Any, name: str, labels: Labels) -> Array:
    values = by_position(mask, name, labels)
    if values.dtype != bool and not _BOOLEANS.issuperset(map(type, values)):
        raise TypeError(f"{name} must be a mask of only True and False, such as a comparison, not of {values.dtype}")
    return np.ascontiguousarray(values, bool)


def by_position(column: Any, name: str, labels: Labels) -> Array:
    """Take a value for each label. A pandas Series must show that it has not been put in another order."""
    if np.ma.is_masked(column):
        raise ValueError(f"{name} has masked entries: give them a value, with its filled()")
    values = np.asarray(column)
    if values.shape != (len(labels),):
        given = f"has the shape {values.shape}" if values.ndim else f"is a {type(column).__name__}"
        raise ValueError(f"{name} must be an array or a list of {len(labels):,} values, by position, but {given}")
    if is_instance(column, "pandas", "Series"):
        index = column.index
        is_plain = index.names == [None] and index.dtype.kind == "i" and np.array_equal(index, np.arange(len(index)))
        if len(index) and not is_plain and labels != index.tolist():
            raise ValueError(
                f"{name} is a Series whose index is neither the positions nor the labels in their order: put it in "
                "order with sort_index() or reindex(labels), or give its to_numpy() if it is in order already"
            )
    return values
