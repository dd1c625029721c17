"""Loads a complete folder, and squeezes it."""

from __future__ import annotations

import contextlib
import time
from collections.abc import Collection, Iterator
from fractions import Fraction
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from .._graphs.linegraph import LineGraph
from .._graphs.similarity import check_threshold
from .._graphs.stats import Stats
from .._graphs.stream import BATCH_SIZE, schema_for
from .._incidence.labels import Labels
from .._native.arrays import Array, read_only
from .._native.call import call
from .._native.errors import format_bytes
from .._native.options import Resources
from . import labels
from .folder import COUNTS, INCOMPLETE, LABELS, MANIFEST, Folder, part_name
from .parts import rows_in, stamps_of

_REMEDY = "make the same write_linegraph call again"


def read(folder: Folder, resources: Resources) -> LineGraph:
    start = time.perf_counter()
    manifest, names = _manifest(folder)
    with _blaming(folder, MANIFEST):
        total, count, s = sum(manifest["rows"]), int(manifest["num_positions"]), int(manifest["s"])
        parts = list(zip(stamps_of(manifest), manifest["rows"], strict=True))
        label_files = [LABELS[manifest["version"]]] * manifest["has_labels"]
        similar = check_threshold(manifest.get("similarity"), Fraction(manifest.get("at_least", 0)))
        counts = tuple(int(manifest[name]) for name in COUNTS if name in manifest)
    for name in [*map(part_name, range(len(parts))), *label_files]:
        if name not in names:
            raise FileNotFoundError(f"{folder.file(name)} is missing: restore it, or {_REMEDY}")
    src, dst, weight, *more = _load_columns(folder, parts, _make_columns(folder, schema_for(similar), total, resources))
    with _blaming(folder, MANIFEST):
        ids = _squeeze(src, dst, count)
    every_label = _load_labels(folder, label_files[0], manifest) if label_files else Labels(range(count))
    stats = Stats("read", None, 1, {"read": time.perf_counter() - start}, 0, [0])
    L = LineGraph(src, dst, weight, ids, every_label[ids], s, stats)
    L._is_dual, L._counts = manifest.get("edges") is False, counts if len(counts) == len(COUNTS) else None
    if similar is not None:
        L._threshold, L._similarity = similar, read_only(more[0])
    return L


def _manifest(folder: Folder) -> tuple[dict[str, Any], Collection[str]]:
    names = {} if folder.is_file() else folder.listing().sizes
    if not names and not folder.exists():
        raise FileNotFoundError(f"{folder} does not exist")
    if INCOMPLETE in names:
        raise ValueError(
            f"{folder} is incomplete, because its writer is running or was stopped: to finish it, {_REMEDY}"
        )
    manifest = folder.read_json(MANIFEST) if MANIFEST in names else None
    if manifest is None:
        raise ValueError(f"{folder} is not a complete folder from write_linegraph: it has no valid {MANIFEST}")
    return manifest, names


def _make_columns(folder: Folder, schema: pa.Schema, edges: int, resources: Resources) -> dict[str, Array]:
    size = edges * sum(field.type.byte_width for field in schema)
    try:
        call("require", (), resources, brief=True, bytes=size)
    except MemoryError:
        raise MemoryError(
            f"{folder} holds {edges:,} edges, which take {format_bytes(size)}, more than max_memory or "
            "the free memory allows: scan the folder with pyarrow.dataset, DuckDB or Polars instead"
        ) from None
    return {field.name: np.empty(edges, np.int32 if field.type == pa.int32() else np.float64) for field in schema}


def _parse(content: pa.Buffer) -> pq.ParquetFile:
    return pq.ParquetFile(pa.BufferReader(content), page_checksum_verification=True)


def _load_labels(folder: Folder, name: str, manifest: dict[str, Any]) -> Labels:
    content, fingerprint = folder.fetch(name), manifest["fingerprint"].encode()
    with _blaming(folder, name):
        table = _parse(content).read()
        if (table.schema.metadata or {}).get(b"slinego", fingerprint) != fingerprint:
            raise ValueError("it is from another line graph")
        if len(table) != manifest["num_positions"]:
            raise ValueError(f"it has {len(table)} labels for {manifest['num_positions']} positions")
        return labels.from_table(table)


def _load_columns(folder: Folder, parts: list[tuple[bytes, int]], columns: dict[str, Array]) -> list[Array]:
    filled = 0
    for number, (expected, rows) in enumerate(parts):
        name = part_name(number)
        content = folder.fetch(name)
        if rows_in(content, expected) != rows:
            raise ValueError(f"{folder.file(name)} is damaged, or from another line graph: {_REMEDY}")
        with _blaming(folder, name):
            part = _parse(content)  # pyarrow 18 cannot iterate over an empty one
            for batch in part.iter_batches(BATCH_SIZE, columns=list(columns)) if rows else ():
                for column, values in zip(columns.values(), batch.columns, strict=True):
                    column[filled : filled + len(batch)] = values.to_numpy()
                filled += len(batch)
    return list(columns.values())


def _squeeze(src: Array, dst: Array, positions: int) -> Array:
    """Renumber both columns in place, a piece at a time, and return the positions that they held."""
    pieces = [column[start : start + BATCH_SIZE] for column in (src, dst) for start in range(0, len(src), BATCH_SIZE)]
    # Pages of zeros cost nothing until written, so sparse positions stay cheap.
    numbers = np.zeros(positions, np.int32)
    for piece in pieces:
        numbers[piece] = 1
    ids = np.flatnonzero(numbers).astype(np.int32)
    numbers[ids] = np.arange(len(ids), dtype=np.int32)
    for piece in pieces if len(ids) < positions else ():
        piece[:] = numbers[piece]
    return ids


@contextlib.contextmanager
def _blaming(folder: Folder, name: str) -> Iterator[None]:
    """For work on bytes that were already fetched."""
    try:
        yield
    except MemoryError:
        raise
    except (OSError, ArithmeticError, LookupError, TypeError, ValueError, pa.ArrowException) as error:
        raise ValueError(f"{folder.file(name)} is damaged ({error}): delete it and {_REMEDY}") from error
