"""A label that means "nothing here" becomes a hub, and links hyperedges that share nothing."""

from __future__ import annotations

import itertools
import re
from collections.abc import Callable
from typing import Any

import numpy as np

from ..._display import counted
from ..._incidence.incidence import Incidence
from ..._incidence.labels import Labels
from ..._native.arrays import Array
from .. import cells
from ..doubts import current, doubt, give
from ..options import Options

# The most frequent labels are found among this many incidences, or one in so many if that is more.
_SAMPLED, _ONE_IN = 2048, 64
# Look for NA and its like among the 32 most frequent labels, and for odd ones, unlike 2,000 others, among the first 10.
_FREQUENT, _MOST_FREQUENT, _COMPARED = 32, 10, 2000
# What all the labels but a mark may have in common, and how many must have it before that is no chance.
Trait = tuple[Callable[[str], Any], int]
_TRAITS: list[Trait] = [
    (re.compile(r"[.@#]?\w").match, 3),
    (cells.is_number, 3),
    (re.compile(r"\d").search, 30),
    (str.isupper, 30),
    (re.compile(" ").search, 30),
]


def doubt_marks(rows: Incidence, options: Options, unsplit: Incidence) -> None:
    """A mark may be rare among the nodes, and yet be the most frequent of the cells that they were split from."""
    indptr, indices, edges, nodes = rows
    step = _step(rows)
    found = [] if nodes._are_natural() else _find_marks(nodes, indices[::step], _TRAITS)
    if not found and options.split is not None:
        whole = _find_marks(unsplit.node_labels, unsplit.indices[:: _step(unsplit)], _TRAITS[:1])
        found = [nodes.index(cell) for cell in unsplit.node_labels[whole] if cell in nodes]
    if found:
        degrees, marks = np.bincount(indices, minlength=len(nodes)), [nodes[k] for k in found]
        degree, links = int(degrees[found[0]]), float(np.dot(degrees, degrees - 1.0))
        share = f" and makes {degree * (degree - 1) / links:.0%} of the links, by weight" if degree > 1 else ""
        _doubt(f"is in {counted(degree, 'hyperedge')}{share}", marks, options)
    elif current().layout == "pairs" and not edges._are_natural():
        sample = indptr.searchsorted(np.arange(0, len(indices), step, dtype=indptr.dtype), "right") - 1
        if found := _find_marks(edges, sample, []):
            size = int(indptr[found[0] + 1] - indptr[found[0]])
            _doubt(f"is read as a hyperedge of {counted(size, 'node')}", [edges[k] for k in found], options)


def marks_among_numbers(labels: Labels) -> list[int]:
    """Among names, ``NA`` is one more. Among numbers it is a mark, however rare. Return the positions."""

    def is_numeric(label: Any) -> bool:
        return isinstance(label, str) and (label in cells.NOTHING or cells.is_number(label))

    if not (sample := labels._sample(8)) or not all(map(is_numeric, sample)):
        return []
    found = [k for k, text in enumerate(labels) if text in cells.NOTHING]
    are_few = 2 * len(found) < len(labels) or len(found) == 1 < len(labels)
    return found if found and are_few and all(map(is_numeric, labels)) else []


def _step(rows: Incidence) -> int:
    return len(rows.indices) // max(_SAMPLED, len(rows.indices) // _ONE_IN) | 1


def _doubt(evidence: str, marks: list[Any], options: Options) -> None:
    doubt(f"{marks[0]!r:.60} {evidence}: {give(na_values=[*options.na_values, *marks])} if it means that there is none")


def _find_marks(labels: Labels, sample: Array, traits: list[Trait]) -> list[int]:
    """Take the positions of the labels of some incidences, and return those of the marks, the most frequent first."""
    positions, counts = np.unique(sample, return_counts=True)
    positions = positions[(-counts).argsort(kind="stable")[: min(_FREQUENT, np.count_nonzero(counts > 1))]]
    frequent = labels._take(positions).tolist()
    marks = cells.NOTHING.union(*(_unlike_the_others(frequent, labels, trait) for trait in traits))
    found = [k for k, label in zip(positions.tolist(), frequent, strict=True) if label in marks]
    return list(dict.fromkeys(found + marks_among_numbers(labels)))


def _unlike_the_others(frequent: list[Any], labels: Labels, trait: Trait) -> list[Any]:
    """Return up to three of the most frequent labels, if only they lack the trait."""
    has_trait, fewest = trait
    odd = list(itertools.islice((label for label in frequent if not has_trait(str(label))), 4))
    if not 0 < len(odd) < 4 or odd[0] not in frequent[:_MOST_FREQUENT] or len(labels) < (fewest + 1) * len(odd):
        return []
    others = labels._take(np.arange(0, len(labels), len(labels) // _COMPARED + 1)).tolist()
    are_alike = all(has_trait(str(label)) or label in odd or label in cells.NOTHING for label in others)
    return odd if are_alike and set(map(type, others)) in ({str}, {int}) else []
