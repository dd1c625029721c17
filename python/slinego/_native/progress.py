"""A tqdm bar that appears only once a call has run for a while."""

from __future__ import annotations

import sys
import time
import warnings
from typing import Any

_DELAY_SECONDS = 1.5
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
        self._bar.update(int(share * _STEPS) - self._bar.n)

    def finish(self) -> None:
        if self._wanted or self._bar is not None:
            self.show(self._stage or "done", 1.0)
            self.close()

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()

    def _open(self) -> bool:
        if self._wanted is None and time.monotonic() - self._start >= _DELAY_SECONDS:
            self._wanted = _is_watched()
            lasting = False
        else:
            lasting = True
        if not self._wanted:
            return False
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # without ipywidgets tqdm warns, then draws a text bar
            from tqdm.auto import tqdm
        layout = "{desc} {percentage:3.0f}%|{bar}| {elapsed}<{remaining}"
        self._bar = tqdm(total=_STEPS, desc="slinego", bar_format=layout, leave=lasting, miniters=0)
        return True


def _is_watched() -> bool:
    if "ipykernel" in sys.modules and getattr(sys.modules["IPython"].get_ipython(), "kernel", None) is not None:
        return True
    return sys.stderr is not None and sys.stderr.isatty()
