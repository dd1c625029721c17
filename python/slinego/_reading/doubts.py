"""One reading of a file or an object: the facts of how it went, and its doubts, which make one warning."""

from __future__ import annotations

import contextvars
from typing import Any

from .._display import warn

_current: contextvars.ContextVar[Reading] = contextvars.ContextVar("reading")
_MOST_SHOWN = 6


class Reading:
    """A ``with`` block. If it fails, its doubts go into the error, since one of them may be the cause."""

    def __init__(self, path: str | None = None) -> None:
        self.path = path  # None for an object
        # What the data was taken for, which decides the advice: "pairs", "lines", "matrix", "sets" or "array".
        # It stays empty where the data says what it is.
        self.layout = ""
        self.facts: dict[str, str] = {}  # for the hypergraph's summary
        self.doubts: dict[str, tuple[str | None, int | None]] = {}  # the file and the line of each
        self.has_root_cause = False

    def __enter__(self) -> Reading:
        self._token = _current.set(self)
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        _current.reset(self._token)
        texts = [
            f"{path}: " * (path != self.path) + f"line {line}: " * (line is not None) + text
            for text, (path, line) in list(self.doubts.items())[:_MOST_SHOWN]
        ]
        if error is not None and kind is ValueError and self.path is not None:
            message = str(error)
            error.args = (message if message.startswith(self.path) else self._locate(message),)
        if error is not None and kind is ValueError and texts:
            error.args = ("\n- ".join([f"{error}. Its reading was doubtful too:", *texts]),)
        elif error is None and texts:
            warn(self._locate(texts[0] if len(texts) == 1 else "\n- ".join([f"{len(self.doubts)} doubts", *texts])))

    def _locate(self, text: str) -> str:
        return f"{self.path or 'data'}{',' if text.startswith('line ') else ':'} {text}"


def current() -> Reading:
    return _current.get()


def doubt(text: str, line: int | None = None, is_root_cause: bool = False) -> None:
    """Doubts after a root cause are dropped: they are its symptoms, and their advice would mislead."""
    reading = current()
    if not reading.has_root_cause:
        reading.doubts.setdefault(text, (reading.path, line))
        reading.has_root_cause = is_root_cause


def is_file() -> bool:
    return current().path is not None


def give(**options: Any) -> str:
    """Word the advice to use some options. ``...`` stands for a value that only the user knows."""
    between = " and " if all(value is ... for value in options.values()) else ", "
    listed = between.join(f"{name}={'' if value is ... else repr(value)}" for name, value in options.items())
    if is_file():
        return f"give {listed}"
    if current().layout == "pairs":
        return f"give {listed} to Hypergraph.from_table"
    return f"call Hypergraph.from_table(H.to_pandas(), {listed}) on the result H"


def use(constructor: str) -> str:
    """Word the advice to make the hypergraph in another way."""
    return f"{'load it, and ' * is_file()}call Hypergraph.{constructor}"
