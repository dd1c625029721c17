"""Numbers a column of labels in order of first appearance.

Strings and integers are made flat, and go to Go. Anything else goes through a dict, which is the rule that Go follows.
"""

from __future__ import annotations

import contextlib
import itertools
import sys
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from typing import Any, NamedTuple, TypeVar

import numpy as np
import pyarrow as pa

from .._native import objects
from .._native.arrays import Array, from_strings, from_views, to_arrow, to_numpy, to_strings
from .._native.call import Reply, call, started
from .._native.objects import Flat
from .labels import Labels

# Words a position in the column for an error message.
Place = Callable[[int], str]
T = TypeVar("T")

_INT32 = np.dtype(np.int32)
# From this many objects on, the call into the library costs less than a dict.
NATIVE_FROM = 600
# From this many rows on, two columns are encoded at once. Up to that many bytes, one is over before Ctrl-C is missed.
_BOTH_AT_ONCE_FROM, _BRIEF_BYTES = 1 << 16, 32 << 20
_LONG_TEXT, _SAMPLED = 64, 32
_NEVER_MISSING = {int, str, bytes, tuple, frozenset, bool}


class MissingLabel(ValueError):
    def with_remedy(self, remedy: str) -> ValueError:
        """For a way in that has an option to drop it."""
        return ValueError(f"{str(self).rpartition(': ')[0]}: {remedy}")


class Encoded(NamedTuple):
    codes: Array
    labels: Labels


def encode(column: Any, name: str) -> Encoded:
    """Encode any kind of column."""
    return finished(_prepare(column, name))


def encode_both(edges: Any, nodes: Any, names: tuple[str, str]) -> tuple[Encoded, Encoded]:
    """Go encodes the first while Python gathers the second. It also looks for doubtful labels."""
    return beside(_prepare(edges, names[0]), lambda: finished(_prepare(nodes, names[1]), True), True)


def beside(column: Flat | Encoded, other: Callable[[], T], survey: bool = False) -> tuple[Encoded, T]:
    """Finish a column while Python does other work."""
    if not isinstance(column, Flat) or len(column.arrays[0]) < _BOTH_AT_ONCE_FROM:
        return finished(column, survey), other()
    with started("encode", column.arrays, layout=column.layout, survey=survey) as result:
        second = other()
        return _from_reply(result()), second


def encode_objects(values: list[Any] | Array, place: Place, known: list[Any] | None = None) -> Encoded:
    """Encode by Python's equality. The ``known`` labels come first, whether they appear or not."""
    return by_dict(values, place, known) if known else finished(_prepare_objects(values, place))


def encode_arrow(column: pa.ChunkedArray, place: Place) -> Encoded:
    return finished(_prepare_arrow(column, place))


def finished(column: Flat | Encoded, survey: bool = False) -> Encoded:
    if isinstance(column, Encoded):
        return column
    brief = sum(array.nbytes for array in column.arrays) <= _BRIEF_BYTES
    return _from_reply(call("encode", column.arrays, brief=brief, layout=column.layout, survey=survey))


def by_dict(values: list[Any] | Array, place: Place, known: list[Any] | None = None) -> Encoded:
    positions: dict[Any, int] = defaultdict(itertools.count().__next__)
    for label in known or ():
        positions[label]
    try:
        codes = np.fromiter(map(positions.__getitem__, values), np.int32, len(values))
    except TypeError:
        reject_unhashable(values, place)
        raise
    labels = list(positions)
    missing = first_missing(labels)
    if missing is not None:
        raise missing_error(place, int(np.argmax(codes == missing)))
    return Encoded(codes, Labels(labels))


def as_chunked(data: Any) -> pa.ChunkedArray:
    if isinstance(data, pa.ChunkedArray):
        return data
    if isinstance(data, pa.Array):
        return pa.chunked_array([data])
    return pa.chunked_array(data) if hasattr(data, "__arrow_c_stream__") else pa.chunked_array([pa.array(data)])


def from_polars(series: Any) -> pa.ChunkedArray | Array:
    """What Arrow has no type for, such as 128-bit integers, comes as an array of objects."""
    if series.dtype != sys.modules["polars"].Object:
        with contextlib.suppress(pa.ArrowInvalid):
            return as_chunked(series)
    return np.fromiter(series.to_list(), object, len(series))


def without_views(kind: pa.DataType) -> pa.DataType:
    """Arrow cannot select from string views or binary views."""
    if is_list_type(kind) and (inner := without_views(kind.value_type)) != kind.value_type:
        return pa.large_list(inner)
    return pa.large_string() if kind == pa.string_view() else pa.large_binary() if kind == pa.binary_view() else kind


def is_list_type(kind: pa.DataType) -> bool:
    return pa.types.is_list(kind) or pa.types.is_large_list(kind) or pa.types.is_fixed_size_list(kind)


