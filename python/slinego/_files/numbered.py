"""Formats that list numbered nodes among marks of their own: SPMF, hgf and PACE."""

from __future__ import annotations

import re
from collections.abc import Callable

import numpy as np

from .._incidence.encode import encode
from .._incidence.incidence import Incidence, from_codes
from .._incidence.labels import Labels
from .._native.arrays import Array
from .._reading.options import Options
from .numeric import is_absurd
from .source import Source
from .tokens import Cells, Dialect, read_cells

PACE_PROBLEM = re.compile(r"p\s+(hs|htd|ds|tw|td|vc)\s+(\d{1,18})\s+(\d{1,18})")
HGF_ENTRY = re.compile(r"(\d{1,18})=\S+")
_SPMF_ITEM = re.compile(r"(\d{1,18})(\[[\d.-]+\]|\([\d.-]+\)|[:|].*)?")
_SPMF_MARK = re.compile(r"|-1|-2|<\d+>|SUtility:.*")
NO_NODE, MALFORMED = -1, -2


def read_spmf(source: Source, options: Options) -> Incidence:
    """A transaction or a sequence is a hyperedge. Utilities follow a colon, times a bar, and -1 ends an itemset."""

    def item(text: str) -> int:
        match = _SPMF_ITEM.fullmatch(text)
        return int(match[1]) if match else NO_NODE if _SPMF_MARK.fullmatch(text) else MALFORMED

    cells = read_words(source, options, lambda first: first.startswith("@"))
    colons = np.cumsum(has_colon := cells.mapped(lambda text: ":" in text, bool)) - has_colon
    items = np.where(colons == colons[cells.starts][cells.records], cells.mapped(item, np.int64), NO_NODE)
    require(source, cells, items != MALFORMED, "is no item of SPMF")
    nodes = encode(items[items >= 0], "the items")
    return from_codes(cells.records[items >= 0], nodes.codes, Labels(range(len(cells.sizes))), nodes.labels)


def read_hgf(source: Source, options: Options) -> Incidence:
    """Two counts, then ``node=value`` for each member. A blank line is an empty hyperedge."""
    line, counts = hgf_counts(source)
    if counts is None:
        source.fail("an hgf file starts with the numbers of nodes and of hyperedges", line)
    cells, (n, m) = read_cells(source, options, Dialect("", True, line), None, unquoted=True), counts
    nodes = cells.mapped(lambda text: int(x[1]) if (x := HGF_ENTRY.fullmatch(text)) else MALFORMED, np.int64)
    require(
        source, cells, ~cells.filled | ((nodes >= 1) & (nodes <= n)), f"must be like 1=1.0, with a node from 1 to {n}"
    )
    edges = cells.records[cells.filled]
    _require_count(source, m, min(len(cells.sizes), max(m, int(edges.max(initial=-1)) + 1)), n, len(nodes))
    return from_codes(edges, nodes[cells.filled] - 1, Labels(range(m)), Labels(range(1, n + 1)))


def hgf_counts(source: Source) -> tuple[int, tuple[int, int] | None]:
    """Find the first line that is outside a comment in triple quotes."""
    quotes = 0
    for line, text in enumerate(source.sample, 1):
        if quotes % 2 == 0 and text.strip() and '"' not in text:
            counts = re.fullmatch(r"\s*(\d{1,18})\s+(\d{1,18})\s*", text)
            return line, counts and (int(counts[1]), int(counts[2]))
        quotes += text.count('"' * 3)
    return 1, None


def read_pace(source: Source, options: Options) -> Incidence:
    """After ``p hs NODES SETS`` each line is a set. Under ``p htd`` it starts with its own number."""
    cells = read_words(source, options, lambda first: first == "c")
    problem = PACE_PROBLEM.fullmatch(" ".join(cells.texts._take(cells.codes[: sum(cells.sizes[:1])])))
    if problem is None:
        source.fail("a PACE file starts like 'p hs 5 3', after any comments")
    cells, n, m = cells.where(cells.records > 0), int(problem[2]), int(problem[3])
    _require_count(source, m, len(cells.sizes), n, len(cells.codes))
    numbers, is_node = integers(cells), cells.places >= (problem[1] == "htd")
    require(source, cells, (numbers >= is_node) & (~is_node | (numbers <= n)), f"must be a number from 1 to {n}")
    names = encode(numbers[~is_node], "the numbers").labels if problem[1] == "htd" else Labels(range(m))
    if len(names) < m:
        source.fail("two hyperedges have one number")
    return from_codes(cells.records[is_node], numbers[is_node] - 1, names, Labels(range(1, n + 1)))


def read_words(source: Source, options: Options, is_comment: Callable[[str], bool], unquoted: bool = True) -> Cells:
    """Read the lines that are not blank, and whose first word starts no comment."""
    cells = read_cells(source, options, Dialect("", True), None, unquoted=unquoted)
    skipped = cells.mapped(lambda text: not text or is_comment(text), bool)[cells.starts]
    return cells.where(~skipped[cells.records])


def integers(cells: Cells) -> Array:
    return cells.mapped(lambda text: int(text) if text.isdecimal() and len(text) < 19 else MALFORMED, np.int64)


def require(source: Source, cells: Cells, good: Array, problem: str) -> None:
    if not good.all():
        k = int(good.argmin())
        source.fail(f"{cells.texts[int(cells.codes[k])]!r:.40} {problem}", int(cells.lines[cells.records[k]]))


def _require_count(source: Source, promised: int, found: int, nodes: int, numbers: int) -> None:
    if found != promised:
        cause = "it is truncated" if found < promised else "it has too many"
        source.fail(f"the header promises {promised} hyperedges, and {found} follow: {cause}")
    if is_absurd(nodes, numbers):
        source.fail(f"the number of nodes is {nodes}, which is absurd for a file of {numbers} numbers")
