"""Excel workbooks."""

from __future__ import annotations

import contextlib
import csv
import datetime
import io
import itertools
import re
import warnings
from collections.abc import Iterator
from typing import Any

from .._native.options import require
from .._reading.cells import folded
from .._reading.doubts import doubt
from .columnar import blaming
from .source import Source

_ROWS_AT_ONCE = 20_000


@contextlib.contextmanager
def sheet_as_csv(source: Source, wanted: str | int | None) -> Iterator[Source]:
    """Give a sheet as CSV, so that the rules for titles, headers and labels are the same."""
    openpyxl = require("openpyxl", "reading xlsx")
    data = source.read_bytes()

    def load(data_only: bool) -> Any:
        with blaming(source, "xlsx", Exception), warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles, which we do not read
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=data_only)
            for sheet in book.worksheets:
                sheet.reset_dimensions()
        return contextlib.closing(book)

    blank: set[int] = set()
    with load(data_only=True) as book:
        sheet = _choose_sheet(source, book.worksheets, wanted)
        text = source.followed_by(
            _as_csv(source, _filled_down(_values(sheet, blank), _merged_cells(source, sheet))), True
        )
        text.name, source.facts["sheet"] = "sheet.csv", repr(sheet.title)
        yield text
    if blank:
        with load(data_only=False) as book:
            for line, row in zip(range(1, max(blank) + 1), book[sheet.title].values, strict=False):
                if line in blank and any(row):
                    source.fail("its formulas have no saved values: open and save the file in a spreadsheet", line)


def _choose_sheet(source: Source, sheets: list[Any], wanted: str | int | None) -> Any:
    titles = [sheet.title for sheet in sheets]
    if wanted is None and sheets:
        with blaming(source, "xlsx", Exception):
            filled = [sheet for sheet in sheets if any(x is not None for row in sheet.values for x in row)]
        if len(filled) > 1:
            others = [sheet.title for sheet in filled[1:]]
            doubt(f"only its first sheet, {filled[0].title!r}, is read: give sheet= for it or one of {others!r:.200}")
        return (filled or sheets)[0]
    keys = [k if isinstance(wanted, int) else folded(title) for k, title in enumerate(titles)]
    key = folded(wanted) if isinstance(wanted, str) else wanted
    if key not in keys:
        source.fail(f"sheet={wanted!r:.40} is not one of its sheets, which are {titles!r:.300}, counted from 0")
    return sheets[keys.index(key)]


def _values(sheet: Any, blank: set[int]) -> Iterator[tuple[Any, ...]]:
    """Note the lines that have cells but no values, as formulas do until they are calculated."""
    for line, row in enumerate(sheet.rows, 1):
        # A formula that gave empty text has another type.
        if row and all(cell.value is None and cell.data_type == "n" for cell in row):
            blank.add(line)
        yield tuple(cell.value for cell in row)


def _merged_cells(source: Source, sheet: Any) -> dict[int, list[int]]:
    """List, for each line, the columns that are merged with the cell above. openpyxl skips them when it streams."""
    from openpyxl.utils import range_boundaries

    merged: dict[int, list[int]] = {}
    with blaming(source, "xlsx", Exception), sheet._get_source() as xml:
        tail = b""
        while chunk := xml.read(1 << 20):
            text, _, tail = (tail + chunk).rpartition(b">")
            for span in re.findall(rb'mergeCell ref="(\w+:\w+)"', text):
                column, top, _, bottom = range_boundaries(span.decode())
                for line in range(top + 1, bottom + 1):
                    merged.setdefault(line, []).append(column - 1)
    return merged


def _filled_down(rows: Iterator[tuple[Any, ...]], merged: dict[int, list[int]]) -> Iterator[tuple[Any, ...]]:
    above: tuple[Any, ...] = ()
    for line, row in enumerate(rows, 1):
        if line in merged and any(value is not None for value in row):
            row = tuple(above[k] if k in merged[line] and k < len(above) else value for k, value in enumerate(row))
        yield (above := row)


def _as_csv(source: Source, rows: Iterator[tuple[Any, ...]]) -> Iterator[bytes]:
    width = 2
    with blaming(source, "xlsx", Exception):
        while some := list(itertools.islice(rows, _ROWS_AT_ONCE)):
            text, width = io.StringIO(), max(width, *map(len, some))
            csv.writer(text).writerows([*map(_cell_text, row), *[""] * (width - len(row))] for row in some)
            yield text.getvalue().encode()


def _cell_text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        value = value.date()
    return "" if value is None else str(value).strip(" \t")
