"""Turns what users have into clean CSR arrays and labels."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Iterable, Mapping, Sized
from typing import Any

import numpy as np

from .._display import counted
from .._incidence.encode import as_chunked, encode, from_polars
from .._incidence.incidence import Incidence, from_csr, transposed
from .._incidence.labels import Labels
from .._native.options import is_instance
from .._reading.cleaning import Found, cleaned
from .._reading.doubts import Reading
from .._reading.options import Options
from . import collections, matrices, tables
from .frames import as_frame, is_arrow, to_frame
from .libraries import from_library
from .lists import from_arrow_lists
from .records import plain_frame

_DEFAULTS, _FOR_QUERIES, _FOR_PAIRS = Options(), Options(are_queries=True), Options(edge=0, node=1)


def convert(data: Any, are_queries: bool = False) -> Found:
    if _is_sparse(data):  # it has no labels to check, and only one meaning
        return Found(matrices.from_sparse(data), {})
    with _reading(data) as reading:
        return cleaned(_from_object(data, reading), _FOR_QUERIES if are_queries else _DEFAULTS)


def convert_table(table: Any, options: Options) -> Found:
    with _reading(table):
        frame = to_frame(table, () if None in (options.edge, options.node) else options.columns) or plain_frame(table)
        if frame is None:
            raise TypeError(
                "table must be a pandas, Polars or Arrow table, a dict of columns or of records, or a list of records "
                f"or of rows, not {type(table).__name__} {table!r:.60}"
            )
        return cleaned(tables.from_frame(frame, options, may_be_matrix=False), options)


def convert_pairs(edges: Any, nodes: Any) -> Found:
    with Reading() as reading:
        reading.layout = "pairs"
        return cleaned(tables.from_columns(edges, nodes, ("edges", "nodes")), _FOR_PAIRS)


def convert_matrix(matrix: Any, rows: str) -> Incidence:
    if _is_sparse(matrix):
        found = matrices.from_sparse(matrix)
    elif (frame := to_frame(matrix)) is not None:
        with Reading():
            found = matrices.from_labelled(frame, matrices.frame_grid(frame).row_names, Options(rows=rows))
    else:
        found = matrices.from_dense(np.asanyarray(matrix))
    return found if rows == "nodes" else transposed(found)


def convert_csr(indptr: Any, indices: Any, num_nodes: int | None, edge_labels: Any, node_labels: Any) -> Incidence:
    rows = from_csr(indptr, indices, num_nodes)
    if num_nodes is None and isinstance(node_labels, Sized):
        if len(node_labels) < len(rows.node_labels):
            largest, count = len(rows.node_labels) - 1, counted(len(node_labels), "label")
            raise ValueError(f"node_labels has {count}, but indices go up to {largest}: give one for each, from 0")
        rows = rows._replace(node_labels=Labels(range(len(node_labels))))  # the last nodes are isolated
    return with_labels(rows, edge_labels, node_labels)


def with_labels(rows: Incidence, edge_labels: Any, node_labels: Any) -> Incidence:
    """Replace the labels of each side for which some are given."""
    for name, column in (("edge_labels", edge_labels), ("node_labels", node_labels)):
        if column is None:
            continue
        if isinstance(column, Mapping):
            raise TypeError(f"{name} must list the labels by position, which a dict need not: make a list of them")
        (codes, labels), count = encode(column, name), len(getattr(rows, name))
        if len(codes) != count:
            kind = "hyperedge" if name == "edge_labels" else "node"
            raise ValueError(
                f"{name} has {counted(len(codes), 'label')} for {counted(count, kind)}: give one for each, "
                "and check which of the two sides the rows are"
            )
        if len(labels) < count:
            repeated = labels[int(np.bincount(codes).argmax())]
            raise ValueError(f"{name} repeats {repeated!r:.60}: make them distinct, or merge them with from_pairs")
        rows = rows._replace(**{name: labels})  # type: ignore[arg-type]
    return rows


def _reading(data: Any) -> Reading:
    reading, package = Reading(), type(data).__module__.partition(".")[0]
    reading.facts["source"] = f"{package} {type(data).__name__}".removeprefix("builtins ")
    return reading


def _from_object(data: Any, reading: Reading) -> Incidence:
    if type(data) is not dict and not isinstance(data, (list, tuple)):
        if is_instance(data, "polars", "Series"):
            data = from_polars(data)
        if isinstance(data, np.ndarray) and not (data.ndim == 1 and data.dtype == object):
            reading.layout = "array"
            matrices.doubt_ids(data)
            return matrices.from_dense(data)
        if (frame := as_frame(data)) is not None:
            return tables.from_frame(frame, _DEFAULTS)
        if (found := from_library(data)) is not None:
            return found
        if is_instance(data, "pandas", "Series"):
            if not data.index.is_unique:
                raise ValueError("data is a Series whose index repeats a label: each hyperedge needs its own")
            reading.layout = "sets"
            return collections.from_keyed(data.index.tolist(), data.tolist())
        if is_arrow(data):
            frame = as_frame(chunked := as_chunked(data))
            return from_arrow_lists(chunked) if frame is None else tables.from_frame(frame, _DEFAULTS)
        _require_collection(data)
    reading.layout = "sets"
    return collections.from_keyed(data, data.values()) if isinstance(data, Mapping) else collections.from_rows(data)


def _require_collection(data: Any) -> None:
    if is_instance(data, "pandas.core.groupby", "GroupBy"):
        raise TypeError(
            "data is a pandas GroupBy: give the table itself to Hypergraph.from_table, with edge= and node="
        )
    if isinstance(data, (str, bytes, os.PathLike, io.IOBase)):
        raise TypeError(f"data must be a hypergraph, not {type(data).__name__} {data!r:.60}: slinego.read opens a file")
    if not isinstance(data, Iterable):
        raise TypeError(
            f"data cannot be a {type(data).__name__}: give a HyperNetX, XGI or hypergraphx hypergraph, a dict or list "
            "of collections, an incidence matrix, an Arrow list array, a two-mode graph, or a table of pairs"
        )


def _is_sparse(data: Any) -> bool:
    return "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(data)
