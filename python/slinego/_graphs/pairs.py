"""A table of pairs of hyperedges, with some numbers for each: a line graph's edges, or matches."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from .._display import SHOWN_ROWS, html_summary
from .._incidence.labels import Labels, take_from
from .._native.arrays import Array, to_arrow
from .._native.options import require

# With so many times more labels than rows, only the labels in use are converted.
_FEW_ROWS = 16


class Pairs(NamedTuple):
    ends: dict[str, Array]  # two columns, of indexes into their labels
    labels: tuple[Labels, Labels]
    weight: Array
    similarity: Array | None

    @property
    def values(self) -> dict[str, Array]:
        return {"weight": self.weight} | ({} if self.similarity is None else {"similarity": self.similarity})

    def to_arrow(self, labels: bool) -> pa.Table:
        ends = self._labelled(_arrow_labels, _arrow_take) if labels else map(to_arrow, self.ends.values())
        return pa.Table.from_arrays([*ends, *map(to_arrow, self.values.values())], [*self.ends, *self.values])

    def to_pandas(self, labels: bool) -> Any:
        pandas = require("pandas", "to_pandas")
        take = functools.partial(take_from, pandas=pandas)
        ends = self._labelled(lambda labels: labels._to_pandas(pandas), take) if labels else self.ends.values()
        return pandas.DataFrame({**dict(zip(self.ends, ends, strict=True)), **self.values}, copy=True)

    def to_html(self, title: str) -> str:
        ends = (labels[ids[:SHOWN_ROWS]] for labels, ids in zip(self.labels, self.ends.values(), strict=True))
        rows = zip(*ends, *(values[:SHOWN_ROWS].round(4).tolist() for values in self.values.values()), strict=True)
        return html_summary(title, (*self.ends, *self.values), list(rows), len(self.weight))

    def _labelled(self, convert: Callable[[Labels], Any], take: Callable[[Any, Array], Any]) -> list[Any]:
        labels, ends = self.labels, list(self.ends.values())
        if labels[0] is labels[1]:
            converted = convert(labels[0])
            return [take(converted, ids) for ids in ends]
        return [take(convert(some), ids) for some, ids in map(_used, labels, ends)]


def _used(labels: Labels, ids: Array) -> tuple[Labels, Array]:
    if not 0 < _FEW_ROWS * len(ids) < len(labels):
        return labels, ids
    used, places = np.unique(ids, return_inverse=True)
    return labels._take(used), places


def _arrow_labels(labels: Labels) -> pa.Array:
    values = labels._to_arrow()
    if values is None:
        raise TypeError("these labels do not fit one Arrow type: use to_pandas(labels=True), or leave labels=True out")
    return values


def _arrow_take(values: pa.Array, ids: Array) -> pa.Array:
    return values.take(to_arrow(ids))
