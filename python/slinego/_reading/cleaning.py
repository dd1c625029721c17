"""The last step of every way in: divide, drop and merge labels as asked, then check the result."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from .._incidence.incidence import Incidence, restricted
from .._incidence.labels import Labels
from .._native.arrays import Array
from . import cells
from .checks.marks import doubt_marks, marks_among_numbers
from .checks.separators import doubt_separators
from .checks.shapes import doubt_shape
from .doubts import current
from .options import Options
from .spellings import doubt_spellings, normalized
from .splitting import split_nodes


class Found(NamedTuple):
    rows: Incidence
    facts: dict[str, str]  # of how it was read


def cleaned(given: Incidence, options: Options, is_text: bool = False) -> Found:
    """The labels of text have no type of their own, so they may be integers once they are clean."""
    is_matrix = current().layout == "matrix"  # there, na_values are values and not labels
    marks = set() if is_matrix else {*options.na_values, *map(str, options.na_values)}
    rows = given if options.split is None else split_nodes(given, options.split, marks)
    doubt_separators(given, rows, options)
    if marks or options.skip_missing:
        edges, nodes = (_unmarked(labels, marks, options) for labels in (rows.edge_labels, rows.node_labels))
        rows = rows if edges is None and nodes is None else restricted(rows, edges, nodes)
    if options.normalize:
        rows = normalized(rows)
    if is_text and rows is not given:
        rows = rows._replace(edge_labels=cells.typed(rows.edge_labels), node_labels=cells.typed(rows.node_labels))
    if not is_matrix:
        doubt_marks(rows, options, given)
    if not options.normalize:
        doubt_spellings(rows)
    if not current().doubts and not options.are_queries:  # any other doubt is nearer to the cause
        doubt_shape(rows, options)
    return Found(rows, current().facts)


def _unmarked(labels: Labels, marks: set[Any], options: Options) -> Array | None:
    """Return the positions of the labels to keep, or None for all."""
    marks = marks.union(labels[k] for k in marks_among_numbers(labels)) if options.skip_missing else marks

    def is_mark(label: Any) -> bool:
        return any(map(is_mark, label)) if type(label) is tuple else label in marks or str(label) in marks

    dropped = np.fromiter(map(is_mark, labels if marks and not labels._are_positions else ()), bool)
    return np.flatnonzero(~dropped) if dropped.any() else None
