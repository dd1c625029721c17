"""What ``slinego info`` prints and a notebook shows: how a hypergraph was read, and what came of it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._display import SHOWN_ROWS, Verbatim, cell_text, html_summary
from .._incidence.incidence import Incidence
from .._incidence.labels import Labels
from .._native.arrays import Array

_READING = ("source", "files", "member", "format", "sheet", "encoding", "delimiter", "header", "columns", "mirrored")
_FIRST_HYPEREDGES = 3


class Summary(NamedTuple):
    rows: Incidence  # which may lack isolated nodes
    sizes: Array
    degrees: Array
    num_nodes: int
    facts: dict[str, str]

    def as_text(self) -> str:
        counts = {"hyperedges": len(self.sizes), "nodes": self.num_nodes, "incidences": len(self.rows.indices)}
        lines = self._lines([(name, str(count)) for name, count in counts.items()])
        return "".join(f"{name + ':' * bool(name):16}{text}\n" for name, text in lines)

    def as_html(self, title: str) -> str:
        lines = self._lines([]) if len(self.sizes) or self.num_nodes else []
        return html_summary(title, (), [(name, Verbatim(text)) for name, text in lines], 0)

    def _lines(self, counts: list[tuple[str, str]]) -> list[tuple[str, str]]:
        indptr, indices, edges, nodes = self.rows
        frequent = (f"{_shown(nodes[k])} in {self.degrees[k]:,}" for k in _largest(self.degrees))
        lines = [
            *((name, self.facts[name]) for name in _READING if name in self.facts),
            *counts,
            ("hyperedge size", _extremes(self.sizes, edges, len(edges))),
            ("node degree", _extremes(self.degrees, nodes, self.num_nodes)),
            ("most frequent", ", ".join(frequent) or "none"),
        ]
        for k, label in enumerate(edges[:_FIRST_HYPEREDGES]):
            members = indices[indptr[k] : indptr[k + 1]]
            shown = ", ".join(map(_shown, nodes[members[:SHOWN_ROWS]]))
            more = f" and {len(members) - SHOWN_ROWS:,} more" * (len(members) > SHOWN_ROWS)
            lines.append(("first" * (k == 0), f"{_shown(label)} holds {shown or 'nothing'}{more}"))
        return lines


def _largest(counts: Array) -> Array:
    """Sort only those that can be among the few."""
    least = np.partition(counts, -SHOWN_ROWS)[-SHOWN_ROWS] if len(counts) > SHOWN_ROWS else 0
    some = np.flatnonzero(counts >= least)
    return some[np.argsort(-counts[some], kind="stable")[:SHOWN_ROWS]]


def _extremes(counts: Array, labels: Labels, total: int) -> str:
    """Those of the ``total`` that have no count are zeros."""
    if not len(counts):
        return "none"
    least = 0 if total > len(counts) else counts.min()
    return f"min {least}, mean {counts.sum() / total:.2f}, max {counts.max()} ({_shown(labels[int(counts.argmax())])})"


def _shown(label: object) -> str:
    return cell_text(repr(label))
