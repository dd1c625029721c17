"""Formats of counted numbers: hMETIS, Hygra and MatrixMarket.

The numbers are read first and the header is checked against them, so a false claim allocates nothing.
"""

from __future__ import annotations

from typing import NoReturn

import numpy as np

from .._incidence.incidence import Incidence, from_codes, from_sizes
from .._incidence.labels import Labels
from .._native.arrays import Array
from .._native.options import MAX_COUNT
from .._reading.options import Options
from .source import Source
from .tokens import read_numbers

# A header may claim this many empty rows or columns, and a few more for each number in the file.
_EMPTY_ALLOWED, _EMPTY_PER_NUMBER = 1 << 24, 16
_MATRIX_FIELDS = {"pattern": 0, "integer": 1, "unsigned-integer": 1, "real": 1, "double": 1, "complex": 2}
_SYMMETRIES = ("general", "symmetric", "skew-symmetric", "hermitian")


def is_absurd(claimed: int, numbers: int) -> bool:
    return claimed > min(MAX_COUNT, _EMPTY_ALLOWED + _EMPTY_PER_NUMBER * numbers)


class Cursor:
    """Walks the numbers of a file, and knows the line of each."""

    def __init__(self, source: Source, skip: int = 0) -> None:
        self._source = source
        self.sizes, self._values, self._lines = read_numbers(source, skip)
        self._at = 0

    @property
    def remaining(self) -> int:
        return len(self._values) - self._at

    def take(self, count: int, what: str) -> Array:
        if count > self.remaining:
            self.fail(f"the file ends before {what}: it is truncated, or its header is wrong", len(self._values) - 1)
        self._at += count
        return self._values[self._at - count : self._at]

    def integers(self, count: int, what: str, least: int, most: int) -> Array:
        start = self._at
        return self.check(self.take(count, what), what, least, most, range(start, self._at))

    def check(self, values: Array, what: str, least: int, most: int, places: range | Array) -> Array:
        good = (values >= least) & (values <= most) & (values == np.floor(values))
        if not good.all():
            k = int(good.argmin())
            self.fail(f"{what} is {values[k]:.15g}, but must be a whole number from {least} to {most}", int(places[k]))
        return values.astype(np.int32 if most <= MAX_COUNT else np.int64)

    def dimension(self, what: str) -> int:
        (count,) = self.integers(1, what, 0, MAX_COUNT).tolist()
        if is_absurd(count, len(self._values)):
            self.fail(f"{what} is {count}, which is absurd for a file of {len(self._values)} numbers", self._at - 1)
        return count

    def require_rows(self, count: int, what: str) -> None:
        """Check the number of lines after the header's."""
        found = len(self.sizes) - 1
        if found != count:
            cause = "it is truncated" if found < count else "it has too many"
            line = int(self._lines[min(found, count + 1)])
            self._source.fail(f"the header promises {count} lines of {what}, and {found} follow: {cause}", line)

    def require_widths(self, first_row: int, last_row: int, allowed: tuple[int, ...], what: str) -> None:
        sizes = self.sizes[first_row:last_row]
        if first_row == 0 and not len(sizes):
            self._source.fail(f"it has no line for {what}: it is empty or truncated")
        good = np.isin(sizes, allowed)
        if not good.all():
            k, counts = int(good.argmin()), " or ".join(map(str, allowed))
            self._source.fail(f"{what} needs {counts} number(s), not {sizes[k]}", int(self._lines[first_row + k]))

    def require_end(self) -> None:
        if self.remaining:
            self.fail("there are more numbers than the header promises", self._at)

    def fail(self, problem: str, place: int) -> NoReturn:
        row = int(np.searchsorted(np.cumsum(self.sizes), place, side="right"))
        self._source.fail(problem, int(self._lines[row]) if 0 <= place < len(self._values) else None)


def read_hmetis(source: Source, options: Options) -> Incidence:
    cursor = Cursor(source)
    cursor.require_widths(0, 1, (2, 3), "the header (hyperedges, nodes, and a weight code)")
    m, n, header = (
        cursor.dimension("the number of hyperedges"),
        cursor.dimension("the number of nodes"),
        int(cursor.sizes[0]),
    )
    code = int(cursor.integers(1, "the weight code", 0, 11)[0]) if header == 3 else 0
    if code not in (0, 1, 10, 11):
        cursor.fail(f"the weight code is {code}, but must be 1, 10 or 11", 2)
    cursor.require_rows(m + n * (code >= 10), "hyperedges and node weights" if code >= 10 else "hyperedges")
    cursor.require_widths(m + 1, len(cursor.sizes), (1,), "a node weight")
    sizes = cursor.sizes[1 : m + 1]
    values = cursor.take(int(sizes.sum()), "its hyperedges")
    places = np.arange(len(values))
    if code % 10:  # each line starts with a weight
        places, sizes = np.delete(places, np.cumsum(sizes) - sizes), sizes - 1
    nodes = cursor.check(values[places], "a node", 1, n, places + header)
    return from_sizes(sizes, nodes - 1, Labels(range(m)), Labels(range(1, n + 1)))


