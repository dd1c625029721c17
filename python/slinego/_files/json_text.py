"""Loads JSON within limits on its depth and its cells."""

from __future__ import annotations

import json
from typing import Any

import numpy as np

from .._reading.doubts import doubt
from .source import Source

_DEEPEST = 200
_LONGEST_CELL = 16 << 20  # as for the Go parser
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{}'))


def load_json(source: Source) -> Any:
    data = _read(source)
    if _depth(data) > _DEEPEST:
        source.fail(f"the JSON is nested more than {_DEEPEST} levels deep")
    try:
        try:
            text = data.decode()
        except UnicodeDecodeError as error:
            text = data.decode("cp1252")
            source.facts["encoding"] = "cp1252"
            doubt("is not UTF-8, and is read as Windows-1252: give encoding=", data.count(b"\n", 0, error.start) + 1)
        return json.loads(text)
    except json.JSONDecodeError as error:
        cause = "the file is truncated" if error.pos >= len(text.rstrip()) else f"column {error.colno}"
        source.fail(f"not valid JSON: {error.msg} ({cause})", error.lineno)
    except ValueError as error:
        source.fail(f"not valid JSON: {error}")


def _depth(data: bytes) -> int:
    """Measure without parsing, because Python's parser recurses, and HyperNetX raises its limit."""
    marks = np.frombuffer(data.replace(b"\\\\", b"").replace(b'\\"', b"").translate(None, _NOT_STRUCTURE), np.uint8)
    is_quote = marks == ord('"')
    brackets = marks[(is_quote.cumsum(dtype=np.uint8) % 2 == 0) & ~is_quote]
    steps = np.where((brackets == ord("[")) | (brackets == ord("{")), np.int8(1), np.int8(-1))
    return int(steps.cumsum(dtype=np.int32).max(initial=0))


def _read(source: Source) -> bytes:
    chunks, unbroken = [], 0
    for chunk in source.text_chunks():
        unbroken = 0 if b'"' in chunk or b"," in chunk else unbroken + len(chunk)
        if unbroken > _LONGEST_CELL:
            source.fail(f"a value is longer than {_LONGEST_CELL >> 20} MiB, the most allowed")
        chunks.append(chunk)
    return b"".join(chunks)
