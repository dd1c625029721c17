"""Reads a frame, as a `Table` or as a matrix."""

from __future__ import annotations

from typing import Any

import numpy as np
import pyarrow as pa

from .._incidence.encode import Encoded, MissingLabel, encode, encode_both
from .._incidence.incidence import Incidence, from_codes, transposed
from .._incidence.labels import Labels
from .._native.arrays import Array, to_objects
from .._reading.cells import PREVIEW_ROWS, truth
from .._reading.columns import Choice
from .._reading.doubts import doubt, give
from .._reading.grids import takes_as_matrix
from .._reading.options import Options
from .._reading.tables import Loaded, Table, read_table
from . import lists, matrices
from .frames import Frame, is_missing, taken

_PREVIEW_COLUMNS = 50


def from_frame(frame: Frame, options: Options, may_be_matrix: bool = True) -> Incidence:
    if options.format == "matrix" or not options.columns:
        grid = matrices.frame_grid(frame, is_known=options.format == "matrix" or options.rows == "edges")
        if takes_as_matrix(options, grid, may_be_matrix):
            found = matrices.from_labelled(frame, grid.row_names or frame.has_row_names, options)
            return found if options.rows == "nodes" else transposed(found)
    if frame.has_row_names and options.edge is None and options.node not in (None, 0, frame.names[0]):
        options = options._replace(edge=0)
    if len(frame.names) == 2 and not options.columns and lists.holds_lists((frame.head or frame.column)(0)):
        options = options._replace(edge=1, node=0)  # a list names no hyperedge
    frame, options = _with_index(frame, options)
    names = list(map(str, frame.names))

    def load(choice: Choice, watched: int | None) -> Loaded:
        if max(choice.listed) >= len(names):
            raise ValueError(f"it has {len(names)} column(s): a table needs two, the hyperedge and then the node")
        titles = [
            f"its {('first', 'second')[k]} column, {names[k]!r:.40}" if k < 2 else f"its column {names[k]!r:.40}"
            for k in choice.listed
        ]
        try:
            loaded = _load([frame.column(k) for k in choice.listed], titles, choice, options)
        except MissingLabel as error:
            remedy = f"{give(missing='skip')} to drop such rows, or na_values=[''] to keep their hyperedges"
            raise error.with_remedy(remedy) from None
        for column, title in zip(loaded.columns, titles[: len(choice.labelled)], strict=False):
            if column.labels._blank() is not None and "" not in options.na_values:
                doubt(f"{title}, has empty text, which is read as a label: {give(missing='skip')} to drop such rows")
        return loaded._replace(has_zeros=watched is not None and _has_zeros(frame.column(watched)))

    def preview() -> list[list[str]]:
        return [frame.texts(k, PREVIEW_ROWS) for k in range(min(len(names), _PREVIEW_COLUMNS))]

    return read_table(Table(names, preview, load), options).incidence()


def from_columns(edges: Any, nodes: Any, names: tuple[str, str]) -> Incidence:
    edge, node = encode_both(edges, nodes, names)
    if len(edge.codes) != len(node.codes):
        raise ValueError(
            f"edges has length {len(edge.codes)} and nodes has length {len(node.codes)}: they must pair up"
        )
    return from_codes(edge.codes, node.codes, edge.labels, node.labels)


def _with_index(frame: Frame, options: Options) -> tuple[Frame, Options]:
    """Let a named index of pandas be chosen as a column. Beside a single column, any index is the hyperedge."""
    index, width = frame.index, len(frame.names)
    levels = [] if index is None else [k for k, name in enumerate(index.names) if width == 1 or name is not None]
    levels = [k for k in levels if index.names[k] not in frame.names]
    if not levels:
        return frame, options
    if width == 1 and options.edge is None and options.node is None:
        options = options._replace(edge=list(range(1, 1 + len(levels))) if len(levels) > 1 else 1, node=0)
    names = [*frame.names, *(index.names[k] or "index" for k in levels)]
    return Frame(names, lambda k: frame.column(k) if k < width else index.get_level_values(levels[k - width])), options


def _load(columns: list[Any], titles: list[str], choice: Choice, options: Options) -> Loaded:
    count, sizes, skip_missing = len(choice.labelled), None, options.skip_missing
    if "" in options.na_values:
        columns[:count] = map(_with_blanks, columns[:count])
    if skip_missing:
        kept = np.flatnonzero(~np.any([_is_empty(column) for column in columns[:count]], axis=0))
        columns = [taken(column, kept) for column in columns]
    if not isinstance(choice.node, list):
        sizes, columns[count - 1] = lists.flattened(columns[count - 1], titles[count - 1], skip_missing)
    labels = list(encode_both(columns[0], columns[1], (titles[0], titles[1])))
    labels += map(encode, columns[2:count], titles[2:count])
    return Loaded([*labels, *map(_weights, columns[count:], titles[count:])], sizes)


def _with_blanks(column: Any) -> Any:
    """Put empty text in the missing cells, as a file has it."""
    if not (missing := is_missing(column)).any():
        return column
    cells = np.fromiter(to_objects(column) if isinstance(column, pa.ChunkedArray) else column, object, len(column))
    cells[missing] = ""
    return cells


def _is_empty(column: Any) -> Array:
    missing = is_missing(column).copy()
    if not lists.holds_lists(column):
        present = np.flatnonzero(~missing)
        codes, labels = encode(taken(column, present), "a column")
        missing[present] = codes == labels._blank()
    return missing


def _weights(column: Any, title: str) -> Encoded:
    """A missing one is empty text, as in a file."""
    present = np.flatnonzero(~is_missing(column))
    found = encode(taken(column, present), title)
    codes = np.full(len(column), len(found.labels), np.int32)
    codes[present] = found.codes
    return Encoded(codes, Labels(found.labels.tolist() + [""] * (len(present) < len(column))))


def _has_zeros(column: Any) -> bool:
    if (values := np.asarray(column)).dtype.kind in "biuf":
        return not (values.all() and (values == values).all())
    return not all(truth(str(weight).strip()) for weight in _weights(column, "a column").labels)
