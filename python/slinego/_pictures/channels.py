"""Reads what a user gives for the size, colour, label or position of each vertex."""

from __future__ import annotations

import numbers
from collections import Counter
from collections.abc import Mapping, Set
from decimal import Decimal
from typing import Any

import numpy as np

from .._display import counted, warn
from .._incidence.labels import Labels
from .._native.arrays import Array
from .._native.options import is_instance
from .scene import Categories, Numbers


def read_size(given: Any, labels: Labels, title: str, is_required: Array) -> Numbers:
    """A dict may lack the vertices that are not required. They get the smallest dot, with a warning."""
    values, _ = _by_vertex(given, "size", labels, is_required, ". Give None where one is missing")
    if count := sum(map(_is_missing, values)):
        warn(f"size is missing for {counted(count, 'vertex', 'vertices')}, drawn with the smallest dot")
    try:
        return Numbers(title, _floats(values))
    except (TypeError, ValueError) as error:
        raise ValueError(f"size must hold numbers: give categories as color= ({error})") from None


def read_color(given: Any, labels: Labels, title: str, is_graded: bool | None) -> Numbers | Categories:
    """``is_graded`` says whether integers are quantities or name groups. If it is None, their values decide.

    Categories are ordered by all that was given, so that one dict gives the same colours in every panel.
    """
    values, everything = _by_vertex(given, "color", labels, np.zeros(len(labels), bool))
    present = [value for value in everything if not _is_missing(value)]
    kinds = {type(value) for value in values if not _is_missing(value)}
    if is_instance(getattr(given, "dtype", None), "pandas", "CategoricalDtype"):
        names = given.dtype.categories.tolist()
    elif not kinds or bool in kinds or not all(issubclass(kind, (numbers.Real, Decimal)) for kind in kinds):
        try:
            names = [name for name, _ in Counter(present).most_common()]
        except TypeError as error:
            raise TypeError(f"color must hold one number or category for each vertex ({error})") from None
    elif kinds == {int} and _are_groups(integers := [x for x in present if type(x) is int], is_graded):
        names = sorted(set(integers))
    else:
        return Numbers(title, _floats(values))
    codes = {name: code for code, name in enumerate(names)}
    return Categories(title, np.array([-1 if _is_missing(value) else codes[value] for value in values], int), names)


def _are_groups(integers: list[int], is_graded: bool | None) -> bool:
    """Communities and components are numbered from 0 with no gap, and some number comes twice."""
    if is_graded is not None:
        return not is_graded
    distinct = set(integers)
    return len(distinct) < len(integers) and distinct == set(range(len(distinct)))


def read_names(given: Any, labels: Labels) -> tuple[list[str], Array]:
    """Return the text for each vertex, and whether the user gave it."""
    if given is None or isinstance(given, (int, np.integer, np.bool_)):
        return [as_text(label) for label in labels], np.zeros(len(labels), bool)
    is_choice = isinstance(given, Set)
    table = {label: label for label in given} if is_choice else _as_mapping(given, "labels", labels)
    if table is None:
        is_given = np.ones(len(labels), bool)
        names = _by_vertex(given, "labels", labels, is_given, ". To show only some labels, give them as a set")[0]
    else:
        names = [table.get(label, "" if is_choice else label) for label in labels]
        is_given = np.array([label in table for label in labels], bool)
        if len(labels) and len(table) and not is_given.any():
            warn(f"labels names no vertex: give keys like {labels[0]!r:.40}, not like {next(iter(table))!r:.40}")
    return ["" if _is_missing(name) else as_text(name) for name in names], is_given


def as_text(label: Any, letters: int = 200) -> str:
    """Return one line that any font, page or SVG file can hold."""
    text = " ".join(str(label).split())
    text = text if len(text) <= letters else text[: letters - 1] + "…"
    return text if text.isprintable() else "".join(map(_printable, text))


def _printable(letter: str) -> str:
    is_joiner = letter in "\u200c\u200d"  # Persian, Indic scripts and emoji need them
    return letter if letter.isprintable() or is_joiner else "\ufffd"


def read_points(given: Any, labels: Labels) -> tuple[Array, Array]:
    """Return the point of each vertex, and all the points that were given."""
    remedy = ". Lay out the graph that has them all, and give pos=dict(zip(whole.labels, whole.layout()))"
    if is_instance(given, "pandas", "DataFrame"):
        given = given.iloc[:, :0].assign(point=given.to_numpy().tolist())["point"]
    values, everything = _by_vertex(given, "pos", labels, np.ones(len(labels), bool), remedy)
    try:
        points, frame = (np.array(some, float).reshape(len(some), 2) for some in (values, everything))
    except (TypeError, ValueError):
        raise ValueError("pos must have two numbers for each vertex, as layout() gives") from None
    if not np.isfinite(frame).all():
        raise ValueError("pos holds a NaN or an infinity: give each vertex a finite point")
    return points, frame


def _by_vertex(
    given: Any, name: str, labels: Labels, is_required: Array, remedy: str = ""
) -> tuple[list[Any], list[Any]]:
    """Return the value of each vertex, or None, and all the values that were given."""
    table = _as_mapping(given, name, labels)
    if table is not None:
        is_lacking = np.array([label not in table for label in labels], bool)
        if (is_fault := is_lacking & (is_required | is_lacking.all())).any():
            hint = remedy or ", or for any other vertex: give a dict by label"
            raise KeyError(f"{name} has no value for {labels[int(is_fault.argmax())]!r:.60}{hint}")
        return _plain([table.get(label) for label in labels]), _plain(table.values())
    if isinstance(given, (str, bytes, Set)) or not hasattr(given, "__len__") or len(given) != len(labels):
        raise ValueError(
            f"{name} must be a dict by label, or have a value for each of the {len(labels):,} vertices{remedy}"
        )
    # By way of NumPy, a column of integers with a gap would turn to floats, and one of dates to integers.
    listers = (getattr(given, method) for method in ("to_pylist", "to_list", "tolist") if hasattr(given, method))
    values = _plain(next(listers, lambda: given)())
    return values, values


def _as_mapping(given: Any, name: str, labels: Labels) -> Mapping[Any, Any] | None:
    """A pandas Series is read by label. It is read by id if its index is 0 to n - 1, unnamed, and not the labels."""
    if not is_instance(given, "pandas", "Series"):
        return given if isinstance(given, Mapping) else None
    for label in given.index[given.index.duplicated()]:
        if label in labels:
            raise ValueError(f"{name} has several values for {label!r:.60}: keep one")
    table, ids = dict(zip(given.index.tolist(), given.tolist(), strict=True)), range(len(labels))
    if given.index.names == [None] and table.keys() == set(ids) and labels.tolist() != list(ids):
        if table.keys() != set(labels):
            return {label: table[v] for v, label in enumerate(labels)}
        warn(
            f"{name} is a Series whose index could be labels or ids, and is read as labels: "
            "for labels give its rename_axis('label'), and for ids its sort_index().to_numpy()"
        )
    return table


def _plain(values: Any) -> list[Any]:
    return [value.tolist() if isinstance(value, (np.generic, np.ndarray)) else value for value in values]


def _is_missing(value: Any) -> bool:
    return (
        value is None or (isinstance(value, float) and value != value) or type(value).__name__ in ("NAType", "NaTType")
    )


def _floats(values: list[Any]) -> Array:
    return np.array([np.nan if _is_missing(value) else float(value) for value in values], float)
