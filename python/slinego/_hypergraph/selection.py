"""Checks the labels, masks and columns with which a user picks or weighs things, and puts them by position."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Mapping, Set
from typing import Any

import numpy as np

from .._display import counted, warn
from .._incidence.labels import Labels
from .._native.arrays import Array
from .._native.options import is_instance

_BOOLEANS = {bool, np.bool_}


def chosen_positions(choice: Any, name: str, labels: Labels, other_side: Labels) -> Array | None:
    """Take a collection of labels, a mask, or None for all. Return ascending positions, or None."""
    if choice is None:
        return None
    if isinstance(choice, (str, bytes)) or not isinstance(choice, Iterable):
        raise TypeError(f"{name} must be a collection of labels, or a mask: for one label, give [{choice!r:.40}]")
    if len(getattr(choice, "shape", ())) > 1:
        raise TypeError(f"{name} must be a flat collection of labels, or a mask: give one column of this table")
    if isinstance(choice, Mapping) and not _BOOLEANS.isdisjoint(map(type, choice.values())):
        choice = list(itertools.compress(choice, check_mask(list(choice.values()), name, Labels(range(len(choice))))))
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
    if (positions < 0).all():
        remedy = f"give such labels, or a boolean mask. For positions, give H.{name[:-1]}_labels[positions]"
    if label in other_side:
        remedy = f"it is a label for {'nodes' if name == 'edges' else 'edges'}="
    raise KeyError(
        f"{name} has {counted(int((positions < 0).sum()), 'label')} that the hypergraph lacks, such as {label!r:.60}. "
        f"Its {name} are like {labels[:3].tolist()!r:.120}: {remedy}"
    )


def check_mask(mask: Any, name: str, labels: Labels) -> Array:
    values = by_position(mask, name, labels)
    if values.dtype == bool or _BOOLEANS.issuperset(map(type, values)):
        return np.ascontiguousarray(values, bool)
    problem = f"{name} must be a mask of only True and False"
    if values.dtype != object or _BOOLEANS.isdisjoint(map(type, values)):
        raise TypeError(f"{problem}, such as a comparison, not of {values.dtype}")
    other = next(value for value in values if type(value) not in _BOOLEANS)
    raise TypeError(f"{problem}, but holds {other!r:.40}: fill in missing values, as with fillna(False)")


def check_weights(weights: Any, num_edges: int) -> Array:
    """The library checks their values."""
    values = by_position(weights, "weight", Labels(range(num_edges)))
    if values.dtype.kind not in "biuf":
        raise TypeError(f"weight must hold real numbers, not {values.dtype}")
    return np.require(values, np.int32 if values.dtype == np.int32 else np.float64, ["C", "A"])


def by_position(column: Any, name: str, labels: Labels) -> Array:
    """Take a value for each label. A pandas Series is put in order by its index."""
    if np.ma.is_masked(column):
        raise ValueError(f"{name} has masked entries: give them a value, with its filled()")
    values = np.asarray(column)
    if values.shape != (len(labels),):
        given = f"has the shape {values.shape}" if values.ndim else f"is a {type(column).__name__}"
        hint = ". To choose by label, give [x in chosen for x in L.labels]" * (name == "vertices")
        raise ValueError(f"{name} must be an array or a list of {len(labels):,} values, by position, but {given}{hint}")
    if len(values) and is_instance(column, "pandas", "Series"):
        ordered = np.empty_like(values)
        ordered[_positions_in(column.index, name, labels)] = values
        return ordered
    return values


def _positions_in(index: Any, name: str, labels: Labels) -> Array:
    """Read a pandas index as labels or as positions, in any order. One that has a name is never read as positions."""
    keys = index.to_numpy()
    are_positions = index.names == [None] and keys.dtype.kind == "i" and _is_permutation(keys)
    found = labels._find_all(Labels(keys if keys.dtype.kind == "i" else index.tolist()))
    if not _is_permutation(found):
        if are_positions:
            return keys
        raise ValueError(
            f"{name} is a Series whose index is neither the labels, such as {labels[0]!r:.40}, nor the positions: "
            "index it by the labels, or give its to_numpy() if it is in their order"
        )
    if are_positions and not (np.array_equal(found, keys) or np.array_equal(found, np.arange(len(found)))):
        raise ValueError(
            f"{name} is a Series whose index could be labels or positions, which differ here: "
            "for labels give its rename_axis('label'), and for positions its sort_index().to_numpy()"
        )
    return found


def _is_permutation(numbers: Array) -> bool:
    if numbers.min() < 0 or numbers.max() >= len(numbers):
        return False
    is_met = np.zeros(len(numbers), bool)
    is_met[numbers] = True
    return bool(is_met.all())
