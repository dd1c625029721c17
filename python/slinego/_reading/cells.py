"""What the text of a cell means."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from .._incidence.labels import Labels

# Doubts about columns are judged from so many rows.
PREVIEW_ROWS = 200
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,18}")
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
_TIME = re.compile(
    r"(\d{4}[-/.]\d\d?([-/.]\d\d?)?|\d\d?[-/.](\d\d?|[A-Za-z]{3})[-/.]\d{2,4})([T ]\d\d?:\d\d.*)?"
    r"|\d\d?:\d\d[\d:.]*( ?[AP]M)?"
)
_WORDS = dict.fromkeys(("true", "wahr", "vrai"), True) | dict.fromkeys(("false", "falsch", "faux", ""), False)
# These could as well be names.
_MARKS = dict.fromkeys(("yes", "y", "t", "x", "+", "*"), True) | dict.fromkeys(("no", "n", "f", "-", "."), False)
# What R, pandas, databases and spreadsheets write where there is no value.
NOTHING = frozenset(
    ["NA", "N/A", "n/a", "#N/A", "NaN", "nan", "null", "NULL", "None", "<NA>", "?", "\\N", "unknown", "Unknown"]
)

EDGE_NAME = re.compile(r"(hyper)?edges?[ _-]?(id|name|label)?s?", re.IGNORECASE)
NODE_NAME = re.compile(r"(nodes?|vertex|vertices)[ _-]?(id|name|label)?s?", re.IGNORECASE)
# These only tell a header from data where the cells below cannot, as in "paper author" above "moss ash".
_OTHER_NAME = re.compile(
    r"(source|target|src|dst|from|to|group|member|set|item|user|id|name|label|community|paper|author|disease|gene|"
    r"pathway|basket|transaction|order|product|person|team|event|movie|actor)s?[ _-]?(id|name)?",
    re.IGNORECASE,
)


def is_number(cell: str) -> bool:
    return cell.isdecimal() or _NUMBER.fullmatch(cell) is not None


def number(cell: str) -> float | None:
    """The value of a number with a decimal point or a decimal comma."""
    cell = cell.replace(",", ".", 1)
    return float(cell) if is_number(cell) else None


def is_time(cell: str) -> bool:
    return _TIME.fullmatch(cell) is not None and not is_number(cell)


def truth(cell: str, marks: bool = True) -> bool | None:
    """Tell whether a cell of a matrix is an incidence, or return None if it is no value."""
    value = number(cell)
    if value is not None:
        return value != 0
    return _WORDS.get(cell.lower(), _MARKS.get(cell.lower()) if marks else None)


def is_flag(cell: str) -> bool:
    return truth(cell) is not None and number(cell) in (0, 1, None)


def is_column_name(cell: str) -> bool:
    return any(kind.fullmatch(cell) for kind in (EDGE_NAME, NODE_NAME, _OTHER_NAME))


def folded(name: str) -> str:
    return name.strip().casefold()


def count_up(texts: Sequence[str]) -> bool:
    """Tell whether cells number their rows, from 0 or from 1."""
    return any(list(texts) == [str(k) for k in range(first, first + len(texts))] for first in (0, 1))


def typed(labels: Labels) -> Labels:
    """Make integers of labels from text if every one is a plainly written int64."""
    if not all(map(_is_plain_integer, labels[:16])):
        return labels
    texts = labels.tolist()
    return Labels(np.array(list(map(int, texts)), np.int64)) if all(map(_is_plain_integer, texts)) else labels


def _is_plain_integer(text: Any) -> bool:
    return isinstance(text, str) and _INTEGER.fullmatch(text) is not None and -(2**63) <= int(text) < 2**63
