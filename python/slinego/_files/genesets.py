"""Gene sets: GMT has one on each line, and GMX one in each column. Both give a name, a description and the genes."""

from __future__ import annotations

import re

import numpy as np

from .._incidence.encode import encode_objects
from .._incidence.incidence import Incidence, from_codes, from_sizes, relabelled
from .._reading.cells import PREVIEW_ROWS, is_number
from .._reading.doubts import doubt
from .._reading.options import Options
from .sniff import is_marked
from .source import Source
from .tokens import NAMED, Dialect, read_cells, read_labels

_NO_DESCRIPTION = re.compile(r"|na|n/a|null|none|(https?|ftp)://.*", re.IGNORECASE)
_WEIGHTED_GENE = re.compile(r"(.+),-?\d+\.\d+")  # as Enrichr writes


def read_gmt(source: Source, options: Options) -> Incidence:
    delimiter = options.delimiter or "\t"
    sizes, names, nodes, *_ = read_labels(source, options, NAMED, Dialect(delimiter, False), True)
    found = from_sizes(sizes, nodes.codes, names.labels, nodes.labels)
    _doubt_descriptions(_rows(source, delimiter))
    if options.split is not None or not len(nodes.labels):
        return found
    if all(_WEIGHTED_GENE.fullmatch(str(gene)) for gene in (nodes.labels[0], *nodes.labels[-100:])):
        return relabelled(found, None, encode_objects([_WEIGHTED_GENE.sub(r"\1", gene) for gene in nodes.labels], str))
    return found


def read_gmx(source: Source, options: Options) -> Incidence:
    cells = read_cells(source, options, Dialect(options.delimiter or "\t", False), True, unquoted=True)
    records, places, filled = cells.records, cells.places, cells.filled
    top = records[filled][0] if filled.any() else 0
    named = (records == top) & filled
    names, genes = cells.labels(named), (records > top + 1) & filled
    if len(names.labels) < len(names.codes):
        source.fail("two sets have one name: rename one of them", int(cells.lines[top]))
    if (stray := genes & ~np.isin(places, places[named])).any():
        source.fail("a gene stands in a column that has no name", int(cells.lines[records[stray.argmax()]]))
    if np.isin(cells.codes[(records == top + 1) & filled], cells.codes[genes]).any():
        doubt("is skipped as the descriptions, but holds genes: put a line of 'na' above it", int(cells.lines[top + 1]))
    order = np.flatnonzero(genes)[np.argsort(places[genes], kind="stable")]
    nodes = cells.labels(order)
    return from_codes(np.searchsorted(places[named], places[order]), nodes.codes, names.labels, nodes.labels)


def recognise(source: Source) -> str | None:
    """Tell GMT and GMX from other text with tabs, and doubt what only resembles them."""
    rows = _rows(source, "\t")
    if len(rows) < 2 or len(rows[0]) < 2:
        return None
    genes = [_filled(row) for row in rows[2:]]
    if 2 * sum("://" in row[-1] for row in genes if row) > len(genes):  # only a description is ever an address
        return None
    described = len(rows[1]) > 1 and all(map(_NO_DESCRIPTION.fullmatch, rows[1])) and set(rows[1]) != {"NA"}
    if described and any(rows[1]) and genes and len(set(rows[0])) == len(rows[0]):
        return "gmx"
    rows = [row for row in rows if any(row)]
    names = [row[0] for row in rows]
    if len(rows) < 2 or min(map(len, rows)) < 2 or len(set(names)) < len(names) or all(map(is_number, names)):
        return None
    members, widths = [gene for row in rows for gene in _filled(row[2:])], {len(_filled(row[2:])) for row in rows}
    if all(_NO_DESCRIPTION.fullmatch(row[1]) or row[0] == row[1] for row in rows):
        return "gmt" if members and (len(widths) > 1 or not all(map(is_number, members))) else None
    distinct = set(members)
    if len(widths) > 1 and len(distinct) < len(members) and all(distinct.isdisjoint(row[:2]) for row in rows):
        doubt(
            "each line is read as a name, a description and the nodes: give format='gmt' to confirm it, "
            "or format='lines' with edge=0 if the second cell is a node, or without it if the first is too"
        )
        return "gmt"
    return None


def _rows(source: Source, delimiter: str) -> list[list[str]]:
    lines = (line for line in source.sample[:PREVIEW_ROWS] if not is_marked(line))
    return [line.replace('"', "").rstrip(" ").split(delimiter) for line in lines]


def _filled(cells: list[str]) -> list[str]:
    return [cell for cell in cells if cell]


def _doubt_descriptions(rows: list[list[str]]) -> None:
    texts = [row[1] for row in rows if len(row) > 1 and row[0] != row[1] and not _NO_DESCRIPTION.fullmatch(row[1])]
    genes = {cell for row in rows for cell in row[2:]}
    again = [text for text in texts if text in genes]
    if again and 5 * len(again) >= len(rows):
        doubt(
            f"the second cell of each line is skipped as a description, but {again[0]!r:.40} is a gene elsewhere: "
            "give format='lines', edge=0 if there are no descriptions"
        )
