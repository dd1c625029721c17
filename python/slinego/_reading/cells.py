"""What the text of a cell, or of a column's name, is likely to mean."""

from __future__ import annotations

import re

_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
_TIME = re.compile(
    r"(\d{4}[-/.]\d\d?([-/.]\d\d?)?|\d\d?[-/.](\d\d?|[A-Za-z]{3})[-/.]\d{2,4})([T ]\d\d?:\d\d.*)?"
    r"|\d\d?:\d\d[\d:.]*( ?[AP]M)?"
)
_WORDS = dict.fromkeys(("true", "wahr", "vrai"), True) | dict.fromkeys(("false", "falsch", "faux", ""), False)
# These could as well be names.
_MARKS = dict.fromkeys(("yes", "y", "t", "x", "+", "*"), True) | dict.fromkeys(("no", "n", "f", "-", "."), False)
NOT_AVAILABLE = ("NA", "N/A", "n/a", "#N/A", "NaN", "nan", "null", "None", "<NA>", "?")

EDGE_NAME = re.compile(r"(hyper)?edges?[ _-]?(id|name|label)?s?", re.IGNORECASE)
NODE_NAME = re.compile(r"(nodes?|vertex|vertices)[ _-]?(id|name|label)?s?", re.IGNORECASE)
_OTHER_NAME = re.compile(
    r"(source|target|src|dst|from|to|group|member|set|item|user|id|name|label|community|paper|author|disease|gene|"
    r"pathway|basket|transaction|order|product|person|team|event|movie|actor)s?[ _-]?(id|name)?",
    re.IGNORECASE,
)
WEIGHT_NAME = re.compile(
    r"(.*[ _.-])?(wt|weight|count|value|score|rating|freq|frequency|quantity|qty|amount|strength|abundance|"
    r"presence|present|misc_properties)s?|w",
    re.IGNORECASE,
)
TIME_NAME = re.compile(r"(.*[ _.-])?(ts|time|date|datetime|timestamp|year|month|day|at)|t", re.IGNORECASE)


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
