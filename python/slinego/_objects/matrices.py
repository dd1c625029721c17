"""Incidence matrices, whose rows are nodes and whose columns are hyperedges."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._incidence.encode import Encoded, encode
from .._incidence.incidence import Incidence, check_counts, from_codes, from_csr, transposed
from .._incidence.labels import Labels
from .._native.arrays import Array
from .._reading import cells
from .._reading.doubts import current, doubt, is_file
from .._reading.grids import Grid, find_grid
from .._reading.options import Options
from .frames import Frame, as_texts, is_missing, taken

_PREVIEW_COLUMNS = 100


def from_dense(matrix: Array) -> Incidence:
    _check_matrix(matrix)
    values = np.asarray(np.ma.filled(matrix, 0))
    nodes, edges = np.nonzero(values)
    return _from_entries(nodes, edges, values[nodes, edges], matrix.shape)


def doubt_ids(matrix: Array) -> None:
    """Two or three columns of large whole numbers are more often pairs than counts."""
    short, long = sorted(matrix.shape) if matrix.ndim == 2 else (0, 0)
    if ((short == 2 and long > 2) or (short == 3 and long > 10)) and matrix.dtype.kind in "iuf":
        pairs = np.asarray(matrix if len(matrix) > 3 or matrix.shape[1] == 2 else matrix.T)[:, :2]
        if pairs.max() > 1 and pairs.min() >= 0 and (pairs == np.floor(pairs)).all():
            doubt(
                f"an array of shape {matrix.shape} is read as an incidence matrix: if it holds ids, give the "
                "hyperedges and the nodes to Hypergraph.from_pairs, and otherwise give it to Hypergraph.from_matrix"
            )


def from_sparse(matrix: Any) -> Incidence:
    _check_matrix(matrix)
    if matrix.format in ("csc", "csr"):
        # Checked here first: SciPy's own conversions trust the indices, and crash on bad ones.
        by_column = matrix.format == "csc"
        stored = int(matrix.indptr[-1])
        rows = from_csr(matrix.indptr, matrix.indices[:stored], matrix.shape[0 if by_column else 1])
        values = matrix.data[:stored]
        if len(rows.indices) == stored and values.all() and not np.isnan(values).any():
            return rows if by_column else transposed(rows)
    entries = matrix.tocoo()
    for axis, positions in enumerate((entries.row, entries.col)):
        if len(positions) and not 0 <= positions.min() <= positions.max() < matrix.shape[axis]:
            raise ValueError(f"data has an entry outside its shape {matrix.shape}, on axis {axis}")
    if entries.dtype.kind == "c" or (entries.data < 0).any():  # repeated entries may add up to zero
        entries = type(entries)((entries.data.astype(complex), (entries.row, entries.col)), matrix.shape)
        entries.sum_duplicates()
    stored = entries.data != 0
    return _from_entries(entries.row[stored], entries.col[stored], entries.data[stored], matrix.shape)


def frame_grid(frame: Frame, is_known: bool = True) -> Grid:
    """Judge a frame as if it were a file. Unless it is known to be a matrix, the usual pairs are dismissed at once."""
    for cell in frame.texts(1, 1) if len(frame.names) == 2 and not is_known else ():
        if not (cell in cells.NOTHING or (cells.is_flag(cell) if frame.index is None else _may_be_values([cell]))):
            return Grid(True, False, False, False)
    width = min(len(frame.names), _PREVIEW_COLUMNS)
    if width < 2 or not _may_be_values(frame.texts(width - 1, 3)):
        return Grid(True, width > 1 and not _may_be_values(frame.texts(0, 3)) and frame.index is None, False, False)
    columns = [[str(frame.names[k]), *frame.texts(k, cells.PREVIEW_ROWS)] for k in range(width)]
    if frame.index is None or any(cells.truth(cell) is None for cell in columns[0][1:4]):
        return find_grid(list(zip(*columns, strict=True)), True)
    # An index of numbers with no name is what is left of a filter, and names nothing.
    names = as_texts(frame.index.to_flat_index(), cells.PREVIEW_ROWS)
    if frame.index.names == [None] and all(map(cells.is_number, names)):
        return find_grid(list(zip(*columns, strict=True)), True)._replace(row_names=False)
    columns.insert(0, ["", *(f"row {name}" for name in names)])
    return find_grid(list(zip(*columns, strict=True)), True)._replace(row_names=False)


def from_labelled(frame: Frame, row_names: bool, options: Options) -> Incidence:
    """``row_names`` says that the first column holds them. An empty cell is no incidence, as after a pivot."""
    current().layout, current().facts["columns"] = "matrix", f"a matrix whose rows are {options.rows}"
    found = [_incident_rows(frame.column(k), frame.names[k], options) for k in range(row_names, len(frame.names))]
    count = len(frame.column(0)) if frame.names else 0
    if row_names or frame.index is not None:
        rows = encode(frame.column(0) if row_names else frame.index.tolist(), "the names of the rows")
    else:
        rows = Encoded(np.arange(count), Labels(range(count)))
    edges = np.repeat(np.arange(len(found)), list(map(len, found)))
    return from_named(
        np.concatenate([np.empty(0, int), *found]), edges, rows, encode(frame.names[row_names:], "the columns")
    )


def from_named(in_rows: Array, in_columns: Array, rows: Encoded, columns: Encoded) -> Incidence:
    """Take the places of the incidences, and the names of the two sides."""
    for side, names, places, across in (("rows", rows, in_rows, in_columns), ("columns", columns, in_columns, in_rows)):
        counts = np.bincount(places, minlength=len(names.codes))
        if len(names.labels) < len(names.codes) and is_file():  # in a frame, as from get_dummies, it is meant
            name = names.labels[int(np.bincount(names.codes).argmax())]
            doubt(f"several {side} are named {name!r:.40}, and are read as one: rename them if they differ")
        last, others = counts[-1:].sum(), counts[:-1].max(initial=0)
        is_full = len(counts) > 2 and others < last == np.count_nonzero(np.bincount(across))
        if is_full and isinstance(name := names.labels[-1], str):
            doubt(f"only the last of the {side}, {name!r:.40}, is full: remove it if it holds their totals")
    return from_codes(columns.codes[in_columns], rows.codes[in_rows], columns.labels, rows.labels)


def _may_be_values(texts: list[str]) -> bool:
    return all(cells.truth(cell) is not None for cell in texts)


def _incident_rows(column: Any, name: Any, options: Options) -> Array:
    values = np.asarray(column)
    if values.dtype.kind in "biuf" and not options.na_values:
        return np.flatnonzero((values != 0) & (values == values))
    present = np.flatnonzero(~is_missing(column))
    codes, labels = encode(taken(column, present), f"column {name!r:.40}")
    is_na = options.na_test()
    truths = [False if is_na(text) else cells.truth(text) for text in (str(x).strip() for x in labels)]
    if None in truths:
        raise ValueError(
            f"column {name!r:.40} has {labels[truths.index(None)]!r:.40}, which is neither a number nor true or false: "
            "drop the column, or make it the index if it names the rows"
        )
    return present[np.array(truths, bool)[codes]]


def _check_matrix(matrix: Any) -> None:
    if matrix.ndim != 2:
        raise ValueError(
            f"data has shape {matrix.shape}: an incidence matrix has nodes for rows and hyperedges for columns"
        )
    if matrix.dtype.kind not in "biufc":
        raise TypeError(f"data is a matrix of {matrix.dtype}, not of numbers: give columns of labels to from_pairs")
    check_counts(matrix.shape[1], matrix.shape[0])


def _from_entries(nodes: Array, edges: Array, values: Array, shape: tuple[int, ...]) -> Incidence:
    unknown = np.flatnonzero(np.isnan(values))
    if len(unknown):
        raise ValueError(f"data[{nodes[unknown[0]]}, {edges[unknown[0]]}] is NaN: use 0 for no incidence")
    return from_codes(edges, nodes, Labels(range(shape[1])), Labels(range(shape[0])))