def renumbered(codes: Array, labels: Labels) -> Encoded:
    """Keep only the labels that the codes use, in their order there."""
    found = encode(codes, "codes")
    return Encoded(found.codes, labels._take(np.asarray(found.labels, np.int64)))


def zipped(columns: list[Encoded]) -> Encoded:
    """Encode the tuples that the rows of some columns make."""
    codes = columns[0].codes
    for column in columns[1:]:
        codes = encode(codes.astype(np.int64) * len(column.labels) + column.codes, "codes").codes
    firsts = np.unique(codes, return_index=True)[1]
    return Encoded(
        codes, Labels(list(zip(*(column.labels._take(column.codes[firsts]) for column in columns), strict=True)))
    )


def first_missing(labels: Collection[Any]) -> int | None:
    """Find None, NaN, or one of pandas' missing values."""
    if set(map(type, labels)) <= _NEVER_MISSING:
        return None
    not_available = getattr(sys.modules.get("pandas"), "NA", None)
    return next(
        (k for k, label in enumerate(labels) if label is None or label is not_available or label != label), None
    )


def reject_unhashable(values: Iterable[Any], place: Place) -> None:
    for position, label in enumerate(values):
        try:
            hash(label)
        except TypeError:
            remedy = "keep one field of each" if isinstance(label, dict) else "a dict of columns goes to from_table"
            raise TypeError(
                f"{place(position)} has the {type(label).__name__} {label!r:.40} for a label: "
                f"labels must be hashable, such as numbers, strings or tuples; {remedy}"
            ) from None


def missing_error(place: Place, position: int) -> ValueError:
    return MissingLabel(f"{place(position)} has a missing label (null, None or NaN): drop it or give it a name")


def _from_reply(reply: Reply) -> Encoded:
    codes, *arrays = reply.arrays
    labels = Labels(to_strings(*arrays) if len(arrays) == 2 else arrays[0])
    labels._is_plain = reply.info.get("plain", False)
    return Encoded(codes, labels)


def _prepare(column: Any, name: str) -> Flat | Encoded:
    def place(position: int) -> str:
        return f"{name}, at position {position},"

    pandas, polars = sys.modules.get("pandas"), sys.modules.get("polars")
    if pandas is not None and isinstance(column, (pandas.Series, pandas.Index, pandas.api.extensions.ExtensionArray)):
        return _prepare_pandas(pandas, column, name, place)
    if polars is not None and isinstance(column, polars.Series):
        column = from_polars(column)
    if hasattr(column, "__arrow_c_stream__") or hasattr(column, "__arrow_c_array__"):
        return _prepare_arrow(as_chunked(column), place)
    if isinstance(column, np.ndarray):
        return _prepare_numpy(column, name, place)
    if isinstance(column, (str, bytes, set, frozenset)) or not isinstance(column, Iterable):
        raise TypeError(f"{name} must be a column of labels, not {type(column).__name__} {column!r:.40}")
    return _prepare_objects(list(column), place)


