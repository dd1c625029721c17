"""Chooses the columns of a table of pairs, and doubts a choice that leaves much unread."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from .._native.options import check_integer
from . import cells
from .doubts import doubt, give, is_file

Column = str | int
# Doubts about columns are judged from so many rows.
PREVIEW_ROWS = 200
_LEAST_TIMESTAMP = 10**8
_HIGHEST_RATING = 10


class Wanted(NamedTuple):
    """The columns that the user named."""

    edge: Column | list[Column] | None = None
    node: Column | None = None
    weight: Column | None = None

    def listed(self) -> list[Column]:
        edges = self.edge if isinstance(self.edge, list) else [self.edge]
        return [column for column in (*edges, self.node, self.weight) if column is not None]

    def is_settled(self) -> bool:
        return self.edge is not None and self.node is not None


class Choice(NamedTuple):
    edges: list[int]
    node: int
    weight: int | None
    tupled: bool  # the hyperedges' labels are tuples

    def listed(self) -> list[int]:
        return [*self.edges, self.node, *([] if self.weight is None else [self.weight])]


def check_columns(edge: Any, node: Any, weight: Any) -> Wanted:
    def check(name: str, given: Any) -> Any:
        return given if given is None or isinstance(given, str) else check_integer(name, given, 0, 2**31)

    if isinstance(edge, (list, tuple)) and (not edge or None in edge):
        raise ValueError(f"edge must be a column or a list of them, not {edge!r:.40}")
    edge = [check("edge", part) for part in edge] if isinstance(edge, (list, tuple)) else check("edge", edge)
    return Wanted(edge, check("node", node), check("weight", weight))


def choose_columns(wanted: Wanted, names: Sequence[str]) -> Choice:
    """By default take the first two that are not chosen otherwise, after any unnamed ones such as a row number."""
    edge = wanted.edge
    if isinstance(edge, str) and "," in edge and cells.folded(edge) not in map(cells.folded, names):
        edge = list(edge.split(","))  # as the command line gives a list
    edges = [_position(names, given) for given in Wanted(edge).listed()]
    node, weight = (None if given is None else _position(names, given) for given in (wanted.node, wanted.weight))
    start = next((k for k, name in enumerate(names) if name), 0)
    taken = {*edges, node, weight}
    free = (k for k in range(start if len(names) - start >= 2 else 0, len(names) + 5) if k not in taken)
    choice = Choice(edges or [next(free)], next(free) if node is None else node, weight, isinstance(edge, list))
    if len(set(choice.listed())) < len(choice.listed()):
        raise ValueError(f"edge=, node= and weight= are the columns {choice.listed()}: they must differ")
    return choice


def may_doubt(wanted: Wanted, name: str) -> bool:
    """Once the user has chosen both sides, `doubt_columns` needs only a column that is named like weights."""
    return not wanted.is_settled() or (wanted.weight is None and cells.WEIGHT_NAME.fullmatch(name) is not None)


def doubt_columns(wanted: Wanted, choice: Choice, names: Sequence[str], columns: Sequence[Sequence[str]]) -> int | None:
    """``columns`` holds the text of the first rows, and ``names`` is empty if there is no header.

    Return a column of weights that is worth watching for zeros in the later rows.
    """
    titles: list[Any] = [names[k] if k < len(names) and names[k] else k for k in range(max(len(names), len(columns)))]
    edge, node = choice.edges[0], choice.node
    if max(edge, node) >= len(titles):
        return None
    start = next((k for k, name in enumerate(names) if name), 0)
    rest = [k for k in range(start, len(columns)) if k not in choice.listed() and any(columns[k])]
    settled = wanted.is_settled()
    if choice.weight is None:
        _doubt_zeros([(titles[k], columns[k]) for k in rest], settled)
    if not settled:
        _doubt_choice(wanted, names, titles, columns, (edge, node), rest)
    weights = (
        k for k in rest if cells.WEIGHT_NAME.fullmatch(str(titles[k])) and cells.truth(columns[k][0]) is not None
    )
    return next(weights, None) if choice.weight is None else None


def doubt_weightless(title: Any) -> None:
    doubt(
        f"column {title!r:.40} has zeros or blanks, whose rows count as incidences: {give(weight=title)} to drop them"
    )


def _doubt_choice(
    wanted: Wanted,
    names: Sequence[str],
    titles: list[Any],
    columns: Sequence[Sequence[str]],
    chosen: tuple[int, int],
    rest: list[int],
) -> None:
    edge, node = chosen
    taken = f"{titles[edge]!r:.40} is read as the hyperedge and {titles[node]!r:.40} as the node"
    as_edge, as_node = ([k for k, x in enumerate(names) if y.fullmatch(x)] for y in (cells.EDGE_NAME, cells.NODE_NAME))
    if as_edge and as_node:
        if wanted.edge is None and wanted.node is None and (edge not in as_edge or node not in as_node):
            doubt(
                f"{taken}, by their places: {give(edge=names[as_edge[0]], node=names[as_node[0]])} to go by the names"
            )
    elif rest and not _leaves_only_measures(titles, columns, edge, node, rest):
        doubt(
            f"{taken}, and {[titles[k] for k in rest[:6]]!r:.200} left out: "
            f"{give(edge=titles[edge], node=titles[node])} if that is right, or other columns"
            + _other_layouts([columns[k] for k in (node, *rest)])
        )


def _doubt_zeros(rest: list[tuple[Any, Sequence[str]]], settled: bool) -> None:
    for title, values in rest:
        distinct, is_named = set(values) - {""}, cells.WEIGHT_NAME.fullmatch(str(title))
        if not all(cells.truth(cell) is not None for cell in distinct) or all(map(cells.truth, distinct)):
            continue
        if is_named or (len(rest) == 1 and not settled and not cells.TIME_NAME.fullmatch(str(title))):
            doubt_weightless(title)
            return


def _leaves_only_measures(
    titles: list[Any], columns: Sequence[Sequence[str]], edge: int, node: int, rest: list[int]
) -> bool:
    if any(_is_measure(titles[k], columns[k]) for k in (edge, node)):
        return False
    if len(columns[edge]) > 2 and any(list(columns[edge]) == _counting(k, len(columns[edge])) for k in (0, 1)):
        return False  # row numbers
    ids_are_small = all(_largest(columns[k]) <= _HIGHEST_RATING for k in (edge, node))
    return all(
        _is_measure(titles[k], columns[k]) or (isinstance(titles[k], int) and _is_tally(columns[k], ids_are_small))
        for k in rest
    )


def _is_measure(title: Any, values: Sequence[str]) -> bool:
    """Tell whether a column is plainly weights or times."""
    if cells.WEIGHT_NAME.fullmatch(str(title)) or cells.TIME_NAME.fullmatch(str(title)):
        return True
    distinct = set(values) - {"", *cells.NOT_AVAILABLE}
    if all(map(cells.is_time, distinct)) or all(cell.lower() in ("true", "false") for cell in distinct):
        return True
    return all(cells.number(cell) is not None for cell in distinct) and not all(x.isdigit() for x in distinct)


def _is_tally(values: Sequence[str], ids_are_small: bool) -> bool:
    """Tell whether unnamed integers are unlike ids: all the same, as low as ratings, or as high as timestamps."""
    if not all(cell.isdecimal() and len(cell) < 20 for cell in values):
        return False
    numbers = set(map(int, values))
    rated = max(numbers) <= _HIGHEST_RATING and not ids_are_small
    return rated or (len(numbers) == 1 < len(values)) or min(numbers) >= _LEAST_TIMESTAMP


def _largest(values: Sequence[str]) -> float:
    return max((float(cell) if cell.isdecimal() else float("inf") for cell in values), default=0)


def _counting(first: int, count: int) -> list[str]:
    return [str(k) for k in range(first, first + count)]


def _other_layouts(columns: list[Sequence[str]]) -> str:
    numeric = all(cells.truth(cell) is not None for column in columns for cell in set(column))
    if not is_file():
        return "; if it is an incidence matrix, use Hypergraph.from_matrix" * numeric
    lines = "; if each line is one hyperedge, give format='lines'"
    return lines + ", and if it is an incidence matrix, format='matrix'" * numeric


def _position(names: Sequence[str], given: Column) -> int:
    if isinstance(given, int):
        if names and given >= len(names):
            raise ValueError(f"there is no column {given}: it has {len(names)}, counted from 0")
        return given
    found = [k for k, name in enumerate(names) if name == given]
    found = found or [k for k, name in enumerate(names) if cells.folded(name) == cells.folded(given)]
    if len(found) != 1:
        raise ValueError(
            f"{'more than one' if found else 'no'} column is named {given!r}: the columns are {list(names)!r:.300}"
        )
    return found[0]
