"""Turns what users have into clean CSR arrays and labels."""

from __future__ import annotations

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
from .._reading import matrices, tables
from .._reading.columns import Wanted
from .._reading.doubts import Doubts, doubt
from .._reading.frames import Frame, as_frame, is_arrow, to_frame
from .._reading.lists import from_arrow_lists
from . import collections
from .libraries import from_library


def convert(data: Any) -> Incidence:
    if type(data) is dict:
        collections.doubt_columns(data)
        return collections.from_keyed(data, data.values())
    if isinstance(data, (list, tuple)):
        collections.doubt_records(data)
        return collections.from_rows(data)
    if _is_sparse(data):  # a DOK matrix is a dict too
        return matrices.from_sparse(data)
    if is_instance(data, "polars", "Series"):
        data = from_polars(data)
    if isinstance(data, np.ndarray):
        if data.ndim == 1 and data.dtype == object:
            return collections.from_rows(data)
        with Doubts():
            matrices.doubt_ids(data)
            return matrices.from_dense(data)
    if (frame := as_frame(data)) is not None:
        return _from_any_frame(frame)
    if (found := from_library(data)) is not None:
        return found
    if isinstance(data, Mapping):
        return collections.from_keyed(data, data.values())
    if is_instance(data, "pandas", "Series"):
        if not data.index.is_unique:
            raise ValueError("data is a Series whose index repeats a label: each hyperedge needs its own")
        return collections.from_keyed(data.index.tolist(), data.tolist())
    if is_instance(data, "pandas.core.groupby", "GroupBy"):
        raise TypeError(
            "data is a pandas GroupBy: give the table itself to Hypergraph.from_table, with edge= and node="
        )
    if is_arrow(data):
        frame = as_frame(chunked := as_chunked(data))
        return from_arrow_lists(chunked) if frame is None else _from_any_frame(frame)
    if isinstance(data, (str, bytes, os.PathLike)):
        raise TypeError(f"data must be a hypergraph, not {type(data).__name__} {data!r:.60}: slinego.read opens a file")
    if isinstance(data, Iterable):
        return collections.from_rows(data)
    raise TypeError(
        f"data cannot be a {type(data).__name__}: give a HyperNetX, XGI or hypergraphx hypergraph, a dict or list of "
        "collections, an incidence matrix, an Arrow list array, a two-mode graph, or a table of (hyperedge, node) pairs"
    )


def convert_table(table: Any, wanted: Wanted, cleaning: tables.Cleaning) -> Incidence:
    frame = to_frame(table)
    if frame is None:
        raise TypeError(f"table must be a pandas, Polars or Arrow table, not {type(table).__name__}")
    with Doubts():
        if not wanted.listed() and matrices.suspected_grid(frame).possible:
            doubt(_MAYBE_MATRIX)
        return tables.cleaned(tables.from_frame(frame, wanted, cleaning.skip_missing), cleaning)


def convert_matrix(matrix: Any, rows: str) -> Incidence:
    if _is_sparse(matrix):
        found = matrices.from_sparse(matrix)
    elif (frame := to_frame(matrix)) is not None:
        with Doubts():
            found = matrices.from_labelled(frame, matrices.frame_grid(frame).row_names)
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


_MAYBE_MATRIX = (
    "it looks like an incidence matrix, but is read as pairs: use Hypergraph.from_matrix, "
    "or give edge= and node= to Hypergraph.from_table"
)


def _from_any_frame(frame: Frame) -> Incidence:
    with Doubts():
        grid = matrices.suspected_grid(frame)
        if grid.likely:
            doubt(
                "it is read as an incidence matrix whose rows are nodes: confirm that with Hypergraph.from_matrix, "
                "where rows='edges' turns it round; for pairs, give edge= and node= to Hypergraph.from_table"
            )
            return matrices.from_labelled(frame, grid.row_names)
        if grid.possible:
            doubt(_MAYBE_MATRIX)
        return tables.cleaned(tables.from_frame(frame, Wanted(), False), tables.Cleaning())


def _is_sparse(data: Any) -> bool:
    return "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(data)
