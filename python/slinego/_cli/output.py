"""Writes a table as CSV, TSV or Parquet. A file appears whole or not at all."""

from __future__ import annotations

import contextlib
import os
import shutil
import sys
import uuid
import warnings
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

import numpy as np
import pyarrow as pa

from .._incidence.labels import Labels
from .._native.arrays import to_arrow

_FORMATS = {".csv": "csv", ".tsv": "tsv", ".tab": "tsv", ".parquet": "parquet", ".pq": "parquet"}
_MISLEADING = (".xlsx", ".xls", ".json", ".arrow", ".feather", ".gz", ".bz2", ".xz", ".zst", ".zip")
_GRAPH_FORMATS = (".graphml", ".gexf", ".gml", ".dot", ".net", ".mtx", ".npz")
_TEXT = pa.large_string()
# What a spreadsheet would run. Leading apostrophes count, so that taking one away always undoes the guard.
_FORMULA = r"^'*(\s*[=+\-@\x{FF1D}\x{FF0B}\x{FF0D}\x{FF20}]|[\t\r\n])"
_NEEDS_QUOTES = {"csv": r'[",;\t\r\n]|^[ #%]| $|^$', "tsv": r'[\t\r\n]|^"'}


class Column(NamedTuple):
    """``kind`` is the type of the values, or the labels of which they are positions."""

    name: str
    kind: pa.DataType | Labels


def write_table(columns: list[Column], batches: Iterable[Sequence[Any]], path: str | None, format: str | None) -> None:
    suffix = Path(path or "").suffix.lower()
    if format is None and suffix in _MISLEADING:
        raise ValueError(f"{path}: the output can be .csv, .tsv or .parquet, not {suffix}")
    if format is None and suffix in _GRAPH_FORMATS:
        warnings.warn(f"{path} is written as CSV: for {suffix}, use L.to_networkx() or L.to_scipy()", stacklevel=1)
    format = format or _FORMATS.get(suffix, "csv")
    distinct = {id(column.kind): column.kind for column in columns if isinstance(column.kind, Labels)}
    spelled = {key: _spell(labels, format) for key, labels in distinct.items()}
    lookups = [spelled.get(id(column.kind)) for column in columns]

    def resolve(batch: Sequence[Any]) -> list[pa.Array]:
        arrays = (values if isinstance(values, pa.Array) else to_arrow(values) for values in batch)
        return [array if labels is None else labels.take(array) for array, labels in zip(arrays, lookups, strict=True)]

    with opened(path) as file:
        if format == "parquet":
            kinds = (
                column.kind if labels is None else labels.type for column, labels in zip(columns, lookups, strict=True)
            )
            _write_parquet(
                file, pa.schema(zip([column.name for column in columns], kinds, strict=True)), map(resolve, batches)
            )
        else:
            _write_text(
                file, [column.name for column in columns], map(resolve, batches), "," if format == "csv" else "\t"
            )


def _spell(labels: Labels, format: str) -> pa.Array:
    """Prepare each label once, however many rows it is in."""
    import pyarrow.compute as pc

    values = labels._to_arrow()
    if values is not None and format == "parquet":
        return values
    if values is not None and (pa.types.is_integer(values.type) or pa.types.is_floating(values.type)):
        return values.cast(_TEXT)
    if values is None or values.type not in (pa.string(), _TEXT):
        texts = [str(label).encode(errors="backslashreplace").decode() for label in labels]
        if len(set(texts)) < len(texts):
            warnings.warn('some labels differ only in type, as 2 and "2" do, and are written alike', stacklevel=1)
        values = pa.array(texts, _TEXT)
    values = values.cast(_TEXT)
    if format == "parquet":
        return values
    if format == "csv":
        values = pc.if_else(pc.match_substring_regex(values, _FORMULA), _join("", "'", values), values)
    quoted = _join("", '"', pc.replace_substring(values, '"', '""'), '"')
    return pc.if_else(pc.match_substring_regex(values, _NEEDS_QUOTES[format]), quoted, values)


def _join(separator: str, *parts: Any) -> pa.Array:
    import pyarrow.compute as pc

    return pc.binary_join_element_wise(*(pa.scalar(x, _TEXT) if isinstance(x, str) else x for x in (*parts, separator)))


def _write_text(file: BinaryIO, names: list[str], batches: Iterable[list[pa.Array]], delimiter: str) -> None:
    file.write((delimiter.join(names) + "\n").encode())
    for batch in batches:
        *first, last = (values.cast(_TEXT).fill_null("") for values in batch)
        if len(last):
            _, offsets, letters = _join(delimiter, *first, _join("", last, "\n")).buffers()
            file.write(letters[: np.frombuffer(offsets, np.int64)[len(last)]])


def _write_parquet(file: BinaryIO, schema: pa.Schema, batches: Iterable[list[pa.Array]]) -> None:
    import pyarrow.parquet as pq

    with pq.ParquetWriter(file, schema, compression="zstd") as writer:
        for batch in batches:
            writer.write_batch(pa.RecordBatch.from_arrays(batch, schema=schema))


@contextlib.contextmanager
def opened(path: str | None) -> Iterator[BinaryIO]:
    if path is None or path == "-":
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
    elif os.path.exists(path) and not os.path.isfile(path):  # a device or a pipe, which must not be replaced
        with open(path, "wb") as file:
            yield file
    else:
        target = Path(path).resolve()
        temporary = target.with_name(f".slinego-{uuid.uuid4().hex}.tmp")
        try:
            with open(temporary, "xb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, temporary)
            temporary.replace(target)
        except OSError as error:
            raise OSError(error.errno, error.strerror or str(error), path) from error
        finally:
            with contextlib.suppress(OSError):
                temporary.unlink()
