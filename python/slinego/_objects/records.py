"""Tables in plain Python, or from JSON: dicts of columns, lists of records or of rows, and dicts of records."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Mapping, Set
from typing import Any

import numpy as np

from .._incidence.encode import as_chunked, from_polars
from .._native.options import is_instance
from .._reading.cells import PREVIEW_ROWS
from .frames import Frame, is_arrow


def plain_frame(data: Any) -> Frame | None:
    if isinstance(data, np.ndarray) and (data.dtype.names or data.ndim == 2):
        data = {name: data[name] for name in data.dtype.names} if data.dtype.names else dict(enumerate(data.T))
    if isinstance(data, Mapping) and data and all(isinstance(record, Mapping) for record in data.values()):
        keys, records = _objects(data), _from_records(list(data.values()))
        return Frame(["(key)", *records.names], lambda k: records.column(k - 1) if k else keys, has_row_names=True)
    if isinstance(data, Mapping):
        columns = [_column(name, values) for name, values in data.items()]
        if len(lengths := set(map(len, columns))) > 1:
            remedy = "give them one length, or if each is a hyperedge, choose no columns"
            raise ValueError(f"its columns have from {min(lengths)} to {max(lengths)} cells: {remedy}")
        return Frame(list(data), columns.__getitem__)
    if isinstance(data, (str, bytes)) or not isinstance(data, Iterable):
        return None
    rows = list(data)
    kinds = set(map(type, rows))
    if kinds and all(issubclass(kind, Mapping) for kind in kinds):
        return _from_records(rows)
    if not all(issubclass(kind, (list, tuple)) for kind in kinds):
        return None
    names = list(getattr(rows[0], "_fields", ())) if rows else []  # of a named tuple
    names = names or [" "] * max(map(len, rows), default=2)
    return Frame(names, lambda k: _objects([row[k] if k < len(row) else None for row in rows]))


def _from_records(records: list[Any]) -> Frame:
    """A record that lacks a key has a missing cell there."""
    names = list(dict.fromkeys(itertools.chain.from_iterable(records)))

    def column(k: int, some: list[Any]) -> Any:
        return _objects([record.get(names[k]) for record in some])

    return Frame(names, lambda k: column(k, records), head=lambda k: column(k, records[:PREVIEW_ROWS]))


def _column(name: Any, values: Any) -> Any:
    if is_instance(values, "polars", "Series"):
        return from_polars(values)
    if is_instance(values, "pandas", "Series") or (type(values) is np.ndarray and values.ndim == 1):
        return values
    if isinstance(values, (str, bytes, Set)) or not isinstance(values, Iterable):
        raise TypeError(f"column {name!r:.40} must be a list of cells, not {type(values).__name__} {values!r:.40}")
    return as_chunked(values) if is_arrow(values) else _objects(list(values))


def _objects(values: Any) -> Any:
    return np.fromiter(values, object, len(values))
