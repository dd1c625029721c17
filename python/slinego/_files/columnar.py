"""Columnar tables: Parquet and Arrow."""

from __future__ import annotations

import contextlib
import functools
import itertools
from collections.abc import Callable, Iterator
from typing import Any

import pyarrow as pa

from .._incidence.incidence import Incidence, transposed
from .._reading import matrices, tables
from .._reading.columns import PREVIEW_ROWS, choose_columns
from .._reading.doubts import doubt
from .._reading.frames import Frame
from .matrix import takes_as_matrix
from .pairs import describe_columns
from .source import STDIN, Options, Source

_UNNAMED_INDEX = "__index_level_"


def read_parquet(source: Source, options: Options) -> Incidence:
    import pyarrow.parquet as pq

    with blaming(source, "Parquet"):
        file = pq.ParquetFile(_seekable(source, b"PAR1"))

    def head(names: list[str]) -> pa.Table:
        batches = file.iter_batches(PREVIEW_ROWS, columns=names) if file.num_row_groups else ()
        first = list(itertools.islice(batches, 1))
        return pa.Table.from_batches(first, None if first else file.schema_arrow)

    return _from_table(source, options, file.schema_arrow, head, file.read)


def read_parquet_folder(source: Source, options: Options) -> Incidence:
    import pyarrow.dataset as ds

    from .._store.folder import MANIFEST

    if (source.path / MANIFEST).exists() and not options.columns.listed():
        doubt("this is a stored line graph, and its edges are read as pairs: open it with read_linegraph")
    with blaming(source, "Parquet"):
        dataset = ds.dataset(source.path, format="parquet")
    return _from_table(source, options, dataset.schema, functools.partial(dataset.head, PREVIEW_ROWS), dataset.to_table)


def read_arrow(source: Source, options: Options) -> Incidence:
    from pyarrow import feather

    with blaming(source, "Arrow"):
        if source.head.startswith((b"ARROW1", b"FEA1")):
            table = feather.read_table(_seekable(source, source.head[:4]))
        else:
            table = pa.ipc.open_stream(source.read_bytes()).read_all()
    return _from_table(source, options, table.schema, table[:PREVIEW_ROWS].select, table.select)


def _seekable(source: Source, magic: bytes) -> Any:
    if source.path != STDIN and source.path.is_file():
        with open(source.path, "rb") as file:
            if file.read(len(magic)) == magic:
                return str(source.path)
    return pa.BufferReader(source.read_bytes())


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

    index = [] if options.columns.edge is not None or options.columns.node is not None else _pandas_index(schema)
    stored = list(dict.fromkeys(index + schema.names)) if index else schema.names
    names = ["" if name.startswith(_UNNAMED_INDEX) else name for name in stored]
    frame = Frame(names, lambda k: read(stored[k])[stored[k]], head=lambda k: read(stored[k], whole=False)[stored[k]])
    try:
        is_chosen = options.columns.listed() and options.format != "matrix"
        if not is_chosen and takes_as_matrix(options, grid := matrices.frame_grid(frame)):
            source.facts["columns"] = f"a matrix whose rows are {options.rows}"
            every = read(*stored)
            found = matrices.from_labelled(Frame(names, lambda k: every[stored[k]]), grid.row_names or bool(index))
            return found if options.rows == "nodes" else transposed(found)
        if index and names[0] and len(names) > 1:
            doubt(
                f"has a pandas index, which is taken to come first: give edge={names[0]!r}, node={names[1]!r} "
                "if that is right, or other columns"
            )
        source.facts["columns"] = describe_columns(choose_columns(options.columns, names), names)
        return tables.from_frame(frame, options.columns, options.cleaning.skip_missing)
    except (TypeError, KeyError) as error:
        source.fail(str(error))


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
