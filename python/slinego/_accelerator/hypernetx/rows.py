"""A property store's table, by label.

pandas copies the whole table to add a row, and HyperNetX 2.4.3 adds one for each label that is looked up. So new
rows wait here, and join the table together as soon as anything asks the store for it. No row waits while anything
but the store holds the table.
"""

from __future__ import annotations

import itertools
import sys
import weakref
from typing import Any

import numpy as np
import pandas as pd

from ..graphs import bulk_allocation, objects
from .frames import ATOMS, MISC, column_of, columns_of, frame, replace_content, unshared
from .guards import may_bypass_lookups
from .notes import Notes

LEVEL = "_level"
TEXT: set[type] = {str, np.str_}
INTEGERS: set[type] = {int, np.int64, np.int32}
FLOATS: set[type] = {float, np.float64}
EXACT_IN_FLOAT = 2**53
# A dict finds these just where pandas' index would.
_LABELS = TEXT | INTEGERS | FLOATS
# By the type of an index: the labels that it takes unchanged, which may be any, and a bound for numbers.
_SUITED = {"object": (None, 0), "string": (TEXT, 0), "int32": (INTEGERS, 2**31), "int64": (INTEGERS, 2**63)}
_SUITED["float64"] = INTEGERS | FLOATS, EXACT_IN_FLOAT

Row = dict[Any, Any]


class Rows:
    """It keeps no array, since a program that holds a column can write to it or replace it."""

    def __init__(self, table: Any) -> None:
        self.table, self.index = weakref.ref(table), table.index  # `rows_of` counts who holds the table
        self.present = set(self.index.tolist()) if len(self.index) < 16 else self.index  # a set answers sooner
        self.positions = dict(zip(table.columns.tolist(), itertools.count()))  # of the columns
        self.places: dict[Any, int] = {}  # of the table's rows that were met so far
        # The cells of each new row. One that was only looked up is just the level, which spares two dicts.
        self.waiting: dict[Any, Row | int] = {}
        self.blank: Row = {}  # a new row as pandas stores it, once that is known
        self.suited: tuple[set[type] | None, int] = set(), 0

    def can_wait(self, label: Any) -> bool:
        """Tell whether pandas would add a blank row for this label, and change no type."""
        kinds, bound = self.suited
        return kinds is None or (type(label) in kinds and (not bound or abs(label) < bound))

    def column(self, name: Any) -> Any:
        return column_of(self.table(), self.positions[name])

    def cells(self, label: Any) -> Row:
        if (row := self.waiting.get(label)) is not None:
            return self.blank if isinstance(row, int) else row
        return {name: self.column(name)[self.places[label]] for name in self.positions} if label in self.places else {}

    def dict_of(self, label: Any) -> Any:
        if isinstance(row := self.waiting.get(label), int):
            row = self.waiting[label] = self.blank | {MISC: {LEVEL: row}}
        return row[MISC] if row else self.column(MISC)[self.places[label]] if label in self.places else None

    def join(self, table: Any) -> None:
        """Add the waiting rows to the table."""
        rows, columns = [self.blank if isinstance(row, int) else row for row in self.waiting.values()], {}
        dicts = [{LEVEL: row} if isinstance(row, int) else row[MISC] for row in self.waiting.values()]
        for name, values in columns_of(table).items():
            cells = dicts if name == MISC else [row[name] for row in rows]
            make = np.array if isinstance(values, np.ndarray) else pd.array
            columns[name] = objects(cells) if values.dtype == object else make(cells, values.dtype)
        index = pd.Index(list(self.waiting), self.index.dtype, name=self.index.name)
        replace_content(table, pd.concat([table, frame(columns, index, table.columns.name)]))


kept: Notes[Rows] = Notes()


def rows_of(store: Any) -> Rows | None:
    """Return None unless each label has at most one row, and HyperNetX's own code would read it."""
    if not may_bypass_lookups(store):
        return None
    if (rows := kept.get(id(store))) is not None:
        return rows
    is_held = sys.getrefcount(vars(store)["_data"]) > 2  # one is the store's, and one the argument
    table = vars(store)["_data"]
    index, names = table.index, table.columns
    if index.nlevels > 1 or index.dtype.kind not in "iufO" or not (index.is_unique and names.is_unique):
        return None
    if MISC not in names or LEVEL in store._columns:
        return None
    rows = Rows(unshared(table))
    return rows if is_held else kept.put(store, rows)


def find(store: Any, label: Any) -> Rows | None:
    """Like `rows_of`. `Rows.cells` and `Rows.dict_of` then know the label, if it has a row."""
    if type(label) not in _LABELS or not may_bypass_lookups(store):
        return None
    rows = kept.get(id(store)) or rows_of(store)
    if rows is None or label in rows.waiting:
        return rows
    if label not in rows.places and label in rows.present:
        rows.places[label] = rows.index.get_loc(label)
    return rows if label not in rows.places or type(rows.dict_of(label)) is dict else None


def add_by_pandas(store: Any, label: Any) -> Rows | None:
    """If this row changes no type, later ones can wait as its copies."""
    before, defaults = _types(table_of(store)), store.default_properties
    table_of(store).loc[label, :] = defaults
    is_settled = len(table_of(store)) > 1 and _types(table_of(store)) == before
    if (rows := rows_of(store)) is None or type(misc := rows.column(MISC)[-1]) is not dict:
        return None
    rows.places[label] = len(rows.index) - 1
    if is_settled and not misc and all(type(value) in ATOMS for name, value in defaults.items() if name != MISC):
        rows.blank, rows.suited = rows.cells(label), _SUITED.get(rows.index.dtype.name, rows.suited)
    return rows


def _types(table: Any) -> list[Any]:
    return [values.dtype for values in (table.index, *columns_of(table).values())]


def table_of(store: Any) -> Any:
    """Stands for the attribute ``_data``."""
    table, rows = unshared(vars(store)["_data"]), kept.pop(id(store), None)
    if rows is not None and rows.waiting:
        with bulk_allocation():
            rows.join(table)
    return table


def replace_table(store: Any, table: Any) -> None:
    kept.pop(id(store), None)
    vars(store)["_data"] = table


def state_of(store: Any) -> dict[str, Any]:
    """Stands for ``__getstate__``, which pickles and copies use."""
    table_of(store)
    return vars(store)
