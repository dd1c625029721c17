"""The words that R, pandas and spreadsheets write for a missing number."""

from __future__ import annotations

from .._incidence.incidence import Incidence, transposed
from .._incidence.labels import Labels
from .._reading.cells import is_number
from .._reading.doubts import doubt
from .._reading.splitting import replace_nodes

_MARKERS = ("NA", "#N/A", "NaN", "nan", "<NA>")


def without_markers(rows: Incidence, skip_missing: bool) -> Incidence:
    """Among names, ``NA`` is one more. Among numbers it is doubted, or dropped."""
    for is_edge, labels in enumerate((rows.node_labels, rows.edge_labels)):
        marker = _marker(labels)
        if marker is not None and not skip_missing:
            doubt(f"{marker!r} stands among numbers, and is read as a label: give missing='skip' if it means none")
        elif marker is not None:
            side = transposed(rows) if is_edge else rows
            side = replace_nodes(side, [[label] * (label not in _MARKERS) for label in labels])
            rows = transposed(side) if is_edge else side
    return rows


def _marker(labels: Labels) -> str | None:
    def is_numeric(label: object) -> bool:
        return isinstance(label, str) and (label in _MARKERS or is_number(label))

    sample = labels._sample(8)
    if not sample or not all(map(is_numeric, sample)) or not all(map(is_numeric, texts := labels.tolist())):
        return None
    return next((text for text in texts if text in _MARKERS), None) if any(map(is_number, texts)) else None
