"""Readers for the files that people have. docs/formats.md gives their rules."""

from __future__ import annotations

import contextlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from .._incidence.incidence import Incidence
from .._reading.cleaning import Found, cleaned
from .._reading.doubts import Reading
from .._reading.grids import takes_as_matrix
from .._reading.options import Options
from . import columnar, genesets, lists, matrix, networks, numbered, numeric, pairs, pajek
from .archives import unpacked
from .detect import binary_format, detect
from .json_files import read_json
from .several import find_in_folder, read_several
from .source import STAND_IN, Source, title_of
from .xlsx import sheet_as_csv

_JSON = ("json", "jsonl", "hif", "xgi")
_READERS: dict[str, Callable[[Source, Options], Incidence]] = {
    **dict.fromkeys(("pairs", "csv", "tsv", "xlsx"), pairs.read_pairs),
    "snap": networks.read_snap,
    "konect": networks.read_konect,
    "parquet": columnar.read_parquet,
    "arrow": columnar.read_arrow,
    "matrix": matrix.read_matrix,
    "lines": lists.read_lines,
    "simplices": lists.read_simplices,
    "gmt": genesets.read_gmt,
    "gmx": genesets.read_gmx,
    "hmetis": numeric.read_hmetis,
    "hygra": numeric.read_hygra,
    "mtx": numeric.read_matrix_market,
    "pajek": pajek.read_pajek,
    "spmf": numbered.read_spmf,
    "hgf": numbered.read_hgf,
    "pace": numbered.read_pace,
    **dict.fromkeys(_JSON, read_json),
}
FORMATS = tuple(_READERS)
_COLUMNAR, _TEXT_TABLES = ("parquet", "arrow"), ("pairs", "csv", "tsv", "xlsx")
_TABLES = (*_TEXT_TABLES, *_COLUMNAR, "snap", "konect")


def read_files(sources: list[Any], options: Options) -> Found:
    """Take paths or open files."""
    title = title_of(sources[0]) + f" and {len(sources) - 1:,} more" * (len(sources) > 1)
    with Reading(title) as reading:
        files = [file for x in sources for file in (find_in_folder(x) if isinstance(x, Path) and x.is_dir() else [x])]
        if len(files) == 1:
            reading.path = title_of(files[0])
        rows = _read_one(files[0], options) if len(files) == 1 else read_several(files, options, _read_one)
        return cleaned(rows, options, is_text=reading.facts["format"] not in (*_COLUMNAR, *_JSON))


def _read_one(given: Any, options: Options) -> Incidence:
    mark = options.comments if isinstance(options.comments, str) else ""
    options = options._replace(comments=False) if mark else options
    with (
        contextlib.closing(Source.open(given, options.encoding, mark)) as file,
        contextlib.closing(unpacked(file)) as source,
    ):
        delimiter = options.delimiter or ","
        if (len(delimiter) > 1 or not delimiter.isascii()) and binary_format(source) is None:
            return _read_source(source.with_stand_in(delimiter), options._replace(delimiter=STAND_IN))
        return _read_source(source, options)


def _read_source(source: Source, options: Options) -> Incidence:
    """A workbook or a columnar file may hold pairs or a matrix, so its format is only the container's."""
    format = options.format or ("parquet" if source.path.is_dir() else detect(source, options))
    container = binary_format(source) if format in ("matrix", "lines", "pairs") else format
    container = "parquet" if source.path.is_dir() else container
    source.facts["format"] = container or format
    if options.sheet is not None and container != "xlsx":
        source.fail(f"sheet= applies to xlsx, and this is read as {format!r}: drop it")
    if container not in ("xlsx", *_COLUMNAR) and source.head.startswith(b"PK\x03\x04"):
        source.fail(f"this is a workbook, which format={format!r} cannot read: drop format=, or save the sheet as text")
    if container in _COLUMNAR:
        _check_options(source, options, "matrix" if format == "matrix" or options.rows == "edges" else container)
        reader = columnar.read_parquet_folder if source.path.is_dir() else _READERS[container]
        return reader(source, options._replace(format=format))
    if container != "xlsx":
        return _read_text(source, options._replace(format=format))
    with sheet_as_csv(source, options.sheet) as text:
        format = "lines" if options.skip_columns and format == "xlsx" else format
        rows = _read_text(text, options._replace(format=format, delimiter=","))
    for name in ("delimiter", "encoding"):
        source.facts.pop(name, None)
    return rows


def _read_text(source: Source, options: Options) -> Incidence:
    format = options.format or ""
    if format in (*_TEXT_TABLES, "lines") and takes_as_matrix(options, matrix.suspected_grid(source, options)):
        format = "matrix"
    source.facts["format"] = format
    _check_options(source, options, format)
    return _READERS[format](source, options)


def _check_options(source: Source, options: Options, format: str) -> None:
    for name, is_given, formats, kind in (
        ("edge", options.edge is not None, (*_TABLES, *_JSON, "lines"), "tables of pairs and lines"),
        ("node", options.node is not None, (*_TABLES, *_JSON), "tables of pairs"),
        ("weight", options.weight is not None, (*_TABLES, *_JSON), "tables of pairs"),
        ("header", options.header is not None, (*_TABLES, "lines", "matrix"), "tables"),
        ("rows", options.rows != "nodes", ("matrix", "mtx"), "matrices"),
        ("skip_columns", options.skip_columns, ("lines", "matrix"), "lines and matrices"),
    ):
        if is_given and format not in formats:
            source.fail(f"{name}= applies to {kind}, and this is read as {format!r}: drop it, or give format=")