def _prepare_objects(values: list[Any] | Array, place: Place) -> Flat | Encoded:
    if len(values) < NATIVE_FROM:
        return by_dict(values, place)
    if has_long_texts(values[:: len(values) // _SAMPLED + 1]):
        return _by_address(np.fromiter(values, object, len(values)), place)
    return _gathered(values) or by_dict(values, place)


def has_long_texts(sample: Any) -> bool:
    return sum(len(text) for text in sample if type(text) is str) > _LONG_TEXT * len(sample)


def _gathered(values: list[Any] | Array) -> Flat | None:
    if isinstance(values, list):
        return objects.from_rows([values], np.array([0, len(values)], np.int64))
    return objects.from_array(values)


def _by_address(values: Array, place: Place) -> Encoded:
    """A long text that the column repeats is copied once."""
    same = finished(Flat("integers", (np.frombuffer(values.tobytes(), np.int64),))).codes
    firsts = np.flatnonzero(np.diff(np.maximum.accumulate(same), prepend=np.int32(-1)))
    codes, labels = finished(_gathered(values[firsts]) or by_dict(values[firsts], lambda k: place(int(firsts[k]))))
    return Encoded(codes[same], labels)


def _prepare_arrow(column: pa.ChunkedArray, place: Place) -> Flat | Encoded:
    kind = column.type
    if len(column) == 0:
        return Encoded(np.empty(0, np.int32), Labels([]))
    if pa.types.is_dictionary(kind):
        return _prepare_categories(column, place)
    floating = pa.types.is_floating(kind)
    if column.null_count or floating:
        missing = column.is_null(nan_is_null=True).index(True).as_py()
        if missing >= 0:
            raise missing_error(place, missing)
    if kind in (pa.string(), pa.large_string(), pa.string_view(), pa.int64()):
        whole = column.chunk(0) if column.num_chunks == 1 else _joined(column)
        if kind == pa.int64():
            return Flat("integers", (np.require(to_numpy(whole, np.dtype(np.int64)), requirements="A"),))
        return (
            Flat("views", from_views(whole))
            if whole.type == pa.string_view()
            else Flat("strings", from_strings(whole, False))
        )
    if floating:  # Arrow would keep -0.0 apart from 0.0
        column = pa.chunked_array([to_arrow(column.to_numpy().astype(np.float64) + 0.0)])
    elif kind == pa.binary_view():
        column = column.cast(pa.large_binary())
    try:
        chunks = column.dictionary_encode().chunks
    except pa.ArrowNotImplementedError:
        return by_dict(column.to_pylist(), place)
    codes = [to_numpy(chunk.indices, _INT32) for chunk in chunks]
    return Encoded(codes[0] if len(codes) == 1 else np.concatenate(codes), Labels(chunks[-1].dictionary))


def _joined(column: pa.ChunkedArray) -> pa.Array:
    outgrows_offsets = column.type == pa.string() and column.nbytes >= 2**31
    return pa.concat_arrays((column.cast(pa.large_string()) if outgrows_offsets else column).chunks)


def _prepare_categories(column: pa.ChunkedArray, place: Place) -> Flat | Encoded:
    """Decode first: categories may be unused, repeated, or in another order than they appear."""
    kind = without_views(column.type.value_type)
    chunks = [chunk.dictionary.cast(kind).take(chunk.indices) for chunk in column.chunks]
    return _prepare_arrow(pa.chunked_array(chunks, kind), place)


def _prepare_numpy(column: Array, name: str, place: Place) -> Flat | Encoded:
    if column.ndim != 1:
        raise ValueError(f"{name} must be one-dimensional, not of shape {column.shape}")
    if type(column) is not np.ndarray and np.ma.is_masked(column):
        raise missing_error(place, int(np.ma.getmaskarray(column).argmax()))
    if column.dtype.kind in "iu" and np.can_cast(column.dtype, np.int64):
        width = np.int32 if np.can_cast(column.dtype, np.int32) else np.int64
        return Flat("integers", (np.require(column, width, ["C", "A", "E"]),))
    if column.dtype.kind in "uf" and column.dtype.itemsize <= 8:
        native = np.require(column, column.dtype.newbyteorder("="), ["C", "A", "E"])
        return _prepare_arrow(pa.chunked_array([to_arrow(native)]), place)
    if column.dtype == object:
        return _prepare_objects(np.asarray(column), place)
    # tolist would turn some times into bare integers
    return _prepare_objects(list(column) if column.dtype.kind in "mM" else column.tolist(), place)


def _prepare_pandas(pandas: Any, column: Any, name: str, place: Place) -> Flat | Encoded:
    kind = column.dtype
    if isinstance(kind, np.dtype) and (kind.kind in "iO" or kind.char in "gG"):  # pandas would round long doubles
        return _prepare_numpy(np.asarray(column), name, place)
    # pandas' own table of strings stops reading at a NUL character, so it gets none.
    if getattr(kind, "storage", "").startswith("pyarrow") and pandas.api.types.is_string_dtype(kind):
        return _prepare_arrow(as_chunked(getattr(column, "array", column).__arrow_array__()), place)
    if isinstance(kind, pandas.StringDtype):
        return _prepare_objects(np.asarray(column, object), place)
    try:
        codes, labels = pandas.factorize(column)
    except TypeError:
        reject_unhashable(column, place)
        raise
    if len(codes) and codes.min() < 0:
        raise missing_error(place, int(codes.argmin()))
    plain = isinstance(labels.dtype, np.dtype) and labels.dtype.kind in "iuf"
    return Encoded(codes, Labels(np.asarray(labels) if plain else labels.tolist()))


def joined(parts: list[Labels], is_text: bool) -> tuple[list[Array], Labels]:
    """Number the labels of several columns together. In text, those of just some columns may have become integers."""
    values = [np.asarray(labels) for labels in parts]
    if is_text and any(isinstance(label, tuple) for labels in parts for label in labels[:1]):
        fields = zip(*np.concatenate(values).tolist(), strict=True)
        alike = (field if len(set(map(type, field))) == 1 else map(str, field) for field in fields)
        values = [np.fromiter(zip(*alike, strict=True), object)]
    elif len({column.dtype for column in values if len(column)}) > 1:
        values = [(x.astype(str) if is_text and x.dtype != object else x).astype(object) for x in values]
    codes, labels = encode(np.concatenate([column for column in values if len(column)] or values), "the labels")
    return np.split(codes, np.cumsum(list(map(len, parts)))[:-1]), labels
