"""An incidence matrix as text, with or without names on either side."""

from __future__ import annotations

import numpy as np

from .._incidence.encode import Encoded
from .._incidence.incidence import Incidence, transposed
from .._incidence.labels import Labels
from .._native.arrays import Array
from .._objects.matrices import from_named
from .._reading import cells as meanings
from .._reading.doubts import current, doubt
from .._reading.grids import Grid, find_grid
from .._reading.options import Options
from .header import first_wide_row
from .pairs import CONVENTIONS
from .sniff import Sample, is_marked, sample_table
from .source import Source
from .tokens import Cells, read_cells

_NOT_A_VALUE = 2  # beside 0 and 1
_FIRST_LOOK = 40  # lines


def sample_grid(source: Source, options: Options) -> tuple[Sample, Grid, int]:
    """Also return the lines of any title above it."""
    sample = sample_table(source, options, CONVENTIONS.get(source.name[-3:]))
    rows, skip = sample.rows, sample.dialect.skip
    if rows and (first := first_wide_row(rows, sample.widths.most_common(1)[0][0])):
        titled = all(meanings.truth(row.cells[0]) is None and row.filled == 1 for row in rows[:first])
        skip = rows[first].first_line if titled and meanings.truth(rows[first].cells[-1], False) is None else skip
    dropped = max(0, options.skip_columns - 1)
    if (
        rows
        and sample.comments
        and options.header is not False
        and len(sample.comments[-1].cells) == len(rows[0].cells) > 2
    ):
        header = sample.comments[-1]  # as in "#OTU ID"
        if header.next_line == rows[0].first_line and not find_grid(sample.cells(skip)).header:
            sample, skip = sample._replace(rows=[header, *rows], comments=[]), header.first_line
    marks = {mark for mark in map(str, options.na_values) if not meanings.is_number(mark)}
    first_rows = sample.cells(skip)
    first_rows = [["NA" if cell in marks else cell for cell in row] for row in first_rows] if marks else first_rows
    grid = find_grid([cells[dropped:] or [""] for cells in first_rows], options.header)
    return sample, grid._replace(row_names=grid.row_names or options.skip_columns > 0), skip


def suspected_grid(source: Source, options: Options) -> Grid:
    """Dismiss most files from their first few lines."""
    grid = sample_grid(source.first_lines(_FIRST_LOOK), options)[1]
    return sample_grid(source, options)[1] if grid.possible else grid


def read_matrix(source: Source, options: Options) -> Incidence:
    (sample, grid, skip), current().layout = sample_grid(source, options), "matrix"
    if sample.rows and is_marked(source.sample[sample.rows[0].first_line]):
        options = options._replace(comments=False)
    cells = read_cells(source, options, sample.dialect._replace(skip=skip), grid.row_names)
    # Without names, a row of blanks between delimiters is a row of zeros.
    is_row = (cells.sizes > 1) & (not grid.row_names and not grid.header) & _has_gaps(cells)
    is_row[cells.records[cells.filled]] = True
    cells = cells.where(is_row[cells.records])
    first = max(options.skip_columns, grid.row_names)
    records, places = cells.records - grid.header, cells.places - first
    width = int(places[cells.filled if grid.header else slice(None)].max(initial=-1)) + 1
    columns = _column_names(source, cells, places, width) if grid.header and len(cells.sizes) else _counted(width)
    rows = _counted(int(records.max(initial=-1)) + 1)
    if grid.row_names:
        rows = _names(
            source, cells, cells.starts[grid.header :] + _names_column(sample.cells(skip), first), "its row has no name"
        )
    body = (records >= 0) & (places >= 0)
    incident = body & (_values(source, options, cells, body) == 1)
    if not grid.header and len(set(cells.sizes.tolist())) > 1:
        line = int(cells.lines[(cells.sizes != cells.sizes[0]).argmax()])
        doubt("has another number of cells than the first row; those it lacks are read as zeros", line)
    _describe(source, options, grid, sample.cells(skip))
    found = from_named(records[incident], places[incident], rows, columns)
    return found if options.rows == "nodes" else transposed(found)


def _names_column(rows: list[list[str]], skipped: int) -> int:
    """The first skipped column names the rows, unless it has no name itself and another has."""
    return next((k for k, name in enumerate(rows[0][:skipped]) if name), 0) if rows and skipped > 1 else 0


def _has_gaps(cells: Cells) -> bool:
    """Tell whether blanks stand for zeros, as they do if they share a row with a value."""
    return bool(np.isin(cells.records[~cells.filled], cells.records[cells.filled]).any())


def _counted(count: int) -> Encoded:
    return Encoded(np.arange(count), Labels(range(count)))


def _column_names(source: Source, cells: Cells, places: Array, width: int) -> Encoded:
    size, first = int(cells.sizes[0]), -int(places[0])
    start = first - (first > 0 and size == first + width - 1)  # R leaves the corner out
    if start + width > size:
        source.fail(
            f"it names {size - start} columns, and the rows have {width}: check delimiter=", int(cells.lines[0])
        )
    return _names(source, cells, np.arange(start, start + width), "a column has no name")


def _names(source: Source, cells: Cells, which: Array, problem: str) -> Encoded:
    if len(which) and which.max() >= len(cells.codes):
        source.fail("its last row is cut short")
    if not (filled := cells.filled[which]).all():
        source.fail(
            f"{problem}: give it one, or check header=", int(cells.lines[cells.records[which[filled.argmin()]]])
        )
    return cells.labels(which)


def _values(source: Source, options: Options, cells: Cells, body: Array) -> Array:
    is_na = options.na_test()

    def meaning(text: str) -> int:
        if is_na(text) or (options.skip_missing and text in meanings.NOTHING):
            return 0
        return _NOT_A_VALUE if (value := meanings.truth(text)) is None else int(value)

    values = cells.mapped(meaning, np.int8)
    if (odd := body & (values == _NOT_A_VALUE)).any():
        text, line = cells.texts[int(cells.codes[odd.argmax()])], int(cells.lines[cells.records[odd.argmax()]])
        option = "missing='skip'" if text in meanings.NOTHING else f"na_values={[*options.na_values, text]!r:.200}"
        remedy = f"give {option} to read it as 0, or header= or skip_columns= if it is a name"
        source.fail(f"{text!r:.40} is neither a number nor true or false: {remedy}", line)
    return values


def _describe(source: Source, options: Options, grid: Grid, rows: list[list[str]]) -> None:
    source.facts["header"] = "the first row" if grid.header else "none"
    source.facts["columns"] = (
        f"{'the first names the rows' if grid.row_names else 'all are values'}; rows are {options.rows}"
    )
    firsts = [row[0] for row in rows[grid.header :]]
    if not grid.row_names and _are_ids(firsts):
        doubt("the first column is read as values: give skip_columns=1 if it names the rows")
    if not grid.header and options.header is None and rows and _are_ids(rows[0][grid.row_names :]):
        doubt("the first row is read as values: give header=True if it names the columns, or header=False")


def _are_ids(texts: list[str]) -> bool:
    return len(set(texts)) == len(texts) > 3 and all(text.isdecimal() and text.strip("0") for text in texts)
