"""Columnar tables: Parquet and Arrow."""

from __future__ import annotations

import contextlib
import functools
import itertools
from collections.abc import Callable, Iterator
from typing import Any

import pyarrow as pa

from .._incidence.incidence import Incidence
from .._objects.frames import Frame
from .._objects.tables import from_frame
from .._reading.cells import PREVIEW_ROWS
from .._reading.doubts import current, doubt
from .._reading.options import Options
from .source import Source, data_files

_WIDE = 50  # columns
_UNNAMED_INDEX = "__index_level_"


def read_parquet(source: Source, options: Options) -> Incidence:
    import pyarrow.parquet as pq

    with blaming(source, "Parquet"):
        file = pq.ParquetFile(_seekable(source))

    def head(names: list[str]) -> pa.Table:
        batches = file.iter_batches(PREVIEW_ROWS, columns=names) if file.num_row_groups else ()
        first = list(itertools.islice(batches, 1))
        return pa.Table.from_batches(first, None if first else file.schema_arrow)

    return _from_table(source, options, file.schema_arrow, head, file.read)


def read_parquet_folder(source: Source, options: Options) -> Incidence:
    import pyarrow.dataset as ds

    from .._store.folder import MANIFEST

    if (source.path / MANIFEST).exists() and not options.columns:
        doubt("this is a stored line graph, and its edges are read as pairs: open it with read_linegraph")
    with blaming(source, "Parquet"):
        files = [path.as_posix() for path in data_files(source.path)]
        dataset = ds.dataset(files, format="parquet", partitioning="hive", partition_base_dir=source.path.as_posix())
    return _from_table(source, options, dataset.schema, functools.partial(dataset.head, PREVIEW_ROWS), dataset.to_table)


def read_arrow(source: Source, options: Options) -> Incidence:
    from pyarrow import feather

    with blaming(source, "Arrow"):
        if source.head.startswith((b"ARROW1", b"FEA1")):
            table = feather.read_table(_seekable(source))
        else:
            table = pa.ipc.open_stream(source.read_bytes()).read_all()
    return _from_table(source, options, table.schema, table[:PREVIEW_ROWS].select, table.select)


def _seekable(source: Source) -> Any:
    return str(source.path) if source.is_plain_file else pa.BufferReader(source.read_bytes())


def _from_table(
    source: Source,
    options: Options,
    schema: pa.Schema,
    head: Callable[[list[str]], pa.Table],
    load: Callable[[list[str]], pa.Table],
) -> Incidence:
    @functools.cache
    def read(*names: str, whole: bool = True) -> pa.Table:
        with blaming(source, "table"):
            table = (load if whole else head)(list(names))
            table.validate(full=True)
        return table

    index = [] if options.edge is not None or options.node is not None else _pandas_index(schema)
    stored = list(dict.fromkeys(index + schema.names)) if index else schema.names
    names = ["" if name.startswith(_UNNAMED_INDEX) else name for name in stored]
    is_whole = len(stored) > _WIDE and not options.columns  # a matrix, most likely, which is quicker to read at once

    def column(k: int, whole: bool = True) -> pa.ChunkedArray:
        return read(*(stored if is_whole else [stored[k]]), whole=whole)[stored[k]]

    try:
        found = from_frame(Frame(names, column, None, lambda k: column(k, False), bool(index)), options)
    except (TypeError, KeyError) as error:
        source.fail(str(error))
    if index and names[0] and current().layout == "pairs":
        remedy = f"give edge={names[0]!r}, node={names[1]!r} if that is right, or other columns"
        doubt(f"has a pandas index, which is taken to come first: {remedy}")
    return found


def _pandas_index(schema: pa.Schema) -> list[str]:
    """Name the columns of an index, which pandas shows first and stores last."""
    try:
        stored = list(schema.pandas_metadata["index_columns"])
    except (TypeError, KeyError, ValueError):
        return []
    return [name for name in stored if name in schema.names]


@contextlib.contextmanager
def blaming(
    source: Source, kind: str, errors: Any = (pa.ArrowException, OSError, KeyError, UnicodeError)
) -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise
    except pa.ArrowNotImplementedError as error:
        source.fail(f"pyarrow cannot read it ({error!s:.200}): load it as it was saved, and use Hypergraph.from_table")
    except errors as error:
        source.fail(f"not a valid {kind} file; it may be truncated ({error!s:.200})")
