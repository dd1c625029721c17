"""Text with one incidence a line: CSV, TSV and plain pairs."""

from __future__ import annotations

import functools
import itertools
import re

import numpy as np

from .._incidence.encode import renumbered
from .._incidence.incidence import Incidence
from .._reading.cells import is_column_name, is_number, truth
from .._reading.columns import Choice
from .._reading.doubts import doubt
from .._reading.options import Options
from .._reading.tables import Loaded, Pairs, Table, read_table
from .header import Shape, doubt_counts, find_shape
from .sniff import Sample, doubt_dialect, sample_table
from .source import Source
from .tokens import PAIRS, Dialect, read_cells, read_labels

CONVENTIONS = {"csv": ",", "tsv": "\t", "xlsx": ","}
_MARKED_VALUE = re.compile(r"\d+|N/A|[A-Z0/]+[!?]")


def read_pairs(source: Source, options: Options) -> Incidence:
    return read_text_table(source, options).incidence()


def read_text_table(source: Source, options: Options) -> Pairs:
    convention = CONVENTIONS.get(source.name[-3:] if options.format == "pairs" else options.format or "")
    sample, spreadsheet = sample_table(source, options, convention), convention is not None
    doubt_dialect(source, options, sample)
    _check_headings(source, options, sample)
    shape = find_shape(source, options, sample, usually_has_header=spreadsheet)
    commented = sample.comments and options.comments is None and sum(map(is_column_name, sample.comments[-1].cells)) > 1
    if commented and not shape.has_header:
        shape = shape._replace(skip=max(shape.skip, sample.comments[-1].next_line))
    source.facts["header"] = f"line {shape.skip}" if shape.has_header else "none"
    data = [row for row in sample.rows if row.first_line >= shape.skip]
    numbered = bool(data) and all(is_number(row.cells[0]) for row in data)
    # Marked lines that open a file of numbers are comments. Any other may be a row, such as #12 or #REF!.
    opening = not shape.has_header and not any(_MARKED_VALUE.fullmatch(row.cells[0]) for row in sample.comments)
    dialect = sample.dialect._replace(skip=data[0].first_line if numbered and opening else shape.skip)

    def preview() -> list[tuple[str, ...]]:
        return list(itertools.zip_longest(*sample.cells(shape.skip), fillvalue=""))

    parsing = source, options, dialect, spreadsheet and not numbered
    is_told = options.format == "pairs" and options.format_given and not shape.has_header
    is_known = is_told or options.format in ("konect", "snap")  # those two say what their other columns are
    load = functools.partial(_load, parsing, shape.width)
    pairs = read_table(Table(shape.names, None if is_known else preview, load), options)
    _check_whole(shape, pairs)
    if not shape.has_header and options.format == "pairs" and options.header is None:
        doubt_counts(data, len(pairs.nodes.codes))
    return pairs


def _load(parsing: tuple[Source, Options, Dialect, bool], width: int, choice: Choice, watched: int | None) -> Loaded:
    source, options, dialect, marks_are_data = parsing
    picks, count, keeps_empty = choice.listed, len(choice.labelled), "" in options.na_values
    if len(picks) == 2 and not (options.skip_missing or keeps_empty):
        shape = {"columns": picks, "width": width, "watched": 0 if watched is None else watched + 1}
        tokens = read_labels(source, options, PAIRS, dialect, marks_are_data, **shape)
        _doubt_ragged(options, width, tokens.ragged_line)
        return Loaded([tokens.edges, tokens.nodes], None, tokens.has_zeros)
    picks = picks if watched is None else [*picks, watched]
    cells = read_cells(source, options, dialect, marks_are_data, picks=picks, width=width)
    filled = cells.filled.reshape(-1, len(picks))[:, :count]
    whole = filled.all(axis=1) | keeps_empty
    if not options.skip_missing and not whole.all():
        cell = picks[int(filled[whole.argmin()].argmin())] + 1
        source.fail(f"cell {cell} is empty; fill it in, or give missing='skip'", int(cells.lines[whole.argmin()]))
    _doubt_ragged(options, width, 0 if options.skip_missing or keeps_empty else cells.ragged_line)
    firsts = np.flatnonzero(whole) * len(picks)
    weights = [renumbered(cells.codes[firsts + k], cells.texts) for k in range(count, len(picks))]
    has_zeros = watched is not None and any(truth(text) is False for text in weights.pop().labels)
    return Loaded([*(cells.labels(firsts + k) for k in range(count)), *weights], None, has_zeros)


def _check_headings(source: Source, options: Options, sample: Sample) -> None:
    """A line of one cell may name the rows below it, so dropping such lines would lose the hyperedges."""
    places = [k for k, row in enumerate(sample.rows) if len(row.cells) == 1]
    if len(places) < 2 or places[0] > 0 or not 1 < places[1] < len(sample.rows) - 1:  # a title, and perhaps a footer
        return
    headings = {sample.rows[k].cells[0] for k in places}
    if 2 * len(places) <= len(sample.rows) and headings.isdisjoint(x.cells[0] for x in sample.rows if x.cells[1:]):
        problem = f"lines of one cell, such as {sample.rows[0].cells[0]!r:.40}, seem to head blocks of rows"
        remedy = "if so, copy each into a column of the rows below it"
        if not options.skip_missing:
            source.fail(f"{problem}: {remedy}; if they mean nothing, give missing='skip'")
        doubt(f"{problem}, and are dropped: {remedy}", is_root_cause=True)


def _doubt_ragged(options: Options, width: int, line: int) -> None:
    if line and not options.format_given and options.format != "konect":
        doubt(
            f"does not have the usual {width} cells, and only two are read from each line: "
            "give format='pairs' if that is right, or format='lines' if each line is one hyperedge",
            line,
        )


def _check_whole(shape: Shape, pairs: Pairs) -> None:
    if not len(pairs.nodes.codes):
        doubt("has no pairs")
    places = pairs.choice.labelled[0], pairs.choice.labelled[-1]
    if not shape.has_header or max(places) >= len(shape.names):
        return
    names = [shape.names[k] for k in places]
    again = (column.labels._has_text(name) for column, name in zip((pairs.edges, pairs.nodes), names, strict=True))
    if shape.presumed and any(again):
        doubt(f"{shape.names[:4]} is read as a header: give header=False if it is not", shape.skip)
    elif not shape.presumed and all(again):
        doubt(f"the header {names} comes again below, and is read there as a pair: remove it if it is none")
