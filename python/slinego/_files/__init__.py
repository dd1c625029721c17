"""Opens a hypergraph file."""

from __future__ import annotations

import codecs
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from .._hypergraph.hypergraph import Hypergraph
from .._native.options import check_choice, check_flag, check_integer
from .._reading.columns import check_columns
from .._reading.tables import check_cleaning


def read(
    path: str | os.PathLike[str],
    format: str | None = None,
    edge: str | int | Sequence[str | int] | None = None,
    node: str | int | None = None,
    header: bool | None = None,
    *,
    delimiter: str | None = None,
    comments: bool | None = None,
    encoding: str | None = None,
    split: str | None = None,
    weight: str | int | None = None,
    rows: str = "nodes",
    skip_columns: int = 0,
    sheet: str | int | None = None,
    missing: str = "error",
    normalize: bool = False,
) -> Hypergraph:
    """Read a hypergraph from a file, which may be compressed with gzip, bzip2, xz or zstd.

    Labels stay as typed. A column of text becomes integers only if every value is a plainly written one.
    Where the content cannot tell what is meant, one warning names each option that settles it.

    Parameters
    ----------
    path : str or path
        A file, or a folder that holds one hypergraph.
    format : str, optional
        For one incidence a row: ``"pairs"``, ``"csv"``, ``"tsv"``, ``"snap"``, ``"konect"``, ``"parquet"``, ``"arrow"``
        or ``"xlsx"``. For one hyperedge a line: ``"lines"``. For an incidence matrix: ``"matrix"`` or ``"mtx"``.
        Or ``"simplices"``, ``"gmt"``, ``"gmx"``, ``"hmetis"``, ``"hygra"``, ``"pajek"``, ``"spmf"``, ``"hgf"``,
        ``"pace"``, ``"hif"`` or ``"xgi"``. By default it is found from the content and the name.
    edge, node : str or int, optional
        The columns of the hyperedge and of the node: a name, or a position from 0. By default, the first two.
        A list for ``edge`` makes each label a tuple. With ``"lines"``, ``edge=0`` makes the first cell the label.
    header : bool, optional
        Whether the first row names the columns.
    delimiter : str, optional
        The character between cells. A space means any run of blanks.
    comments : bool, optional
        Whether every line that starts with ``#`` or ``%`` is a comment, or none is.
    encoding : str, optional
        By default UTF-8, UTF-16 and Windows-1252 are recognised.
    split, weight, missing, normalize
        As for `Hypergraph.from_table`. In a matrix, ``missing="skip"`` reads ``NA`` as zero.
    rows : str
        What the rows of a matrix are: ``"nodes"`` or ``"edges"``.
    skip_columns : int
        The leading cells of each line that are not nodes. In a matrix, the first of them names the row.
    sheet : str or int, optional
        A worksheet's name, or its position from 0. By default, the first with any content.

    Raises
    ------
    ValueError
        If the file is malformed. The message gives the file, the line and the cause.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "papers.csv")
    ...     _ = path.write_text("Author;Paper\\nAda;007\\nBo;007\\nBo;8\\n")
    ...     slinego.read(path, edge="paper", node="author").edge_labels
    Labels(['007', '8'])
    """
    options = {name: value for name, value in locals().items() if name != "path"}
    return read_with_facts(path, **options)[0]


def read_with_facts(
    path: Any, format: Any, edge: Any, node: Any, header: Any, delimiter: Any, comments: Any, encoding: Any,
    split: Any, weight: Any, rows: Any, skip_columns: Any, sheet: Any, missing: Any, normalize: Any,
) -> tuple[Hypergraph, dict[str, str]]:  # fmt: skip
    from .formats import FORMATS, read_file
    from .source import Options

    if not isinstance(path, (str, os.PathLike)):
        raise TypeError(
            f"path must be the path of a file, not {type(path).__name__}: give data in memory to slinego.Hypergraph"
        )
    check_choice("format", format, (None, *FORMATS))
    check_choice("rows", rows, ("nodes", "edges"))
    header, comments = (
        None if given is None else check_flag(name, given)
        for name, given in (("header", header), ("comments", comments))
    )
    if delimiter is not None and not (isinstance(delimiter, str) and len(delimiter) == 1 and delimiter not in "\r\n\0"):
        raise ValueError(f"delimiter must be one character, not {delimiter!r:.40}")
    if encoding is not None:
        try:
            "a".encode(codecs.lookup(encoding).name)
        except (LookupError, TypeError):
            raise ValueError(f"encoding must name a text encoding, such as 'cp1251', not {encoding!r:.40}") from None
    if sheet is not None and not isinstance(sheet, str):
        sheet = check_integer("sheet", sheet, 0)
    columns, cleaning = check_columns(edge, node, weight), check_cleaning(split, missing, normalize)
    skipped = check_integer("skip_columns", skip_columns, 0, 2**31)
    options = Options(format, columns, header, delimiter, comments, encoding, cleaning, rows, skipped, sheet)
    found, facts = read_file(Path(path).expanduser(), options)
    return Hypergraph(found), facts
