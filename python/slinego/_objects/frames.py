"""One view of the tables of pandas, Polars and Arrow."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from .._incidence.encode import as_chunked, from_polars, without_views
from .._native.arrays import to_objects
from .._native.options import is_instance
from .._reading.cells import PREVIEW_ROWS

_FEW_COLUMNS = 8


class Frame(NamedTuple):
    names: list[Any]
    # Gives a pandas Series or Index, an Arrow ChunkedArray, or a NumPy array.
    column: Callable[[int], Any]
    index: Any = None  # of pandas, unless it only counts the rows
    head: Callable[[int], Any] | None = None  # a cheaper way to the start of a column
    has_row_names: bool = False  # in its first column

    def texts(self, k: int, count: int) -> list[str]:
        """Return the first cells of a column as a file would spell them."""
        return as_texts((self.head or self.column)(k), count)


def as_frame(data: Any, wanted: Sequence[Any] = ()) -> Frame | None:
    """``wanted`` lists the columns that will be read, if they are known."""
    if is_instance(data, "pandas", "DataFrame"):
        counts = is_instance(data.index, "pandas", "RangeIndex") and data.index.name is None
        columns = [column for _, column in data.items()] if data.shape[1] <= _FEW_COLUMNS else None
        column = columns.__getitem__ if columns else lambda k: data.iloc[:, k]
        return Frame(data.columns.tolist(), column, None if counts else data.index)
    if is_instance(data, "polars", "LazyFrame"):
        # The query runs once, since a second run may give its rows in another order.
        is_named = wanted and set(wanted) <= set(data.collect_schema().names())
        data = (data.select(list(dict.fromkeys(wanted))) if is_named else data).collect()
    if is_instance(data, "polars", "DataFrame"):
        return Frame(
            data.columns,
            lambda k: from_polars(data.to_series(k)),
            head=lambda k: from_polars(data.to_series(k).head(PREVIEW_ROWS)),
        )
    if isinstance(data, pa.ChunkedArray) and pa.types.is_struct(data.type):
        return Frame([field.name for field in data.type], data.flatten().__getitem__)
    return None


def is_arrow(data: Any) -> bool:
    if is_instance(data, "slinego", "LineGraph"):  # it is an Arrow table too, and would pass for pairs
        raise TypeError(
            "data is a LineGraph: call its own methods, such as L.betweenness(), "
            "or give the hypergraph that it was made from, and its s"
        )
    return hasattr(data, "__arrow_c_stream__") or hasattr(data, "__arrow_c_array__")


def to_frame(data: Any, wanted: Sequence[Any] = ()) -> Frame | None:
    return as_frame(data, wanted) or (as_frame(as_chunked(data)) if is_arrow(data) else None)


def as_texts(column: Any, count: int) -> list[str]:
    head = getattr(column, "array", column)[:count]
    values = to_objects(head) if isinstance(head, pa.ChunkedArray) else head.tolist()
    return ["" if gone else str(value) for value, gone in zip(values, is_missing(head), strict=True)]


def is_missing(column: Any) -> np.ndarray[Any, Any]:
    if isinstance(column, pa.ChunkedArray):
        if not column.null_count and not pa.types.is_floating(column.type):
            return np.zeros(len(column), bool)
        return column.is_null(nan_is_null=True).to_numpy()
    if isinstance(column, np.ndarray) and column.dtype != object:
        return column != column
    if isinstance(column, np.ndarray):
        return np.array([x is None or (isinstance(x, float) and x != x) for x in column], bool)
    return np.asarray(column.isna())


def taken(column: Any, positions: np.ndarray[Any, Any]) -> Any:
    kind = arrow_type(column)
    if kind is not None and without_views(kind) != kind:
        column = arrow_column(column).cast(without_views(kind))
    return column.take(positions)


def arrow_type(column: Any) -> pa.DataType | None:
    """Return None unless Arrow holds the column, by itself or inside pandas."""
    return column.type if isinstance(column, pa.ChunkedArray) else getattr(column.dtype, "pyarrow_dtype", None)


def arrow_column(column: Any) -> pa.ChunkedArray:
    return column if isinstance(column, pa.ChunkedArray) else as_chunked(pa.array(column))
