"""Times calls, cuts off slow ones, and prints Markdown tables."""

from __future__ import annotations

import signal
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, NamedTuple


class Timed(NamedTuple):
    seconds: float
    result: Any = None
    stopped: str | None = None  # why there is no result

    def __str__(self) -> str:
        if self.stopped == "time":
            return f"> {duration(self.seconds)} (cut off)"
        return self.stopped or duration(self.seconds)

    def over(self, faster: Timed) -> str:
        """How many times longer this took."""
        if faster.stopped or self.stopped not in (None, "time"):
            return "-"
        ratio = self.seconds / faster.seconds
        return f"{'> ' * bool(self.stopped)}{ratio:,.{int(ratio < 20)}f}x"


class _OutOfTime(BaseException):
    pass


def best(
    run: Callable[..., Any], limit: float = 60, setup: Callable[[], Any] | None = None, repeat_for: float = 1
) -> Timed:
    """Return the best of up to 30 runs. ``setup`` makes a fresh argument for each, outside the timing."""

    def stop(*_: Any) -> None:
        raise _OutOfTime

    signal.signal(signal.SIGALRM, stop)
    times: list[float] = []
    began = time.perf_counter()
    while not times or (time.perf_counter() - began < repeat_for and len(times) < 30):
        result, arguments = None, () if setup is None else (setup(),)
        try:
            signal.setitimer(signal.ITIMER_REAL, limit)
            start = time.perf_counter()
            result = run(*arguments)
            times.append(time.perf_counter() - start)
        except _OutOfTime:
            return Timed(limit, stopped="time")
        except MemoryError:
            return Timed(0, stopped="out of memory")
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
    return Timed(min(times), result)


def duration(seconds: float) -> str:
    scale, unit = next(
        ((scale, unit) for scale, unit in ((1, "s"), (1e3, "ms")) if seconds * scale >= 0.9995), (1e6, "µs")
    )
    return f"{seconds * scale:.{3 + (seconds >= 999.5)}g} {unit}"


def print_table(title: str, header: Iterable[str], rows: Iterable[Iterable[Any]]) -> None:
    names = list(header)
    print(f"\n### {title}\n\n| {' | '.join(names)} |\n|{'---|' * len(names)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(f'{cell:,}' if type(cell) is int else str(cell) for cell in row)} |", flush=True)


def peak_growth(run: Callable[[], Any]) -> tuple[Any, int]:
    """Return the result, and by how many bytes the resident memory rose at its peak. Linux only."""

    def status(name: str) -> int:
        return int(Path("/proc/self/status").read_text().split(name)[1].split()[0]) << 10

    Path("/proc/self/clear_refs").write_text("5")
    before = status("VmRSS:")
    return run(), status("VmHWM:") - before
