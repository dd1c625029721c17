"""Pajek's two-mode networks. The first mode holds the hyperedges."""

from __future__ import annotations

import itertools

import numpy as np

from .._incidence.encode import encode_objects
from .._incidence.incidence import Incidence, from_codes
from .._incidence.labels import Labels
from .._native.arrays import Array
from .._reading.cells import truth, typed
from .._reading.doubts import doubt
from .._reading.options import Options
from .numbered import integers, read_words, require
from .numeric import is_absurd
from .source import Source
from .tokens import Cells

_PAIRS, _LISTS = ("*edges", "*arcs"), ("*edgeslist", "*arcslist")


def read_pajek(source: Source, options: Options) -> Incidence:
    sections = _sections(read_words(source, options, lambda _: False, unquoted=False))
    sections = list(itertools.dropwhile(lambda section: section[0][0] == "*network", sections))
    if not sections or sections[0][0][0] != "*vertices":
        source.fail("a Pajek file starts with *Vertices")
    (title, vertices), *rest = sections
    counts = [int(word) for word in title[1:3] if word.isdecimal() and len(word) < 19]
    if len(counts) < 2 or counts[1] > counts[0]:
        source.fail("it has one mode: a hypergraph needs two, as in '*Vertices 7 3', where the first 3 are hyperedges")
    total, m = counts
    if is_absurd(total, sum(len(cells.codes) for _, cells in sections)):
        source.fail(f"it claims {total} vertices, which is absurd for its size")
    ends = [np.empty((2, 0), np.int64)]
    for (name, *_), cells in rest:
        if name not in (*_PAIRS, *_LISTS, "*matrix"):
            if any(title[0] == "*network" for title, _ in rest):
                doubt("only its first network is read: save another by itself to read that")
            break
        ends.append(_matrix(source, cells, m, total) if name == "*matrix" else _lines(source, cells, m, total, name))
    edges, nodes = np.concatenate(ends, axis=1) - 1
    return from_codes(edges, nodes - m, *_labels(source, vertices, m, total))


def _sections(cells: Cells) -> list[tuple[list[str], Cells]]:
    titles = np.flatnonzero(cells.mapped(lambda text: text.startswith("*"), bool)[cells.starts]).tolist()
    bounds, found = np.r_[cells.starts, len(cells.codes)], []
    for title, end in itertools.pairwise([*titles, len(cells.sizes)]):
        words = [word.lower() for word in cells.texts._take(cells.codes[bounds[title] : bounds[title + 1]])]
        rows, codes = slice(title + 1, end), cells.codes[bounds[title + 1] : bounds[end]]
        found.append((words, cells._replace(sizes=cells.sizes[rows], lines=cells.lines[rows], codes=codes)))
    return found


def _lines(source: Source, cells: Cells, m: int, total: int, name: str) -> Array:
    if name in _PAIRS:
        cells = cells.where(cells.places < 2)  # values and styles follow
        require(source, cells, (cells.sizes == 2)[cells.records], "needs a second vertex")
    numbers, later = integers(cells), cells.places > 0
    require(source, cells, (numbers >= 1) & (numbers <= total), f"must be a vertex from 1 to {total}")
    firsts = numbers[cells.starts][cells.records]
    require(source, cells, ~later | ((firsts <= m) != (numbers <= m)), "is in the same mode as the vertex before it")
    return np.sort([firsts[later], numbers[later]], axis=0)


def _matrix(source: Source, cells: Cells, m: int, total: int) -> Array:
    values = cells.mapped(lambda text: -1 if (value := truth(text, marks=False)) is None else value, np.int8)
    require(source, cells, values >= 0, "is not a number")
    if len(values) != m * (total - m):
        source.fail(f"its matrix has {len(values)} entries, and needs {m} by {total - m}: it may be truncated")
    edges, nodes = np.nonzero(values.reshape(m, total - m))
    return np.array([edges + 1, nodes + m + 1])


def _labels(source: Source, vertices: Cells, m: int, total: int) -> list[Labels]:
    """A vertex without a name is labelled by its number."""
    numbers = integers(vertices)
    require(source, vertices, (vertices.places > 0) | ((numbers >= 1) & (numbers <= total)), "is no vertex's number")
    sides, named = [Labels(range(1, m + 1)), Labels(range(m + 1, total + 1))], vertices.starts[vertices.sizes > 1]
    names = dict(zip(numbers[named].tolist(), vertices.texts._take(vertices.codes[named + 1]), strict=True))
    for k, side in enumerate(sides if names else ()):
        codes, labels = encode_objects([names.get(number) or str(number) for number in side], str)
        if len(labels) == len(side):
            sides[k] = typed(labels)
        else:
            name = labels[int(np.bincount(codes).argmax())]
            doubt(f"several vertices of one mode are named {name!r:.40}, so numbers label that mode: rename them")
    return sides
