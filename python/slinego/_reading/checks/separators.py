"""Many labels that hold the same separator are lists, which were read whole."""

from __future__ import annotations

import re
from collections import defaultdict

from ..._display import cell_text
from ..._incidence.incidence import Incidence
from ..._incidence.labels import Labels
from .. import cells
from ..doubts import current, doubt, give
from ..options import Options
from ..splitting import divided, printed_items

# A run of one sign. Full stops, hyphens, quotes and brackets belong to names.
SIGNS = re.compile(r"([!#$%&*+,/:;<=>@\\^|~\n\u3001\uff0c\uff1b\u2022])\1*")
_JSON_OBJECT = re.compile(r"""\[?\s*\{\s*["'][^"']*["']\s*:""")
_ESCAPED = re.compile(r"[^;]*&#?\w+;[^;]*")  # as HTML spells a letter
_PATH = re.compile(r"/.*|.*://.*|\d+/\d+|.*/.*\.[a-z]{1,4}")
_SAMPLED = 128


def doubt_separators(rows: Incidence, split: Incidence, options: Options) -> None:
    """Take the hypergraph before and after any ``split``."""
    sample = rows.node_labels._sample(_SAMPLED // 2)
    texts = [label for label in sample if isinstance(label, str)]
    sets = [] if len(texts) == len(sample) else [label for label in sample if isinstance(label, (tuple, frozenset))]
    found: tuple[str, object] | None = None
    if texts and (example := next(filter(_JSON_OBJECT.match, texts[:8]), None)):
        remedy = "parse them with json.loads, keep one field of each, and give the table to Hypergraph.from_table"
        return doubt(f"cells such as {cell_text(example)!r} hold JSON objects, which are read as text: {remedy}")
    if split is not rows and split.node_labels != rows.node_labels:
        return _doubt_parts(split.node_labels, options)
    if 2 * len(sets) > len(sample) and current().layout == "pairs":
        found = (",", sets[0]) if len(set(map(len, sets))) > 1 or isinstance(sets[0], frozenset) else None
    elif texts:
        found = find_separator(texts, len(rows.indices) <= len(rows.edge_labels))
    if found is not None:
        doubt(f"{cell_text(found[1])!r} is read as one node: {give(split=found[0])} if such a cell lists several")
    elif current().layout == "pairs":
        found = find_separator([label for label in rows.edge_labels._sample(_SAMPLED // 2) if isinstance(label, str)])
        if found is not None and found[0] in (";", "|"):
            advice = give(edge=..., node=..., split=found[0])
            doubt(f"{cell_text(found[1])!r} is read as one hyperedge: {advice} if such a cell lists nodes")


def find_separator(texts: list[str], stand_alone: bool = False) -> tuple[str, str] | None:
    """Return it, and an example. Blanks are tried only if the texts ``stand_alone``, one in each hyperedge."""
    joined = "\0".join(texts)
    if "[" in joined or "{" in joined or "(" in joined:
        printed = [cell for cell in texts if cell.endswith(("]", "}", "')", '")', ",)"))]
        printed = [cell for cell in printed if printed_items(cell, ",") is not None]
        if 2 * len(printed) > len(texts) and any(re.search(r"""[,'"]""", cell) for cell in printed):
            return None if any(map(_JSON_OBJECT.match, printed)) else (",", max(printed, key=len))
    for separator in _common_separators(texts) or [" "] * stand_alone:
        if _are_lists(texts, separator):
            return separator, next(cell for cell in texts if len(divided(cell, separator)) > 1)
    return None


def _doubt_parts(labels: Labels, options: Options) -> None:
    """What a split leaves, as it does of "Ash, Elm and Fir", is a list again if its parts are nodes elsewhere."""
    texts = [label for label in labels._sample(_SAMPLED // 2) if isinstance(label, str)]
    for separator in _common_separators(texts):
        lists = {cell: parts for cell in texts if len(parts := divided(cell, separator)) > 1}
        nodes = set().union(*lists.values()).intersection(labels if lists else ())
        found = [cell for cell, parts in lists.items() if not nodes.isdisjoint(parts)]
        if found and 4 * len(found) >= len(lists) and 10 * len(found) >= len(texts):
            advice = give(split=[*options.split, separator])
            return doubt(f"{cell_text(found[0])!r} is still read as one node: {advice} if it lists several")


def _common_separators(texts: list[str]) -> list[str]:
    """Return those that one text in five holds, the likeliest first."""
    joined = "\0".join(texts)
    signs = sorted({match[0] for match in SIGNS.finditer(joined)}, key=_precedence)
    signs = ["><"] if "><" in joined else signs if ";" in signs else [" and ", *signs]
    return [separator for separator in signs if 5 * joined.count(separator) >= len(texts) > 0]


def _precedence(separator: str) -> tuple[int, int, str]:
    """An item of a list may hold a comma, a colon or a slash, and seldom a semicolon or a bar."""
    return ",:/".find(separator[0]) if separator[0] not in ";|\n" else -2, -len(separator), separator


def _are_lists(texts: list[str], separator: str) -> bool:
    """The parts of a list vary in number and come in any order. Those of a name, a date or a path keep their places."""
    lists = [list(dict.fromkeys(divided(cell, separator))) for cell in texts]
    several = [
        parts for cell, parts in zip(texts, lists, strict=True) if len(parts) > 1 and not _is_one(cell, separator)
    ]
    if 5 * len(several) < len(texts) or separator in (";", "\n", "><"):
        return 5 * len(several) >= len(texts) > 0
    places = defaultdict(set)
    for parts in lists:
        for place, part in enumerate(parts):
            places[part].add(place > 0)
    moving = sum(any(len(places[part]) > 1 for part in parts) for parts in several)
    varied = len(set(map(len, lists))) > (1 if separator[0] in "|/" else 2)
    often_long = 4 * sum(len(parts) > 2 for parts in several) >= len(several)
    return 4 * moving >= len(several) or (2 * len(several) > len(texts) and varied and often_long)


def _is_one(cell: str, separator: str) -> bool:
    is_path = separator[0] not in ";|\n, " and _PATH.fullmatch(cell)
    return bool(is_path or cells.is_time(cell) or _ESCAPED.fullmatch(cell))
