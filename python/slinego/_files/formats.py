"""Readers for the files that people have. docs/formats.md gives their rules."""

from __future__ import annotations

import contextlib
from collections.abc import Callable
from pathlib import Path

from .._incidence.incidence import Incidence
from .._reading import tables
from .._reading.doubts import Doubts
from . import columnar, genesets, hif, lists, matrix, networks, numbered, numeric, pairs, pajek
from .detect import binary_format, detect, find_in_folder
from .markers import without_markers
from .source import Options, Source
from .tokens import typed
from .xlsx import sheet_as_csv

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
    "hif": hif.read_json,
    "xgi": hif.read_json,
}
FORMATS = tuple(_READERS)
_COLUMNAR, _TEXT_TABLES = ("parquet", "arrow"), ("pairs", "csv", "tsv", "xlsx")
_TABLES = (*_TEXT_TABLES, *_COLUMNAR, "snap", "konect")
_WITH_TYPES = (*_COLUMNAR, "hif", "xgi")


def read_file(path: Path, options: Options) -> tuple[Incidence, dict[str, str]]:
    """Return the hypergraph, and the facts of how it was read."""
    options = options._replace(format_given=options.format is not None)
    if path.is_dir():
        path = find_in_folder(path)
    with Doubts(path), contextlib.closing(Source.open(path, options.encoding)) as source:
        rows = _read_source(source, options)
        is_text = source.facts["format"] not in _WITH_TYPES
        refined = tables.cleaned(
            without_markers(rows, options.cleaning.skip_missing) if is_text else rows, options.cleaning
        )
    if refined is not rows and is_text:
        refined = refined._replace(edge_labels=typed(refined.edge_labels), node_labels=typed(refined.node_labels))
    return refined, source.facts


def _read_source(source: Source, options: Options) -> Incidence:
    """A workbook or a columnar file may hold pairs or a matrix, so its format is only the container's."""
    format = options.format or ("parquet" if source.path.is_dir() else detect(source, options))
    container = (
        "parquet"
        if source.path.is_dir()
        else binary_format(source)
        if format in ("matrix", "lines", "pairs")
        else format
    )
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
    if format in (*_TEXT_TABLES, "lines") and matrix.takes_as_matrix(options, matrix.suspected_grid(source, options)):
        format = "matrix"
    source.facts["format"] = format
    _check_options(source, options, format)
    return _READERS[format](source, options)


def _check_options(source: Source, options: Options, format: str) -> None:
    for name, is_given, formats, kind in (
        ("edge", options.columns.edge is not None, (*_TABLES, "lines"), "tables of pairs and lines"),
        ("node", options.columns.node is not None, _TABLES, "tables of pairs"),
        ("weight", options.columns.weight is not None, _TABLES, "tables of pairs"),
        ("header", options.header is not None, (*_TABLES, "lines", "matrix"), "tables"),
        ("rows", options.rows != "nodes", ("matrix", "mtx"), "matrices"),
        ("skip_columns", options.skip_columns, ("lines", "matrix"), "lines and matrices"),
    ):
        if is_given and format not in formats:
            source.fail(f"{name}= applies to {kind}, and this is read as {format!r}: drop it, or give format=")
