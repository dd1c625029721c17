"""The peers on large inputs: the textbook join of ppjoin.c, and SciPy's product. Both use every core and store nothing.

A peer that would take long runs an even sample of the rows, and its time is scaled up.
"""

from __future__ import annotations

import ctypes
import functools
import subprocess
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from slinego._native.limits import cores

from .large import FOLDER
from .timing import Timed

_MEASURES = ("s", "jaccard", "cosine", "overlap")  # in the order of ppjoin.c
_BAND_STEPS = 5e6


class Criterion(NamedTuple):
    measure: str
    least: int  # s, or a percentage

    @classmethod
    def listed(cls, cases: str) -> list[tuple[str, Criterion]]:
        """Read words of the form ``INPUT:MEASURE:LEAST``."""
        return [(name, cls(measure, int(least))) for name, measure, least in (c.split(":") for c in cases.split())]

    def __str__(self) -> str:
        return f"s = {self.least}" if self.measure == "s" else f"{self.measure} {self.least / 100}"

    @property
    def options(self) -> dict[str, Any]:
        """The arguments of ``s_linegraph``."""
        return {"s": self.least} if self.measure == "s" else {"similarity": self.measure, "at_least": self.least / 100}

    def passes(self, overlap: Any, size: Any, other_size: Any) -> Any:
        c, a, b = (np.asarray(values, np.int64) for values in (overlap, size, other_size))
        if self.measure == "s":
            return c >= self.least
        if self.measure == "cosine":
            return (100 * c) ** 2 >= self.least**2 * a * b
        return 100 * c >= self.least * (a + b - c if self.measure == "jaccard" else np.minimum(a, b))


def _timed(run: Callable[[], Any]) -> Timed:
    start = time.perf_counter()
    result = run()
    return Timed(time.perf_counter() - start, result)


def scaled(seconds_for: Callable[[int], float]) -> float:
    """``seconds_for(n)`` runs one row in n. Take more of them until that is a second, or all."""
    stride = 256
    while (seconds := seconds_for(stride)) < 1 and stride > 1:
        stride //= 4
    return seconds * stride


@functools.cache
def _compiled_ppjoin() -> Any:
    FOLDER.mkdir(parents=True, exist_ok=True)
    source, library = Path(__file__).with_name("ppjoin.c"), FOLDER / "ppjoin.so"
    flags = ["-O3", "-march=native", "-fopenmp", "-shared", "-fPIC"]
    if subprocess.run(["cc", *flags, source, "-o", library, "-lm"], check=False).returncode:
        raise SystemExit("ppjoin.c did not compile: it needs a C compiler with OpenMP, such as gcc")
    return ctypes.CDLL(str(library)).ppjoin


def _in_order(matrix: Any) -> tuple[Any, Any]:
    """Put the rows in order of size, with the rarest nodes first in each."""

    def ranks(counts: Any) -> Any:
        # NumPy sorts 16 bits by radix, which pays on many keys.
        keys = np.minimum(counts, 65535).astype(np.uint16) if len(counts) > 1e6 else counts
        places = np.empty(len(counts), np.int64)
        places[keys.argsort(kind="stable")] = np.arange(len(counts))
        return places

    sizes = np.diff(matrix.indptr)
    cells = (ranks(sizes) << 32).repeat(sizes) | ranks(np.bincount(matrix.indices))[matrix.indices]
    cells.sort()
    return np.r_[0, np.sort(sizes[sizes > 0]).cumsum()].astype(np.int32), cells.astype(np.int32)


def by_ppjoin(matrix: Any, criterion: Criterion) -> Timed:
    join, ordering = _compiled_ppjoin(), _timed(lambda: _in_order(matrix))
    starts, members = ordering.result
    shape = len(starts) - 1, matrix.shape[1], starts.ctypes, members.ctypes
    least = _MEASURES.index(criterion.measure), criterion.least

    def seconds_for(stride: int) -> float:
        return _timed(lambda: join(*shape, *least, stride, ctypes.byref(ctypes.c_int64()))).seconds

    indexing = seconds_for(2 * len(starts))  # no row looks for partners
    return Timed(ordering.seconds + indexing + scaled(lambda stride: seconds_for(stride) - indexing))


def by_scipy(matrix: Any, criterion: Criterion) -> Timed:
    """Filter whole rows of the product. Half of their time stands for the upper triangle."""
    if criterion.measure == "s":
        matrix = matrix[np.diff(matrix.indptr) >= criterion.least]
    sizes, transposing = np.diff(matrix.indptr).astype(np.int64), _timed(matrix.T.tocsr)
    columns = transposing.result

    def band(rows: Any) -> None:
        product = matrix[rows] @ columns
        if criterion.measure == "s":
            np.flatnonzero(product.data >= criterion.least)
        else:
            mine = sizes[rows].repeat(np.diff(product.indptr))
            np.flatnonzero(criterion.passes(product.data, mine, sizes[product.indices]))

    def seconds_for(stride: int) -> float:
        rows = sizes.argsort(kind="stable")[stride // 2 :: stride]
        steps = (matrix[rows] @ np.diff(columns.indptr).astype(float)).sum()
        bands = max(2 * cores(), int(steps / _BAND_STEPS))
        with ThreadPoolExecutor(cores()) as pool:
            return _timed(lambda: list(pool.map(band, (rows[k::bands] for k in range(bands))))).seconds

    return Timed(transposing.seconds + scaled(seconds_for) / 2)
