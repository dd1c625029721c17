"""Tables that are not text: Parquet, Arrow and xlsx."""

from __future__ import annotations

import contextlib
import csv
import datetime
import io
import itertools
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import pyarrow as pa

from .._inputs import tables
from .._inputs.incidence import Incidence
from .._options import require
from .header import choose_columns
from .pairs import read_pairs
from .source import Options, Source

_SHEET_ROWS_AT_ONCE = 20_000


def read_parquet(source: Source, options: Options) -> Incidence:
    import pyarrow.parquet as pq

    with _blaming(source, "Parquet"):
        file = pq.ParquetFile(_seekable(source, b"PAR1"))
    return _from_table(source, options, file.schema_arrow, lambda names: file.read(names))


def read_parquet_folder(path: Path, options: Options) -> Incidence:
    import pyarrow.dataset as ds

    source = Source(path, iter(()))
    with _blaming(source, "Parquet"):
        dataset = ds.dataset(path, format="parquet")
    return _from_table(source, options, dataset.schema, lambda names: dataset.to_table(names))


def read_arrow(source: Source, options: Options) -> Incidence:
    from pyarrow import feather

    with _blaming(source, "Arrow"):
        if source.head.startswith((b"ARROW1", b"FEA1")):
            table = feather.read_table(_seekable(source, source.head[:4]))
        else:
            table = pa.ipc.open_stream(source.read_bytes()).read_all()
    return _from_table(source, options, table.schema, table.select)


def read_xlsx(source: Source, options: Options) -> Incidence:
    """Read the first sheet that has anything, as CSV, so that the rules for titles, headers and labels are the same."""
    openpyxl = require("openpyxl", "reading xlsx")
    data = io.BytesIO(source.read_bytes())
    with _blaming(source, "xlsx", Exception), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles, which we do not read
        book = openpyxl.load_workbook(data, read_only=True, data_only=True)
        for sheet in book.worksheets:
            sheet.reset_dimensions()
        sheets = [sheet for sheet in book.worksheets if any(x is not None for row in sheet.values for x in row)]
    if len(sheets) > 1:
        source.warn(f"only its first sheet, {sheets[0].title!r}, is read: to read another, save it by itself")
    with contextlib.closing(book):
        text = Source(source.path, _as_csv(source, sheets[0].values if sheets else iter(())))
        return read_pairs(text, options._replace(delimiter=","))


def _as_csv(source: Source, rows: Iterator[tuple[Any, ...]]) -> Iterator[bytes]:
    width = 2
    with _blaming(source, "xlsx", Exception):
        while some := list(itertools.islice(rows, _SHEET_ROWS_AT_ONCE)):
            text, width = io.StringIO(), max(width, *map(len, some))
            csv.writer(text).writerows([*map(_cell_text, row), *[""] * (width - len(row))] for row in some)
            yield text.getvalue().encode()


def _cell_text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        value = value.date()
    return "" if value is None else str(value).strip(" \t")


def _seekable(source: Source, magic: bytes) -> Any:
    if source.path.is_file():
        with open(source.path, "rb") as file:
            if file.read(len(magic)) == magic:
                return str(source.path)
    return pa.BufferReader(source.read_bytes())


def _from_table(
    source: Source, options: Options, schema: pa.Schema, load: Callable[[list[str]], pa.Table]
) -> Incidence:
    if len(schema) < 2:
        source.fail(f"it has {len(schema)} column(s), and needs two: the hyperedge and the node")
    names = [schema.names[k] for k in choose_columns(source, options, schema.names)]
    with _blaming(source, "table"):
        table = load(names)
        table.validate(full=True)
        edges, nodes = (table[name] for name in names)
    try:
        return tables.from_columns(edges, nodes, (f"column {names[0]!r}", f"column {names[1]!r}"))
    except (TypeError, ValueError) as error:
        source.fail(str(error))


@contextlib.contextmanager
def _blaming(
    source: Source, kind: str, errors: Any = (pa.ArrowException, OSError, KeyError, UnicodeError)
) -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise
    except errors as error:
        source.fail(f"not a valid {kind} file; it may be truncated ({error!s:.200})")
