"""Arrays and columns that hold a list of nodes in each cell."""

from __future__ import annotations

import itertools
from typing import Any

import numpy as np
import pyarrow as pa

from .._incidence.encode import encode_arrow, is_list_type, missing_error
from .._incidence.incidence import Incidence, from_sizes
from .._incidence.labels import Labels
from .._native.arrays import Array
from .collections import place_in_rows
from .frames import arrow_column, arrow_type, is_missing, taken

# A tuple or a frozenset is a label.
_COLLECTIONS = (list, set, np.ndarray)
_LOOKED_AT = 32


def from_arrow_lists(lists: pa.ChunkedArray) -> Incidence:
    if not is_list_type(lists.type):
        raise TypeError(
            f"data is an Arrow array of {lists.type}: give a list array, with one list for each hyperedge, or a table"
        )
    if lists.null_count:
        raise ValueError(f"data[{lists.is_null().index(True)}] is null: an empty hyperedge is an empty list")
    edge_labels, (sizes, members) = Labels(range(len(lists))), _flatten_arrow(lists)
    codes, node_labels = encode_arrow(members, place_in_rows(sizes, edge_labels))
    return from_sizes(sizes, codes, edge_labels, node_labels)


def holds_lists(column: Any) -> bool:
    kind = arrow_type(column)
    if kind is not None:
        return is_list_type(kind)
    if column.dtype != object:
        return False
    values = np.asarray(column)
    return any(isinstance(cell, _COLLECTIONS) for cell in values[:: len(values) // _LOOKED_AT + 1].tolist())


def flattened(column: Any, name: str, skip_missing: bool) -> tuple[Array | None, Any]:
    """Return the size of each list and their members, or None and the column itself if it has no lists."""
    if not holds_lists(column):
        return None, column
    missing = is_missing(column)
    if missing.any():
        raise missing_error(lambda position: f"{name}, at position {position},", int(missing.argmax()))
    if isinstance(column, pa.ChunkedArray) or column.dtype != object:
        sizes, members = _flatten_arrow(arrow_column(column))
    else:
        rows = [cell.tolist() if isinstance(cell, np.ndarray) else cell for cell in np.asarray(column).tolist()]
        rows = [cell if isinstance(cell, (list, set, tuple, frozenset)) else [cell] for cell in rows]
        sizes = np.fromiter(map(len, rows), np.int64, len(rows))
        members = np.fromiter(itertools.chain.from_iterable(rows), object, sizes.sum())
    if not skip_missing:
        return sizes, members
    kept = np.flatnonzero(~is_missing(members))
    return np.diff(np.searchsorted(kept, np.cumsum(np.r_[0, sizes]))), taken(members, kept)


def _flatten_arrow(lists: pa.ChunkedArray) -> tuple[Array, pa.ChunkedArray]:
    import pyarrow.compute as pc

    members = pa.chunked_array([chunk.flatten() for chunk in lists.chunks if len(chunk)], lists.type.value_type)
    return np.asarray(pc.list_value_length(lists), np.int64), members
