"""JSON and JSON Lines, within limits on size and depth. What they hold is read as the same Python objects are."""

from __future__ import annotations

import json
import re
from typing import Any

import numpy as np

from .._incidence.encode import MissingLabel
from .._incidence.incidence import Incidence
from .._native.call import call
from .._objects import collections
from .._objects.records import plain_frame
from .._objects.tables import from_frame
from .._reading.doubts import current, doubt
from .._reading.options import Options
from .hif import TOP_LEVEL, from_hif
from .source import Source

_DEEPEST, _ALWAYS_FITS, _LARGEST = 200, 1 << 20, 2 << 30
_LONGEST_CELL = 16 << 20  # as for the Go parser
# About how many bytes Python takes for each of these, beside three copies of the text.
_OBJECT_BYTES = {b"{": 200, b"[": 80, b",": 40}
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{}'))
_BLANKS = re.compile(r"\s*")
_OTHER_PART = "To take another part of it, load it with json.load, and give that to slinego.Hypergraph"


def read_json(source: Source, options: Options) -> Incidence:
    content = _load(source, options.format == "jsonl")
    if _is_hif(content, options):
        if options.columns:
            source.fail("edge=, node= and weight= apply to tables, and this is HIF or XGI's JSON: drop them")
        return from_hif(source, content)
    if isinstance(content, dict):
        content = _unwrapped(source, content)
    try:
        return _from_content(content, options)
    except TypeError as error:
        source.fail(f"{str(error).replace('goes to from_table', 'needs edge= and node=')}. {_OTHER_PART}")


def _is_hif(content: Any, options: Options) -> bool:
    """HIF's keys alone count too, so that a file without incidences is told so. But HIF has no list of lists."""
    is_dict = isinstance(content, dict)
    if options.format in ("hif", "xgi") or (is_dict and ("incidences" in content or "edge-dict" in content)):
        return True
    if not is_dict or options.columns or not content.keys() <= TOP_LEVEL:
        return False
    return not any(isinstance(value, list) and isinstance(_first(value), list) for value in content.values())


def _unwrapped(source: Source, content: dict[str, Any]) -> Any:
    """Return the one list of records or of lists, as in {"count": 2, "results": [...]}, or else the whole."""
    lists = {key: value for key, value in content.items() if isinstance(value, list) and value}
    nested = [key for key, value in lists.items() if isinstance(value[0], (dict, list))]
    if len(nested) != 1 or (len(lists) > 1 and len(set(map(len, lists.values()))) == 1):  # those are columns
        return content
    source.facts["member"] = nested[0]
    if others := [key for key in lists if key != nested[0]]:
        doubt(f"only its list {nested[0]!r:.40} is read, and not {others!r:.120}. {_OTHER_PART}")
    return lists[nested[0]]


def _from_content(content: Any, options: Options) -> Incidence:
    if not isinstance(content, (dict, list)):
        raise TypeError(f"it holds just {content!r:.40}")
    first = _first(content)
    is_record = isinstance(first, dict) and (
        type(content) is list or any(type(x) in (str, list) for x in first.values())
    )
    if (is_record or options.columns) and (frame := plain_frame(content)) is not None:
        return from_frame(frame, options)
    current().layout = "" if options.format_given else "sets"
    rows = list(content.values()) if isinstance(content, dict) else content
    if options.skip_missing:
        rows = [[x for x in row if x is not None and x == x] if isinstance(row, list) else row for row in rows]
    try:
        return collections.from_keyed(content, rows) if isinstance(content, dict) else collections.from_rows(rows)
    except MissingLabel as error:
        raise error.with_remedy("give missing='skip' to drop it") from None


def _first(content: Any) -> Any:
    return next(iter(content.values() if isinstance(content, dict) else content), None)


def _load(source: Source, is_lines: bool) -> Any:
    """Several values in a row, as in JSON Lines, make a list."""
    data = _read(source)
    if _depth(data) > _DEEPEST:
        source.fail(f"the JSON is nested more than {_DEEPEST} levels deep")
    try:
        text = data.decode()
    except UnicodeDecodeError as error:
        (text,) = source.decoded([data], data.count(b"\n", 0, error.start) + 1)
    values: list[Any] = []
    at, decode = 0, json.JSONDecoder().raw_decode
    try:
        while (at := _BLANKS.match(text, at).end()) < len(text) or not values:  # type: ignore[union-attr]
            value, at = decode(text, at)
            values.append(value)
    except json.JSONDecodeError as error:
        cause = "the file is truncated" if error.pos >= len(text.rstrip()) else f"column {error.colno}"
        source.fail(f"not valid JSON: {error.msg} ({cause})", error.lineno)
    except ValueError as error:
        source.fail(f"not valid JSON: {error}")
    is_array = isinstance(values[0], list) and isinstance(_first(values[0]), (dict, list))  # whatever the file's name
    source.facts["format"] = "jsonl" if len(values) > 1 or (is_lines and not is_array) else "json"
    return values if source.facts["format"] == "jsonl" else values[0]


def _depth(data: bytes) -> int:
    """Measure without parsing, because Python's parser recurses, and HyperNetX raises its limit."""
    marks = np.frombuffer(data.replace(b"\\\\", b"").replace(b'\\"', b"").translate(None, _NOT_STRUCTURE), np.uint8)
    is_quote = marks == ord('"')
    brackets = marks[(is_quote.cumsum(dtype=np.uint8) % 2 == 0) & ~is_quote]
    steps = np.where((brackets == ord("[")) | (brackets == ord("{")), np.int8(1), np.int8(-1))
    return int(steps.cumsum(dtype=np.int32).max(initial=0))


def _read(source: Source) -> bytes:
    chunks: list[bytes] = []
    unbroken, size, needed, budget = 0, 0, 0, 0
    known = (source.stored_size or 0) * source.is_plain_file
    for chunk in source.text_chunks():
        unbroken, size = 0 if b'"' in chunk or b"," in chunk else unbroken + len(chunk), size + len(chunk)
        if unbroken > _LONGEST_CELL:
            source.fail(f"a value is longer than {_LONGEST_CELL >> 20} MiB, the most allowed")
        if size > _ALWAYS_FITS:
            budget = budget or call("budget", []).info["bytes"]
            needed += 3 * len(chunk) + sum(each * chunk.count(mark) for mark, each in _OBJECT_BYTES.items())
        if max(size, known) > _LARGEST or needed > budget:
            limit = f"is larger than {_LARGEST >> 30} GiB" if needed <= budget else "would not fit in the free memory"
            source.fail(f"the JSON {limit}, the most allowed: save the columns that you need as Parquet or CSV")
        chunks.append(chunk)
    return b"".join(chunks)
