"""Text that lists the nodes of each hyperedge."""

from __future__ import annotations

import contextlib
import re
from pathlib import Path

import numpy as np

from .._incidence.incidence import Incidence, from_codes, from_sizes
from .._incidence.labels import Labels
from .._reading.cells import is_number, typed
from .._reading.checks import order
from .._reading.columns import choose_columns
from .._reading.doubts import current, doubt
from .._reading.options import Options, as_list
from .._reading.splitting import CLOSERS, replace_nodes
from .header import doubt_counts, find_lines_header
from .numeric import Cursor
from .sniff import Row, doubt_dialect, sample_lists
from .source import Source
from .tokens import LISTS, Dialect, read_cells, read_labels

SIMPLICES_NAME = re.compile(r"(.*)(nverts|simplices)\.txt(\.\w+)?", re.IGNORECASE)
_OPENS_LIST = re.compile(r"""[\[{(](['"].*|[^\]})]*[\]})]?)""")  # unlike (S)-lactate
_PRINTED_ITEM = re.compile(r"""^[\[{(]* ?(['"]?)(.*?)\1 ?[\]})]{0,3}$""")


def read_lines(source: Source, options: Options) -> Incidence:
    if isinstance(options.edge, str) and options.header is None:
        options = options._replace(header=True)
    sample, current().layout = sample_lists(source, options), "lines"
    doubt_dialect(source, options, sample)
    header = None if options.header is False else find_lines_header(sample.rows)
    dialect, rows = sample.dialect, sample.rows[header if options.header else 0 :]
    leading = max(options.skip_columns, options.edge is not None)
    numbered = [all(is_number(cell) for cell in row.cells[leading:] if cell) for row in rows]
    if options.header and rows:
        dialect = dialect._replace(skip=rows[0].next_line)
    elif options.header is None and len(rows) > 2 and all(numbered[1:]) and not numbered[0]:
        table = ", or format='pairs' if it names the columns of a table" * (len(sample.widths) == 1)
        remedy = f"give header=True to confirm it, header=False to keep it{table}"
        doubt(f"is text above lines of numbers, and is skipped: {remedy}", rows[0].first_line + 1)
        return read_lines(source, options._replace(header=True))
    elif header is not None and len(rows) > 1 and all(len(row.cells) < 2 for row in rows[:header]):
        doubt(
            f"{rows[header].cells[:4]} is read as a hyperedge: give header=True if it is none",
            rows[header].first_line + 1,
        )
    source.facts["header"] = f"line {dialect.skip}" if options.header else "none"
    if leading:
        found = _read_after_columns(source, options, dialect, rows[0] if options.header and rows else None)
    else:
        marks_are_data = None if rows and all(numbered[bool(options.header) :]) else False
        sizes, _, nodes, *_ = read_labels(source, options, LISTS, dialect, marks_are_data)
        found = from_sizes(sizes, nodes.codes, Labels(range(len(sizes))), nodes.labels)
    if are_printed(rows):
        bare = (_PRINTED_ITEM.sub(r"\2", str(label)) for label in found.node_labels)
        found = replace_nodes(found, [[label] * bool(label) for label in bare])
        return found._replace(node_labels=typed(found.node_labels))
    if options.header is None:
        doubt_counts(rows, len(found.edge_labels))
    if not leading:
        order.doubt_lines(sizes, nodes.codes, found, options)
    return found


def are_printed(rows: list[Row]) -> bool:
    """Tell whether each line is a list as Python prints it."""
    return bool(rows) and all(_OPENS_LIST.fullmatch(row.cells[0]) and row.cells[-1].endswith(CLOSERS) for row in rows)


def _read_after_columns(source: Source, options: Options, dialect: Dialect, header: Row | None) -> Incidence:
    """The nodes follow the skipped cells and the label."""
    cells = read_cells(source, options, dialect, False, unquoted=".gmt" in source.name)
    cells = cells.where(np.isin(cells.records, cells.records[cells.filled]))
    edge = None
    if options.edge is not None:
        edge, *more = as_list(choose_columns(options, header.cells if header else []).edge)
        if more:
            source.fail("with format='lines', edge= is one column")
    first = max(options.skip_columns, 0 if edge is None else edge + 1)
    source.facts["columns"] = f"{'' if edge is None else f'hyperedge {edge}, '}nodes from {first} on"
    if edge is not None:
        named = np.zeros(len(cells.sizes), bool)
        named[cells.records[(cells.places == edge) & cells.filled]] = True
        if not named.all() and not options.skip_missing:
            source.fail(
                f"cell {edge + 1} is empty; fill it in, or give missing='skip'", int(cells.lines[named.argmin()])
            )
        cells = cells.where(named[cells.records])
    is_node = (cells.places >= first) & cells.filled
    nodes, records = cells.labels(is_node), cells.records[is_node]
    if edge is None:
        return from_codes(records, nodes.codes, Labels(range(len(cells.sizes))), nodes.labels)
    names = cells.labels(cells.starts + edge)
    if len(names.labels) < len(names.codes):
        name = names.labels[int(np.bincount(names.codes).argmax())]
        doubt(f"several lines are named {name!r:.40}, and are read as one: skip_columns=1 keeps them apart, unnamed")
    return from_codes(names.codes[records], nodes.codes, names.labels, nodes.labels)


def read_simplices(source: Source, options: Options) -> Incidence:
    """Read Benson's two files, given either: the size of each hyperedge, and all their nodes in a row."""
    name = SIMPLICES_NAME.fullmatch(source.path.name)
    if name is None:
        source.fail("this format is a pair of files, named NAME-nverts.txt and NAME-simplices.txt")
    has_sizes = name[2].lower() == "nverts"
    with contextlib.closing(Source.open(_partner(source, name[1], has_sizes), options.encoding)) as other:
        counts, members = (source, other) if has_sizes else (other, source)
        cursor = Cursor(counts)
        sizes = cursor.integers(cursor.remaining, "a hyperedge's size", 0, 2**31 - 1).astype(np.int64)
        nodes = read_labels(members, options, LISTS, Dialect(",", True), None).nodes
    if sizes.sum() != len(nodes.codes):
        members.fail(f"it has {len(nodes.codes)} nodes, but {counts.path.name} counts {sizes.sum()}: one is truncated")
    return from_sizes(sizes, nodes.codes, Labels(range(len(sizes))), nodes.labels)


def _partner(source: Source, prefix: str, has_sizes: bool) -> Path:
    wanted = "simplices" if has_sizes else "nverts"
    for path in sorted(source.path.parent.iterdir()):
        name = SIMPLICES_NAME.fullmatch(path.name)
        if name is not None and (name[1].lower(), name[2].lower()) == (prefix.lower(), wanted):
            return path
    raise FileNotFoundError(f"{source.path} needs {prefix}{wanted}.txt beside it, and there is none")
