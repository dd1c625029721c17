"""Cells that hold a list of nodes: ``split=``."""

from __future__ import annotations

import ast
import contextlib
import itertools
import re
import warnings
from typing import Any

import numpy as np

from .._incidence.encode import encode_objects
from .._incidence.incidence import Incidence, from_sizes, gathered

CLOSERS = ("]", "}", ")")  # of a printed list
_PRINTED = re.compile(r"(?:frozenset\(|array\()?(?:\[(.*)\]|\{(.*)\})\)?|(?:c|set)?\((.*)\)", re.DOTALL)
QUOTED = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
_NUMPY_SCALAR = re.compile(rf"np\.\w+\(({QUOTED}|[^()]*)\)")
_INITIALS = re.compile(r"([^\W\d]\.[ -]?){1,4}|(Jr|Sr|Inc|Ltd|Co)\.")


def split_nodes(rows: Incidence, separators: list[str], marks: set[Any]) -> Incidence:
    """Each distinct cell is divided once. One that is a mark for nothing is left whole."""
    separator, *others = sorted(separators, key=",".__ne__)
    sample, has_text = rows.node_labels._sample(64), str in map(type, rows.node_labels._of_every_type())
    are_printed = 2 * sum(str(cell).endswith(CLOSERS) for cell in sample) > len(sample)

    def parts(cell: Any) -> Any:
        if not isinstance(cell, str) or cell in marks:
            if has_text and type(cell) in (int, float):  # a spreadsheet makes a number of a list of one
                return [str(cell).removesuffix(".0")]
            return cell if isinstance(cell, (tuple, frozenset)) else [cell]
        for other in others:
            cell = cell.replace(other, separator)
        if not cell.endswith(CLOSERS):
            return divided(cell, separator)
        items = printed_items(cell, separator)
        # Among plain lists, brackets around one bare name are part of it, as in [Anonymous].
        is_name = not are_printed and items == [cell[1:-1]] and not cell[1:-1].isdecimal()
        return divided(cell, separator) if items is None or is_name else items

    return replace_nodes(rows, list(map(parts, rows.node_labels)))


def replace_nodes(rows: Incidence, lists: list[Any]) -> Incidence:
    """Put any number of labels in the place of each node."""
    codes, labels = encode_objects(list(itertools.chain.from_iterable(lists)), lambda _: "a list of nodes")
    bounds = np.cumsum([0, *map(len, lists)])
    sizes, nodes = gathered(bounds, codes, rows.indices)
    return from_sizes(np.diff(np.cumsum(np.r_[0, sizes])[rows.indptr]), nodes, rows.edge_labels, labels)


def divided(cell: str, separator: str) -> list[str]:
    """After a comma, initials stay with their name. Tags such as ``<a><b>`` lose their outer brackets."""
    cell = cell.strip("<>") if separator == "><" else cell
    if separator != "," or "." not in cell:
        return list(filter(None, map(str.strip, cell.split(separator))))
    parts: list[str] = []
    for part in filter(str.strip, cell.split(",")):
        parts.append(f"{parts.pop()},{part.rstrip()}" if parts and _INITIALS.fullmatch(part.strip()) else part.strip())
    return parts


def printed_items(cell: str, separator: str) -> list[str] | None:
    """Read a list as Python, NumPy or R prints it. ``(a); (b)`` and ``(unknown)`` are no such lists."""
    match = _PRINTED.fullmatch(cell)
    if match is None:
        return None
    inside, mark = match[match.lastindex or 0], re.escape(separator)
    is_bare = cell.startswith("(") and inside and separator not in inside and inside[0] not in "'\""
    if is_bare or re.search(r"[][(){}]", re.sub(QUOTED, "", _NUMPY_SCALAR.sub("", inside))):
        return None
    inside = _NUMPY_SCALAR.sub(r"\1", inside)
    if not re.sub(QUOTED, "", inside).strip(" ,;\r\n"):
        return [_unquoted(item) for item in re.findall(QUOTED, inside, re.DOTALL)]
    items = re.findall(rf"\s*({QUOTED}(?=\s*(?:{mark}|$))|(?:(?!{mark}).)+)", inside, re.DOTALL)
    return [_unquoted(item) for item in map(str.strip, items) if item]


def _unquoted(item: str) -> str:
    if not re.fullmatch(QUOTED, item, re.DOTALL):
        return item
    if "\\" in item:
        with contextlib.suppress(ValueError, SyntaxError), warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about an escape that Python does not know
            return str(ast.literal_eval(item))
    return item[1:-1]
