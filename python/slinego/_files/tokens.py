"""Feeds a text file to the Go parser, and types the labels that come back."""

from __future__ import annotations

import contextlib
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from .._incidence.encode import Encoded, renumbered
from .._incidence.labels import Labels
from .._native.arrays import Array, to_strings
from .._native.call import Reply, replies
from .._reading.cells import typed
from .._reading.doubts import doubt
from .._reading.options import Options
from .source import STAND_IN, Source

# The values of text.Layout and text.Comments in Go.
PAIRS, LISTS, NAMED, NUMBERS, CELLS = range(5)
_ALL_COMMENTS, _UNLESS_DATA, _NO_COMMENTS = range(3)


class Dialect(NamedTuple):
    delimiter: str  # empty for none
    spaces: bool  # runs of blanks separate cells too
    skip: int = 0  # lines before the first record


class Tokens(NamedTuple):
    sizes: Array
    edges: Encoded
    nodes: Encoded
    ragged_line: int
    has_zeros: bool  # in the watched column


class Cells(NamedTuple):
    """Records whose cells share one table of texts."""

    sizes: Array
    lines: Array
    codes: Array
    texts: Labels
    ragged_line: int

    @property
    def starts(self) -> Array:
        return np.cumsum(self.sizes) - self.sizes

    @property
    def records(self) -> Array:
        """The record of each cell."""
        return np.repeat(np.arange(len(self.sizes)), self.sizes)

    @property
    def places(self) -> Array:
        """The place of each cell in its record."""
        return np.arange(len(self.codes)) - np.repeat(self.starts, self.sizes)

    @property
    def filled(self) -> Array:
        return self.codes != self.texts._blank()

    def where(self, kept: Array) -> Cells:
        """Keep some cells, and the records that still have one."""
        sizes = np.bincount(self.records[kept], minlength=len(self.sizes))
        return self._replace(sizes=sizes[sizes > 0], lines=self.lines[sizes > 0], codes=self.codes[kept])

    def labels(self, which: Array | slice) -> Encoded:
        """Make a column of some cells."""
        codes, texts = renumbered(self.codes[which], self.texts)
        return Encoded(codes, typed(texts))

    def mapped(self, meaning: Callable[[str], Any], dtype: Any) -> Array:
        """Work out once for each text what it means, and return that for each cell."""
        return np.fromiter(map(meaning, self.texts), dtype, len(self.texts))[self.codes]


def read_labels(
    source: Source, options: Options, layout: int, dialect: Dialect, marks_are_data: bool | None, **shape: Any
) -> Tokens:
    """``marks_are_data`` is the guess for a line that may be a comment or a row, and None if it must be a comment."""
    (info, (sizes, *columns)), not_utf8 = _parse_text(source, options, layout, dialect, marks_are_data, **shape)
    edges = _column(source, info["edges"]["integers"], not_utf8, *columns[:3])
    nodes = _column(source, info["nodes"]["integers"], not_utf8, *columns[3:])
    return Tokens(sizes, edges, nodes, info["ragged"], info["weightless"] > 0)


def read_cells(source: Source, options: Options, dialect: Dialect, marks_are_data: bool | None, **shape: Any) -> Cells:
    """A blank line is a record of one empty cell, unless some columns are picked."""
    (info, (sizes, lines, *column)), not_utf8 = _parse_text(source, options, CELLS, dialect, marks_are_data, **shape)
    return Cells(sizes, lines, *_column(source, False, not_utf8, *column), info["ragged"])


def _parse_text(
    source: Source, options: Options, layout: int, dialect: Dialect, marks_are_data: bool | None, **shape: Any
) -> tuple[Reply, int]:
    """Also return the first line that is not UTF-8, or 0."""
    shape |= {"unquoted": True} if dialect.delimiter == STAND_IN and "delimiter" in source.facts else {}
    if options.comments is None:
        comments = _UNLESS_DATA if marks_are_data else _ALL_COMMENTS
    else:
        comments = _ALL_COMMENTS if options.comments else _NO_COMMENTS
    reply = _parse(source, layout, dialect, comments=comments, skipempty=options.skip_missing, **shape)
    info = reply.info
    source.facts.setdefault("delimiter", "blanks" if dialect.spaces else repr(dialect.delimiter))
    if info["doubtful"] and options.comments is None and marks_are_data is not None:
        taken, other = ("data", "comments=True to skip") if marks_are_data else ("a comment", "comments=False to keep")
        doubt(f"starts with # or %, and is read as {taken}: give {other} such lines", info["doubtful"])
    if info["spanning"]:
        doubt(
            "a quoted cell runs over several lines that look like rows: if its quote is a stray one, mend it",
            info["spanning"],
        )
    sides = [info[side] for side in ("edges", "nodes") if side in info]
    not_utf8, only_utf8 = (
        min((side[kind] for side in sides if side[kind]), default=0) for kind in ("not_utf8", "only_utf8")
    )
    if not_utf8 and only_utf8:
        source.fail(f"the text is not UTF-8, though line {only_utf8} is: mend it, or give encoding=", not_utf8)
    return reply, not_utf8


def read_numbers(source: Source, skip: int = 0) -> list[Array]:
    """Return the size of each record, all the numbers, and the line of each record."""
    return _parse(source, NUMBERS, Dialect("", True, skip)).arrays


def _parse(source: Source, layout: int, dialect: Dialect, **more: Any) -> Reply:
    text = {
        "layout": layout,
        **dialect._asdict(),
        "delimiter": ord(dialect.delimiter or "\0"),
        "mark": source.mark,
        **more,
    }
    chunks = (np.frombuffer(chunk, np.uint8) for chunk in source.text_chunks() if chunk)
    end = np.empty(0, np.uint8)
    with contextlib.closing(replies("parse", [next(chunks, end)], **text)) as conversation:
        chunk = None
        while True:
            try:
                reply = conversation.send(chunk)
            except ValueError as error:
                raise ValueError(f"{source.path}, {error}") from None
            if reply.arrays:
                return reply
            chunk = next(chunks, end)


def _column(source: Source, integers: bool, not_utf8_line: int, *arrays: Array) -> Encoded:
    codes, offsets, letters = arrays
    if integers:
        return Encoded(codes, Labels(offsets))
    labels = to_strings(offsets, letters)
    if not not_utf8_line:
        return Encoded(codes, Labels(labels))
    return Encoded(codes, Labels(source.decoded(labels.view(pa.large_binary()).to_pylist(), not_utf8_line)))
