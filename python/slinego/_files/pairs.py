"""Text with one incidence a line: CSV, TSV and plain pairs."""

from __future__ import annotations

import itertools
import re
from typing import NamedTuple

import numpy as np

from .._incidence.encode import Encoded, renumbered
from .._incidence.incidence import Incidence
from .._native.arrays import Array
from .._reading import tables
from .._reading.cells import is_column_name, is_number
from .._reading.columns import Choice, doubt_columns
from .._reading.doubts import doubt
from .header import Shape, find_shape
from .sniff import Sample, sample_table
from .source import Options, Source
from .suspects import doubt_counts
from .tokens import PAIRS, Dialect, read_cells, read_labels

CONVENTIONS = {"csv": ",", "tsv": "\t", "xlsx": ","}
_MARKED_VALUE = re.compile(r"\d+|N/A|[A-Z0/]+[!?]")


class Table(NamedTuple):
    edges: list[Encoded]
    nodes: Encoded
    counted: Array | None
    choice: Choice

    def incidence(self) -> Incidence:
        return tables.from_encoded(self.edges, self.nodes, self.counted, self.choice.tupled)


def read_pairs(source: Source, options: Options) -> Incidence:
    return read_table(source, options).incidence()


def read_table(source: Source, options: Options) -> Table:
    convention = CONVENTIONS.get(source.name[-3:] if options.format == "pairs" else options.format or "")
    sample, spreadsheet = sample_table(source, options, convention), convention is not None
    shape = find_shape(source, options, sample, usually_has_header=spreadsheet)
    if shape.header is None and options.comments is None and sample.comments:
        shape = _after_commented_header(sample, shape)
    _describe(source, shape)
    told = options.format == "pairs" and options.format_given and shape.header is None
    watched = None
    if options.format not in ("konect", "snap") and not told:  # those two say what their other columns are
        preview = list(itertools.zip_longest(*sample.cells(shape.skip), fillvalue=""))
        watched = doubt_columns(options.columns, shape.columns, shape.header or [], preview)
    data = [row for row in sample.rows if row.first_line >= shape.skip]
    numbered = bool(data) and all(is_number(row.cells[0]) for row in data)
    # Marked lines that open a file of numbers are comments. Any other may be a row, such as #12 or #REF!.
    opening = shape.header is None and not any(_MARKED_VALUE.fullmatch(row.cells[0]) for row in sample.comments)
    dialect = sample.dialect._replace(skip=data[0].first_line if numbered and opening else shape.skip)
    table, ragged_line = _read_columns(source, options, dialect, spreadsheet and not numbered, shape, watched)
    _check_whole(options, shape, table, ragged_line)
    if shape.header is None and options.format == "pairs" and options.header is None:
        doubt_counts(data, len(table.nodes.codes))
    return table


def _read_columns(
    source: Source, options: Options, dialect: Dialect, marks_are_data: bool, shape: Shape, watched: int | None
) -> tuple[Table, int]:
    choice, picks = shape.columns, shape.columns.listed()
    if len(picks) == 2 and not options.cleaning.skip_missing:
        watch = {} if watched is None else {"watched": watched + 1, "weights": (shape.header or [])[watched]}
        tokens = read_labels(source, options, PAIRS, dialect, marks_are_data, columns=picks, width=shape.width, **watch)
        return Table([tokens.edges], tokens.nodes, None, choice), tokens.ragged_line
    cells = read_cells(source, options, dialect, marks_are_data, picks=picks, width=shape.width)
    labelled = len(choice.edges) + 1
    filled = cells.filled.reshape(-1, len(picks))[:, :labelled]
    whole = filled.all(axis=1)
    if not whole.all() and not options.cleaning.skip_missing:
        row = int(whole.argmin())
        cell = picks[int(filled[row].argmin())] + 1
        source.fail(f"cell {cell} is empty; fill it in, or give missing='skip'", int(cells.lines[row]))
    firsts = np.flatnonzero(whole) * len(picks)
    *edges, nodes = (cells.labels(firsts + k) for k in range(labelled))
    counted = None
    if choice.weight is not None:
        counted = tables.counted_rows(
            renumbered(cells.codes[firsts + labelled], cells.texts), options.cleaning.skip_missing
        )
    return Table(edges, nodes, counted, choice), 0 if options.cleaning.skip_missing else cells.ragged_line


def _describe(source: Source, shape: Shape) -> None:
    names = shape.header or []
    source.facts["header"] = "none" if shape.header is None else f"line {shape.skip}"
    source.facts["columns"] = describe_columns(shape.columns, names)


def describe_columns(choice: Choice, names: list[str]) -> str:
    def title(k: int) -> str:
        return f"{k} ({names[k]!r:.40})" if k < len(names) else str(k)

    roles = {"hyperedge": choice.edges, "node": [choice.node], "weight": choice.listed()[len(choice.edges) + 1 :]}
    return ", ".join(f"{role} {' and '.join(map(title, places))}" for role, places in roles.items() if places)


def _after_commented_header(sample: Sample, shape: Shape) -> Shape:
    last = sample.comments[-1]
    return shape._replace(skip=max(shape.skip, last.next_line)) if sum(map(is_column_name, last.cells)) >= 2 else shape


def _check_whole(options: Options, shape: Shape, table: Table, ragged_line: int) -> None:
    if not len(table.nodes.codes):
        doubt("has no pairs, so the hypergraph is empty")
    if ragged_line and not options.format_given and options.format != "konect":
        doubt(
            f"does not have the usual {shape.width} cells, and only two are read from each line: "
            "give format='pairs' if that is right, or format='lines' if each line is one hyperedge",
            ragged_line,
        )
    places = shape.columns.edges[0], shape.columns.node
    if shape.header is None or max(places) >= len(shape.header):
        return
    names = [shape.header[k] for k in places]
    again = (column.labels._has_text(name) for column, name in zip((table.edges[0], table.nodes), names, strict=True))
    if shape.presumed and any(again):
        doubt(f"{shape.header[:4]} is read as a header: give header=False if it is not", shape.skip)
    elif not shape.presumed and all(again):
        doubt(f"the header {names} comes again below, and is read there as a pair: remove it if it is none")
