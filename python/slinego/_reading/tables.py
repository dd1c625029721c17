"""The one way in for rows. Text, workbooks, Parquet, JSON, frames and records each become a `Table`."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from .._incidence.encode import Encoded, zipped
from .._incidence.incidence import Incidence, from_codes
from .._native.arrays import Array
from . import cells
from .checks.unread import doubt_unread
from .columns import Choice, choose_columns
from .doubts import current, doubt, give
from .options import Options, as_list


class Loaded(NamedTuple):
    columns: list[Encoded]  # as the choice lists them
    sizes: Array | None = None  # of each row's list, if the node cells are lists; their column then holds the members
    has_zeros: bool = False  # in the watched column


class Table(NamedTuple):
    names: list[str]  # without a header, a blank for each column that has cells
    preview: Callable[[], Sequence[Sequence[str]]] | None  # the first cells of each column, unless its meaning is known
    load: Callable[[Choice, int | None], Loaded]  # also takes a column to watch for zeros


class Pairs(NamedTuple):
    edges: Encoded
    nodes: Encoded
    counted: Array | None  # a pair that is not counted still names its hyperedge and its node
    choice: Choice

    def incidence(self) -> Incidence:
        kept = slice(None) if self.counted is None else self.counted
        return from_codes(self.edges.codes[kept], self.nodes.codes[kept], self.edges.labels, self.nodes.labels)


def read_table(table: Table, options: Options) -> Pairs:
    choice, watched = choose_columns(options, table.names), None
    current().layout, current().facts["columns"] = "pairs", choice.describe(table.names)
    if isinstance(choice.node, list) and options.split is not None:
        raise ValueError("split= divides the cells of one column, and node= lists several: drop one of the two")
    if table.preview is not None and (options.edge is None or options.node is None):
        watched = doubt_unread(options, choice, table.names, table.preview() if len(table.names) > 2 else [])
    columns, sizes, has_zeros = table.load(choice, watched)
    if has_zeros and watched is not None:
        title = table.names[watched].strip() or watched
        doubt(f"column {title!r:.40} has zeros or blanks: {give(weight=title)} if their rows are no incidences")
    width = len(as_list(choice.edge))
    edges = zipped(columns[:width]) if isinstance(choice.edge, list) else columns[0]
    nodes = zipped(columns[width : len(choice.labelled)]) if isinstance(choice.node, list) else columns[width]
    counted = None if choice.weight is None else _counted(columns[-1], options)
    if sizes is not None:
        edges = edges._replace(codes=np.repeat(edges.codes, sizes))
        counted = None if counted is None else np.repeat(counted, sizes)
    return Pairs(edges, nodes, counted, choice)


def _counted(weights: Encoded, options: Options) -> Array:
    is_na = options.na_test()
    texts = ["0" if is_na(text) else text for text in (str(x).strip() for x in weights.labels)]
    counts = np.array([cells.truth(text) is not False for text in texts], bool)
    empty = np.array([not text or text in cells.NOTHING for text in texts], bool)
    if empty.any() and not options.skip_missing:
        doubt(f"some weights are empty, and their rows count as incidences: {give(missing='skip')} to drop them")
    return np.where(empty, not options.skip_missing, counts)[weights.codes]
