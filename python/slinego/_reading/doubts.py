"""Gathers what is doubtful about one reading into one warning."""

from __future__ import annotations

import contextvars
from typing import Any

from .._display import warn

_current: contextvars.ContextVar[Doubts] = contextvars.ContextVar("doubts")


class Doubts:
    """A ``with`` block around the reading of a file, or of an object if there is no path.

    If the reading fails, its doubts go into the error, since one of them may be the cause.
    """

    def __init__(self, path: object = None) -> None:
        self.path = None if path is None else str(path)
        self.found: dict[str, int | None] = {}

    def __enter__(self) -> None:
        self._token = _current.set(self)

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        _current.reset(self._token)
        texts = [text if line is None else f"line {line}: {text}" for text, line in self.found.items()]
        if error is not None and kind is ValueError and self.path is not None:
            message = str(error)
            error.args = (message if self.path in message else self._locate(message),)
        if error is not None and kind is ValueError and texts:
            error.args = ("\n- ".join([f"{error}. Its reading was doubtful too:", *texts]),)
        elif error is None and texts:
            warn(self._locate(texts[0] if len(texts) == 1 else "\n- ".join([f"{len(texts)} doubts", *texts])))

    def _locate(self, text: str) -> str:
        return f"{self.path or 'data'}{',' if text.startswith('line ') else ':'} {text}"


def doubt(text: str, line: int | None = None) -> None:
    _current.get().found.setdefault(text, line)


def is_file() -> bool:
    return _current.get().path is not None


def give(**options: Any) -> str:
    """Word the advice to use some options, for a file or for a table in memory."""
    listed = ", ".join(f"{name}={'' if value is ... else repr(value)}" for name, value in options.items())
    return f"give {listed}" + ("" if is_file() else " to Hypergraph.from_table")
