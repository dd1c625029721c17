"""Columns that were left out, though the user did not choose the others."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..._display import cell_text
from .. import cells
from ..columns import Choice
from ..doubts import current, doubt, give, use
from ..options import Options
from ..splitting import CLOSERS
from .separators import find_separator

_HIGHEST_RATING, _YEARS, _LEAST_TIMESTAMP, _MOST_MEASURES = 10, range(1900, 2100), 10**8, 3


def doubt_unread(options: Options, choice: Choice, names: list[str], columns: Sequence[Sequence[str]]) -> int | None:
    """``columns`` holds the text of the first rows. Return a column that may be weights, to be watched for zeros."""
    titles: list[Any] = [name if name.strip() else k for k, name in enumerate(names)]
    edge, node, start = choice.labelled[0], choice.labelled[-1], next((k for k, name in enumerate(names) if name), 0)
    if max(edge, node) >= len(names):
        return None
    rest = [k for k in range(start, min(len(names), len(columns))) if k not in choice.listed and any(columns[k])]
    weights = [k for k in rest if cells.folded(names[k]) in ("weight", "count")]
    taken = f"{titles[edge]!r:.40} is read as the hyperedge and {titles[node]!r:.40} as the node"
    as_edge, as_node = ([k for k, x in enumerate(names) if y.fullmatch(x)] for y in (cells.EDGE_NAME, cells.NODE_NAME))
    if as_edge and as_node:
        if options.edge is None and options.node is None and (edge not in as_edge or node not in as_node):
            doubt(f"{taken}, by their places: {give(edge=names[as_edge[0]], node=names[as_node[0]])} to go by name")
    elif rest and not _leaves_only_measures(titles, columns, edge, node, [k for k in rest if k not in weights]):
        left_out = f"{[titles[k] for k in rest[:8]]!r:.200}"
        doubt(f"{taken}, and {left_out} left out: {_advice(titles, columns, edge, [node, *rest])}")
        rest = rest if len(rest) == 1 else []
    numeric = (k for k in weights or rest if None not in map(cells.truth, set(columns[k])))
    return None if options.columns else next(numeric, None)


def _leaves_only_measures(
    titles: list[Any], columns: Sequence[Sequence[str]], edge: int, node: int, rest: list[int]
) -> bool:
    """Tell whether the other columns are a few weights or times, and the chosen ones are not."""
    has_header = not cells.is_number(str(titles[node]))
    are_ids_small = all(cell.isdecimal() and len(cell) == 1 for cell in (*columns[edge], *columns[node]))

    def is_tally(values: Sequence[str]) -> bool:
        if not all(cell.isdecimal() and len(cell) < 20 for cell in values):
            return False
        numbers = set(map(int, values))
        are_ratings = max(numbers) <= _HIGHEST_RATING and (has_header or not are_ids_small)
        are_times = min(numbers) >= _LEAST_TIMESTAMP or (has_header and numbers <= set(_YEARS))
        return are_ratings or are_times or len(numbers) == 1 < len(values)

    if len(rest) > _MOST_MEASURES or _is_measure(columns[edge]) or _is_measure(columns[node]):
        return False
    return all(_is_measure(columns[k]) or is_tally(columns[k]) for k in rest)


def _is_measure(values: Sequence[str]) -> bool:
    """Tell whether cells are dates, flags, or numbers that are not all whole."""
    distinct = set(values) - {"", *cells.NOTHING}
    if all(cells.is_time(cell) or cell.lower() in ("true", "false") for cell in distinct):
        return True
    return None not in map(cells.number, distinct) and not all(cell.lstrip("-").isdigit() for cell in distinct)


def _advice(titles: list[Any], columns: Sequence[Sequence[str]], edge: int, others: list[int]) -> str:
    lists = [(k, found) for k in others if (found := find_separator(list(dict.fromkeys(filter(None, columns[k])))))]
    if len(lists) == 1:
        ((k, (separator, example)),) = lists
        split = {} if example.endswith(CLOSERS) else {"split": separator}  # a true list prints so too
        advice = give(edge=titles[edge], node=titles[k], **split)
        return f"{advice} if cells such as {cell_text(example)!r} list the nodes"
    advice, is_text = f"{give(edge=..., node=...)} to choose", "header" in current().facts
    are_alike = not {*columns[edge], *columns[others[0]]}.isdisjoint(filter(None, columns[others[1]]))
    if is_text and (are_alike or isinstance(titles[edge], int)):
        advice += ", or format='lines' if each line is one hyperedge"
    are_values = all(cells.truth(cell) is not None for k in others for cell in set(columns[k]))
    if are_values and (len(set(columns[edge])) == len(columns[edge]) or cells.is_number(str(titles[others[0]]))):
        matrix = "give format='matrix'" if is_text else use("from_matrix")
        advice += f"; if it is an incidence matrix, {matrix}"
    return advice