def read_hygra(source: Source, options: Options) -> Incidence:
    """The file lists the hyperedges of each node, then the nodes of each hyperedge."""
    line, banner = next(((k, text.strip()) for k, text in enumerate(source.sample, 1) if text.strip()), (1, ""))
    if banner not in ("AdjacencyHypergraph", "WeightedAdjacencyHypergraph"):
        source.fail("a Hygra file starts with AdjacencyHypergraph or WeightedAdjacencyHypergraph", line)
    cursor = Cursor(source, line)
    counts = [int(cursor.integers(1, "a count in the header", 0, most)[0]) for most in (MAX_COUNT, 2**53) * 2]
    n, m = counts[0], counts[2]
    for rows, entries, columns, what in ((n, counts[1], m, "a hyperedge"), (m, counts[3], n, "a node")):
        first = -cursor.remaining
        offsets = cursor.integers(rows, "an offset", 0, entries)
        sizes = np.diff(offsets, append=entries)
        if (sizes < 0).any() or sizes.sum() != entries:
            place = int(cursor.sizes.sum()) + first + (int(sizes.argmin()) + 1 if (sizes < 0).any() else 0)
            cursor.fail("the offsets must start at 0 and never fall", place)
        members = cursor.integers(entries, what, 0, columns - 1)
        cursor.take(entries * banner.startswith("Weighted"), "its weights")
    cursor.require_end()
    return from_sizes(sizes, members, Labels(range(m)), Labels(range(n)))


def read_matrix_market(source: Source, options: Options) -> Incidence:
    """Rows are nodes and columns are hyperedges, as for a SciPy matrix."""
    words = next((text for text in source.sample if text.strip()), "").lower().split()
    if len(words) != 5 or [words[0].lstrip("%"), words[1]] != ["matrixmarket", "matrix"]:
        source.fail("a MatrixMarket file starts like '%%MatrixMarket matrix coordinate pattern general'", 1)
    layout, field, symmetry = words[2:]
    if layout not in ("coordinate", "array") or field not in _MATRIX_FIELDS or symmetry not in _SYMMETRIES:
        source.fail(f"'{layout} {field} {symmetry}' is not a kind of MatrixMarket matrix", 1)
    cursor, sparse, parts = Cursor(source), layout == "coordinate", _MATRIX_FIELDS[field]
    cursor.require_widths(0, 1, (2 + sparse,), "the matrix's size")
    n, m = cursor.dimension("the number of rows"), cursor.dimension("the number of columns")
    if symmetry != "general" and n != m:
        cursor.fail(f"a {symmetry} matrix must be square", 0)
    diagonal = symmetry != "skew-symmetric"
    count = n * m if symmetry == "general" else n * (n - 1) // 2 + n * diagonal
    if sparse:
        count = int(cursor.integers(1, "the number of entries", 0, 2**53)[0])
    width = 2 * sparse + parts
    cursor.require_rows(count, "entries")
    cursor.require_widths(1, count + 1, (width,), "an entry")
    entries, places = (
        cursor.take(count * width, "its entries").reshape(count, width),
        range(2 + sparse, 2**62, width or 1),
    )
    if np.isnan(entries).any():
        cursor.fail("an entry is NaN: use 0 for no incidence", places[int(np.isnan(entries).any(axis=1).argmax())])
    if sparse:
        nodes, edges = (
            cursor.check(entries[:, k], what, 1, most, places) - 1
            for k, what, most in ((0, "a row", n), (1, "a column", m))
        )
    else:
        edges, nodes = (
            np.divmod(np.arange(count), max(n, 1)) if symmetry == "general" else np.triu_indices(n, not diagonal)
        )
    if parts:
        stored = entries[:, -parts:].any(axis=1)
        nodes, edges = nodes[stored], edges[stored]
    if symmetry != "general":
        nodes, edges = np.concatenate([nodes, edges]), np.concatenate([edges, nodes])
    if options.rows == "edges":
        edges, nodes, m, n = nodes, edges, n, m
    return from_codes(edges, nodes, Labels(range(m)), Labels(range(n)))
