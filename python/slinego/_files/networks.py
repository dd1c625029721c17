"""SNAP and KONECT: pairs under comments that say what they mean."""

from __future__ import annotations

import re

import numpy as np

from .._incidence.encode import Encoded, encode, joined, renumbered
from .._incidence.incidence import Incidence
from .._incidence.labels import Labels
from .._reading.cells import number
from .._reading.columns import Choice, choose_columns
from .._reading.doubts import doubt
from .._reading.options import Options
from .._reading.tables import Pairs
from .numeric import is_absurd
from .pairs import read_text_table
from .sniff import is_marked
from .source import Source
from .tokens import Dialect, read_cells

KONECT_KIND = re.compile(r"%\s*(bip|sym|asym)(?:\s+(\w+).*)?")
SNAP_COMMENT = re.compile(r"#\s*(Nodes:\s*\d+\s+Edges:|FromNodeId|(Und|D)irected graph)")
_KONECT_COUNTS = re.compile(r"%\s*(\d{1,30})\s+(\d{1,30})\s+(\d{1,30})")
_SNAP_COUNTS = re.compile(r"#\s*Nodes:\s*\d+\s+Edges:\s*(\d{1,30})")
_OPENING_LINES = 20


def opening_comments(source: Source) -> list[str]:
    return [line.strip() if is_marked(line) else "" for line in source.sample[:_OPENING_LINES]]


def read_snap(source: Source, options: Options) -> Incidence:
    table, comments = read_text_table(source, options), opening_comments(source)
    for line, counts in enumerate(map(_SNAP_COUNTS.fullmatch, comments), 1):
        if counts and len(table.nodes.codes) < int(counts[1]):
            doubt(_truncated(counts[1], len(table.nodes.codes)), line)
    undirected = any(re.match(r"#\s*Undirected graph", text, re.IGNORECASE) for text in comments)
    return (_mirrored(source, table) if undirected else table).incidence()


def read_konect(source: Source, options: Options) -> Incidence:
    first, second, *_ = *opening_comments(source), "", ""
    kind, counts = KONECT_KIND.fullmatch(first), _KONECT_COUNTS.fullmatch(second)
    undirected = kind is not None and kind[1] == "sym"
    if kind and kind[2] == "dynamic":
        table = _replayed(source, options, undirected)
    else:
        table = read_text_table(source, options._replace(header=bool(options.header)))
    if counts and len(table.nodes.codes) < int(counts[1]):
        source.fail(_truncated(counts[1], len(table.nodes.codes)), 2)
    table = _mirrored(source, table) if undirected else table
    if counts and _uses_both_ends(table.choice):
        sides = zip((table.edges, table.nodes), table.choice.listed, strict=False)
        edges, nodes = (_with_isolated(source, column, int(counts[2 + k])) for column, k in sides)
        table = table._replace(edges=edges, nodes=nodes)
    return table.incidence()


def _truncated(promised: str, found: int) -> str:
    return f"promises {promised} pairs, but only {found} follow: the file seems truncated"


def _uses_both_ends(choice: Choice) -> bool:
    return sorted(choice.labelled) == [0, 1]


def _mirrored(source: Source, table: Pairs) -> Pairs:
    """An undirected graph stores each edge once."""
    if not _uses_both_ends(table.choice):
        return table
    source.facts["mirrored"] = "yes, since the graph is undirected"
    (firsts, seconds), labels = joined([table.edges.labels, table.nodes.labels], is_text=True)
    a, b = firsts[table.edges.codes], seconds[table.nodes.codes]
    counted = None if table.counted is None else np.tile(table.counted, 2)
    return table._replace(edges=Encoded(np.r_[a, b], labels), nodes=renumbered(np.r_[b, a], labels), counted=counted)


def _replayed(source: Source, options: Options, undirected: bool) -> Pairs:
    """Each line adds an edge, or removes it with -1. The latest line about an edge decides."""
    choice = choose_columns(options, [])
    if not _uses_both_ends(choice) or choice.weight is not None:
        source.fail("a dynamic KONECT file has its ids in columns 0 and 1, and no weights: or give format='pairs'")
    cells = read_cells(source, options, Dialect("", True), None, picks=[0, 1, 2, 3])
    values = cells.mapped(lambda text: np.nan if (value := number(text)) is None else value, float)
    signs, times = values[2::4], np.nan_to_num(values[3::4])
    if (odd := np.abs(signs) != 1).any():
        source.fail("the third cell of a dynamic KONECT file must be +1 or -1", int(cells.lines[odd.argmax()]))
    ends = np.sort(cells.codes.reshape(-1, 4)[:, :2]) if undirected else cells.codes.reshape(-1, 4)[:, :2]
    pairs = encode(ends[:, 0].astype(np.int64) * len(cells.texts) + ends[:, 1], "the pairs").codes
    latest_first = np.argsort(times, kind="stable")[::-1]
    counted = np.zeros(len(pairs), bool)
    counted[latest_first[np.unique(pairs[latest_first], return_index=True)[1]]] = True
    edges, nodes = (cells.labels(slice(k, None, 4)) for k in choice.listed)
    return Pairs(edges, nodes, counted & (signs > 0), choice)


def _with_isolated(source: Source, column: Encoded, count: int) -> Encoded:
    """Ids run from 1 to the count. Those in no pair come last."""
    ids = np.asarray(column.labels)
    if len(ids) >= count or (len(ids) and (ids.dtype == object or not 1 <= ids.min() <= ids.max() <= count)):
        return column
    if is_absurd(count, 2 * len(column.codes)):
        source.fail(f"it claims {count} ids, which is absurd for a file of {len(column.codes)} pairs", 2)
    absent = np.ones(count + 1, bool)
    absent[0] = absent[ids.astype(np.int64)] = False
    return Encoded(column.codes, Labels(np.concatenate([ids.astype(np.int64), np.flatnonzero(absent)])))
