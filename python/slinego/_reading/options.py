"""The options of `read` and `Hypergraph.from_table`, checked."""

from __future__ import annotations

import codecs
import numbers
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from .._native.options import check_choice, check_flag, check_integer
from . import cells

Column = str | int


class Options(NamedTuple):
    edge: Column | list[Column] | None = None
    node: Column | list[Column] | None = None
    weight: Column | None = None
    split: Any = None  # once checked, a list of separators
    missing: str = "error"
    normalize: bool = False
    na_values: tuple[Any, ...] = ()
    # Only files have the rest.
    format: str | None = None
    header: bool | None = None
    delimiter: str | None = None
    comments: bool | str | None = None
    encoding: str | None = None
    rows: str = "nodes"
    skip_columns: int = 0
    sheet: str | int | None = None
    format_given: bool = False  # and not detected
    are_queries: bool = False  # so they may well be few, or share no node

    @property
    def skip_missing(self) -> bool:
        return self.missing == "skip"

    @property
    def columns(self) -> list[Column]:
        """Those that the user chose."""
        return [column for given in (self.edge, self.node, self.weight) for column in as_list(given)]

    def na_test(self) -> Callable[[str], bool]:
        """Make the test of whether a weight or a value of a matrix is one of ``na_values``. There, -1.0 is -1."""
        marks = set(map(str, self.na_values))
        values = {float(mark) for mark in marks if cells.is_number(mark)}
        return (lambda text: text in marks or cells.number(text) in values) if values else marks.__contains__


def as_list(given: Any) -> list[Any]:
    return [] if given is None else given if isinstance(given, list) else [given]


def check_options(**values: Any) -> Options:
    given = Options(**values)
    check_choice("missing", given.missing, ("error", "skip"))
    check_choice("rows", given.rows, ("nodes", "edges"))
    separators = [x or "" for x in given.split or [""]] if type(given.split) in (list, tuple) else as_list(given.split)
    for name, text, banned, meaning in (
        *(("split", x, "", "the text between two nodes, such as ';', or a list of them") for x in separators),
        ("delimiter", given.delimiter, "\r\n\0", "the text between two cells of a line, such as ',' or '::'"),
        ("comments", given.comments if isinstance(given.comments, str) else None, " \t\r\n\0", "a mark, such as '!'"),
    ):
        if text is not None and not (isinstance(text, str) and text and set(text).isdisjoint(banned)):
            raise ValueError(f"{name} must be {meaning}, not {text!r:.40}")
    try:
        "a".encode(codecs.lookup("ascii" if given.encoding is None else given.encoding).name)
    except (LookupError, TypeError):
        raise ValueError(f"encoding must name a text encoding, such as 'cp1251', not {given.encoding!r:.40}") from None
    return given._replace(
        edge=_check_columns("edge", given.edge),
        node=_check_columns("node", given.node),
        weight=_check_column("weight", given.weight),
        split=separators or None,
        normalize=check_flag("normalize", given.normalize),
        na_values=_check_marks(given.na_values),
        header=None if given.header is None else check_flag("header", given.header),
        comments=given.comments if isinstance(given.comments, str | None) else check_flag("comments", given.comments),
        skip_columns=check_integer("skip_columns", given.skip_columns, 0, 2**31),
        sheet=_check_column("sheet", given.sheet),
        format_given=given.format is not None,
    )


def _check_column(name: str, given: Any) -> Any:
    return given if isinstance(given, str | None) else check_integer(name, given, 0, 2**31)


def _check_columns(name: str, given: Any) -> Any:
    if not isinstance(given, (list, tuple)):
        return _check_column(name, given)
    if not given or None in given:
        raise ValueError(f"{name} must be a column or a list of them, not {given!r:.40}")
    return [_check_column(name, part) for part in given]


def _check_marks(given: Any) -> tuple[Any, ...]:
    marks = tuple(given) if isinstance(given, Iterable) and not isinstance(given, (str, bytes)) else (given,)
    if isinstance(given, dict) or not all(isinstance(mark, (str, numbers.Real)) and mark == mark for mark in marks):
        raise TypeError(f"na_values must list texts or numbers, not {given!r:.40}: for nulls, give missing='skip'")
    return marks
