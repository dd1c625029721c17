"""Tables of (hyperedge, node) pairs."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from .._incidence.encode import Encoded, MissingLabel, encode, encode_both, zipped
from .._incidence.incidence import Incidence, from_codes
from .._incidence.labels import Labels
from .._native.arrays import Array
from .._native.options import check_choice, check_flag
from . import cells, lists
from .columns import PREVIEW_ROWS, Choice, Wanted, choose_columns, doubt_columns, doubt_weightless, may_doubt
from .doubts import doubt, give
from .frames import Frame, is_missing, taken
from .spellings import doubt_spellings, normalized
from .splitting import doubt_lists, split_nodes

_PREVIEW_COLUMNS = 50


class Cleaning(NamedTuple):
    """What is done to the cells of any table or file."""

    split: str | None = None
    skip_missing: bool = False
    normalize: bool = False


def check_cleaning(split: Any, missing: Any, normalize: Any) -> Cleaning:
    if split is not None and not (isinstance(split, str) and split):
        raise ValueError(f"split must be the text between two nodes, such as ';', not {split!r:.40}")
    check_choice("missing", missing, ("error", "skip"))
    return Cleaning(split, missing == "skip", check_flag("normalize", normalize))


def from_columns(edges: Any, nodes: Any, names: tuple[str, str]) -> Incidence:
    edge, node = encode_both(edges, nodes, names)
    if len(edge.codes) != len(node.codes):
        raise ValueError(
            f"edges has length {len(edge.codes)} and nodes has length {len(node.codes)}: they must pair up"
        )
    return from_codes(edge.codes, node.codes, edge.labels, node.labels)


def from_frame(frame: Frame, wanted: Wanted, skip_missing: bool) -> Incidence:
    frame, wanted = _with_index(frame, wanted)
    names = list(map(str, frame.names))
    choice = choose_columns(wanted, names)
    if max(choice.listed()) >= len(names):
        raise ValueError(f"it has {len(names)} column(s): a table needs two, the hyperedge and then the node")
    shown = range(min(len(names), max(_PREVIEW_COLUMNS, *choice.listed()) + 1) if len(names) > 2 else 0)
    previews = [frame.texts(k, PREVIEW_ROWS) if may_doubt(wanted, names[k]) else [] for k in shown]
    watched = doubt_columns(wanted, choice, names, previews)
    if watched is not None:
        weights = np.asarray(frame.column(watched))
        if weights.dtype.kind in "biuf" and not (weights.all() and (weights == weights).all()):
            doubt_weightless(names[watched])
    columns = [frame.column(k) for k in choice.listed()]
    try:
        return _from_chosen(columns, [_title(names, k) for k in choice.listed()], choice, skip_missing)
    except MissingLabel as error:
        problem = str(error).rpartition(": drop it")[0]
        raise ValueError(f"{problem}: {give(missing='skip')} to drop such rows") from None


def cleaned(rows: Incidence, cleaning: Cleaning) -> Incidence:
    """Divide and merge the labels as asked, and doubt them where nothing was."""
    divided = rows if cleaning.split is None else split_nodes(rows, cleaning.split)
    if divided is rows or divided.node_labels == rows.node_labels:
        doubt_lists(rows)
    rows = divided
    if cleaning.normalize:
        return normalized(rows)
    doubt_spellings(rows)
    return rows


def from_encoded(edges: list[Encoded], nodes: Encoded, counted: Array | None, tupled: bool) -> Incidence:
    """A row that is not ``counted`` still names its hyperedge and its node."""
    edge, kept = zipped(edges) if tupled else edges[0], slice(None) if counted is None else counted
    return from_codes(edge.codes[kept], nodes.codes[kept], edge.labels, nodes.labels)


def counted_rows(weights: Encoded, skip_missing: bool) -> Array:
    texts = [str(weight).strip() for weight in weights.labels]
    empty = np.array([not text or text in cells.NOT_AVAILABLE for text in texts], bool)
    if empty.any() and not skip_missing:
        doubt(f"some weights are empty, and their rows count as incidences: {give(missing='skip')} to drop them")
    return np.where(empty, not skip_missing, [cells.truth(text) is not False for text in texts]).astype(bool)[
        weights.codes
    ]


def is_blank(column: Encoded) -> Array | None:
    """Mark the cells of empty text, if there are any."""
    blank = column.labels._blank()
    return None if blank is None else column.codes == blank


def _title(names: list[str], k: int) -> str:
    return f"its {('first', 'second')[k]} column, {names[k]!r:.40}" if k < 2 else f"its column {names[k]!r:.40}"


def _with_index(frame: Frame, wanted: Wanted) -> tuple[Frame, Wanted]:
    """Let a named index of pandas be chosen as a column. Beside a single column, any index is the hyperedge."""
    index, width = frame.index, len(frame.names)
    levels = [] if index is None else [k for k, name in enumerate(index.names) if width == 1 or name is not None]
    levels = [k for k in levels if index.names[k] not in frame.names]
    if not levels:
        return frame, wanted
    if width == 1 and wanted.edge is None and wanted.node is None:
        wanted = wanted._replace(edge=list(range(1, 1 + len(levels))) if len(levels) > 1 else 1, node=0)
    names = [*frame.names, *(index.names[k] or "index" for k in levels)]
    return Frame(names, lambda k: frame.column(k) if k < width else index.get_level_values(levels[k - width])), wanted


def _from_chosen(columns: list[Any], names: list[str], choice: Choice, skip_missing: bool) -> Incidence:
    last = len(choice.edges)  # the nodes' place
    if skip_missing:
        kept = np.flatnonzero(~np.any([_is_empty(column) for column in columns[: last + 1]], axis=0))
        columns = [taken(column, kept) for column in columns]
    counted = None if choice.weight is None else _counted(columns[-1], names[-1], skip_missing)
    sizes, members = lists.flattened(columns[last], names[last], skip_missing)
    if sizes is None and not choice.tupled:
        edge, nodes = encode_both(columns[0], members, (names[0], names[1]), survey=True)
        edges = [edge]
    else:
        edges = [encode(column, name) for column, name in zip(columns[:last], names, strict=False)]
        nodes = encode(members, names[last])
    for column, name in zip([*edges, nodes], names, strict=False):
        if column.labels._blank() is not None:
            doubt(f"{name}, has empty text, which is read as a label: {give(missing='skip')} to drop such rows")
    if sizes is None:
        return from_encoded(edges, nodes, counted, choice.tupled)
    edge = zipped(edges) if choice.tupled else edges[0]
    repeated = Encoded(np.repeat(edge.codes, sizes), edge.labels)
    return from_encoded([repeated], nodes, None if counted is None else np.repeat(counted, sizes), False)


def _is_empty(column: Any) -> Array:
    missing = is_missing(column).copy()
    if not lists.holds_lists(column):
        present = np.flatnonzero(~missing)
        blank = is_blank(encode(taken(column, present), "a column"))
        missing[present] = False if blank is None else blank
    return missing


def _counted(column: Any, name: str, skip_missing: bool) -> Array:
    present = np.flatnonzero(~is_missing(column))
    found = encode(taken(column, present), name)
    codes = np.full(len(column), len(found.labels), np.int32)
    codes[present] = found.codes
    return counted_rows(
        Encoded(codes, Labels(found.labels.tolist() + [""] * (len(present) < len(column)))), skip_missing
    )
