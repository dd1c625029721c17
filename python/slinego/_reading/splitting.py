"""Cells that hold a list of nodes: ``split=``, and the doubt that suggests it."""

from __future__ import annotations

import ast
import contextlib
import itertools
import re
import warnings
from collections import defaultdict
from typing import Any

import numpy as np

from .._incidence.encode import encode_objects
from .._incidence.incidence import Incidence, from_sizes, gathered
from . import cells
from .doubts import doubt, give

_PRINTED = re.compile(r"(?:frozenset\(|array\()?(?:\[(.*)\]|\{(.*)\})\)?|(?:c|set)?\((.*)\)", re.DOTALL)
_QUOTED = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
_NUMPY_SCALAR = re.compile(rf"np\.\w+\(({_QUOTED}|[^()]*)\)")
_SEPARATORS = (";", "|", "\n", " and ", " & ", ",", "/")
_ONE_VALUE = re.compile(r"[^;]*&#?\w+;[^;]*|/.*|.*://.*|\d+/\d+|.*/.*\.[a-z]{1,4}")
_INITIALS = re.compile(r"([^\W\d]\.[ -]?){1,4}|(Jr|Sr|Inc|Ltd|Co)\.")
_NUMBERS = re.compile(r"\d+( \d+)+")
_SAMPLED = 128


def split_nodes(rows: Incidence, separator: str) -> Incidence:
    """Each distinct cell is divided once."""
    return replace_nodes(rows, [_parts(cell, separator) for cell in rows.node_labels])


def replace_nodes(rows: Incidence, lists: list[Any]) -> Incidence:
    """Put any number of labels in the place of each node."""
    codes, labels = encode_objects(list(itertools.chain.from_iterable(lists)), lambda _: "a list of nodes")
    bounds = np.cumsum([0, *map(len, lists)])
    sizes, nodes = gathered(bounds, codes, rows.indices)
    return from_sizes(np.diff(np.cumsum(np.r_[0, sizes])[rows.indptr]), nodes, rows.edge_labels, labels)


def doubt_lists(rows: Incidence) -> None:
    for labels in (rows.node_labels, rows.edge_labels):
        sample = labels._sample(_SAMPLED // 2)
        found = _separator(sample, _SEPARATORS if labels is rows.node_labels else _SEPARATORS[:2])
        if found is None:
            continue
        separator, example = found
        if labels is rows.node_labels:
            doubt(f"{example!r:.60} is read as one node: {give(split=separator)} if such a cell lists several")
        elif isinstance(example, str):
            advice = give(edge=..., node=..., split=separator)
            doubt(f"{example!r:.60} is read as one hyperedge: if such a cell lists nodes, {advice}")
        return


def _separator(sample: list[Any], separators: tuple[str, ...]) -> tuple[str, Any] | None:
    if not sample or not isinstance(sample[0], str):
        sets = [cell for cell in sample if isinstance(cell, (tuple, frozenset))]
        varied = len(set(map(len, sets))) > 1 or any(isinstance(cell, frozenset) for cell in sets)
        return (",", sets[0]) if varied and 2 * len(sets) > len(sample) else None
    texts = [cell for cell in sample if isinstance(cell, str)]
    joined = "\0".join(texts)
    if "[" in joined or "{" in joined or "'" in joined or '"' in joined:
        printed = [
            cell for cell in texts if cell.endswith(("]", "}", "')", '")', ",)")) and _inside(cell, ",") is not None
        ]
        if 2 * len(printed) > len(texts) and any(re.search(r"""[,'"]""", cell) for cell in printed):
            return ",", max(printed, key=len)
    for separator in separators:
        if separator in joined and _are_lists(texts, separator):
            return separator, next(cell for cell in texts if len(_divided(cell, separator)) > 1)
    if texts[-1][:1].isdigit() and 2 * sum(_NUMBERS.fullmatch(cell) is not None for cell in texts) > len(texts):
        return (" ", max(texts, key=len)) if len({cell.count(" ") for cell in texts}) > 2 else None
    return None


def _are_lists(texts: list[str], separator: str) -> bool:
    """The parts of a list vary in number and come in any order. Those of a name, a date or a path keep their places."""
    lists = [list(dict.fromkeys(_divided(cell, separator))) for cell in texts]
    divided = [parts for cell, parts in zip(texts, lists, strict=True) if len(parts) > 1 and not _is_one_value(cell)]
    if 5 * len(divided) < len(texts) or separator in ";\n":
        return 5 * len(divided) >= len(texts)
    places = defaultdict(set)
    for parts in lists:
        for place, part in enumerate(parts):
            places[part].add(place > 0)
    moving = sum(any(len(places[part]) > 1 for part in parts) for parts in divided)
    varied = len(set(map(len, lists))) > (1 if separator in "|/" else 2)
    often_long = 4 * sum(len(parts) > 2 for parts in divided) >= len(divided)
    return 4 * moving >= len(divided) or (2 * len(divided) > len(texts) and varied and often_long)


def _is_one_value(cell: str) -> bool:
    return cells.is_time(cell) or _ONE_VALUE.fullmatch(cell) is not None


def _parts(cell: Any, separator: str) -> Any:
    if not isinstance(cell, str):
        return cell if isinstance(cell, (tuple, frozenset)) else [cell]
    inside = _inside(cell, separator) if cell.endswith(("]", "}", ")")) else None
    if inside is not None:
        inside = _NUMPY_SCALAR.sub(r"\1", inside)
        if not re.sub(_QUOTED, "", inside).strip(" ,;\r\n"):
            return [_unquoted(item) for item in re.findall(_QUOTED, inside, re.DOTALL)]
        mark = re.escape(separator)
        items = re.findall(rf"\s*({_QUOTED}(?=\s*(?:{mark}|$))|(?:(?!{mark}).)+)", inside, re.DOTALL)
        return [_unquoted(item) for item in map(str.strip, items) if item]
    return _divided(cell, separator)


def _divided(cell: str, separator: str) -> list[str]:
    """After a comma, initials stay with their name."""
    if separator != "," or "." not in cell:
        return [part for part in map(str.strip, cell.split(separator)) if part]
    parts: list[str] = []
    for part in filter(str.strip, cell.split(",")):
        parts.append(f"{parts.pop()},{part.rstrip()}" if parts and _INITIALS.fullmatch(part.strip()) else part.strip())
    return parts


def _inside(cell: str, separator: str) -> str | None:
    """Return what the brackets of a printed list hold. ``(a); (b)`` and ``(unknown)`` are no such lists."""
    match = _PRINTED.fullmatch(cell)
    if match is None:
        return None
    inside = match[match.lastindex or 0]
    if re.search(r"[][(){}]", re.sub(_QUOTED, "", _NUMPY_SCALAR.sub("", inside))):
        return None
    bare = cell.startswith("(") and inside and separator not in inside and inside[0] not in "'\""
    return None if bare else inside


def _unquoted(item: str) -> str:
    if not re.fullmatch(_QUOTED, item, re.DOTALL):
        return item
    if "\\" in item:
        with contextlib.suppress(ValueError, SyntaxError), warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about an escape that Python does not know
            return str(ast.literal_eval(item))
    return item[1:-1]
