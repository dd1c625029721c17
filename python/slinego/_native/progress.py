"""A progress bar that appears only once a call has run for a while."""

from __future__ import annotations

import html
import io
import os
import sys
import time
from typing import Any

_DELAY_SECONDS = 1.5
_REDRAW_SECONDS = 0.2
_STEPS = 1000


class Progress:
    """``wanted`` is True to show the bar at once, False never, and None when the call is long and someone watches."""

    def __init__(self, wanted: bool | None) -> None:
        self._wanted = wanted
        self._start = time.monotonic()
        self._bar: Any = None
        self._stage = ""

    def show(self, stage: str, share: float) -> None:
        if self._bar is None and not self._open():
            return
        if stage != self._stage:
            self._stage = stage
            self._bar.set_description_str(f"slinego: {stage}", refresh=False)
            self._bar.reset()
        # A stage may find more work, or begin again by another method. The bar then waits for it.
        self._bar.update(max(0, int(share * _STEPS) - self._bar.n))

    def finish(self) -> None:
        if self._wanted or self._bar is not None:
            self.show(self._stage or "done", 1.0)
            self.close()

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()

    def _open(self) -> bool:
        lasting = self._wanted is not None
        if not lasting and time.monotonic() - self._start >= _DELAY_SECONDS:
            self._wanted = _is_watched()
        if self._wanted:
            self._bar = _notebook_bar(lasting) if _is_in_notebook() else _terminal_bar(lasting)
        return bool(self._wanted)


def _terminal_bar(lasting: bool) -> Any:
    from tqdm import tqdm

    layout = "{desc} {percentage:3.0f}%|{bar}| {elapsed}<{remaining}"
    return tqdm(total=_STEPS, desc="slinego", bar_format=layout, leave=lasting, miniters=0)


def _notebook_bar(lasting: bool) -> Any:
    """tqdm's own needs ipywidgets. Without them it writes to stderr, which JupyterLab shows as an error."""
    from IPython.display import display
    from tqdm import tqdm

    output = display({}, raw=True, display_id=True)

    class Bar(tqdm):  # type: ignore[misc]
        monitor_interval = 0  # or each of these classes would start a thread

        def display(self, msg: str | None = None, pos: int | None = None) -> None:
            text = str(self)
            page = f'<progress value="{self.n}" max="{_STEPS}"></progress> {html.escape(text)}'
            output.update({"text/plain": text, "text/html": page} if msg is None else {}, raw=True)  # "" clears

    layout = "{desc} {percentage:3.0f}% {elapsed}<{remaining}"
    style = {"bar_format": layout, "leave": lasting, "miniters": 0, "mininterval": _REDRAW_SECONDS}
    return Bar(total=_STEPS, desc="slinego", file=io.StringIO(), **style)


def _is_in_notebook() -> bool:
    """A process that was forked from a kernel cannot display anything."""
    kernel = getattr(sys.modules["IPython"].get_ipython(), "kernel", None) if "ipykernel" in sys.modules else None
    return kernel is not None and getattr(getattr(kernel, "session", None), "pid", os.getpid()) == os.getpid()


def _is_watched() -> bool:
    return _is_in_notebook() or (sys.stderr is not None and sys.stderr.isatty())
