"""What a call costs besides the engine's work: start-up, toy inputs, interrupts, and conversion."""

from __future__ import annotations

import subprocess
import sys
import tempfile
import timeit
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.csv

import slinego

from . import data, peers
from .timing import best, duration, print_table

_TOY = {f"e{i}": [i, i + 1, i + 2] for i in range(10)}
_TIME_IMPORT = "import numpy, pyarrow, time; t = time.perf_counter(); import slinego; print(time.perf_counter() - t)"


def print_overheads() -> None:
    print_table("overheads", ["what", "time"], _overhead_rows())


def _overhead_rows() -> Iterator[list[Any]]:
    importing = min(float(subprocess.check_output([sys.executable, "-c", _TIME_IMPORT])) for _ in range(5))
    yield ["`import slinego`, after NumPy and pyarrow", duration(importing)]
    H = slinego.Hypergraph(_TOY)
    yield ["`s_linegraph` on ten hyperedges", duration(_each(partial(slinego.s_linegraph, H)))]
    yield ["the same from a dict", duration(_each(partial(slinego.s_linegraph, _TOY)))]
    losses = dict(_accelerator_losses(H))
    worst = max(losses, key=losses.__getitem__)
    yield [f"the most that the accelerator adds to a call on them (`{worst}`)", duration(losses[worst])]
    yield ["the longest wait after an interrupt", duration(max(_interrupt_waits()))]


def _each(run: Callable[[], Any]) -> float:
    return min(timeit.repeat(run, number=20, repeat=15)) / 20


def _accelerator_losses(H: slinego.Hypergraph) -> Iterator[tuple[str, float]]:
    """Repeated calls are the hard case, because HyperNetX answers them from its caches."""
    import hypernetx as hnx
    import xgi

    theirs, other = peers.to_hypernetx(H), peers.to_xgi(H)
    calls: dict[str, Callable[[], Any]] = {
        **{
            name: getattr(theirs, name)
            for name in ("get_linegraph", "is_connected", "edge_diameters", "edge_diameter", "toplexes")
        },
        **{name: partial(getattr(hnx, name), theirs) for name in ("s_harmonic_centrality", "s_eccentricity")},
        "s_components": lambda: list(theirs.s_components()),
        "edge_distance": partial(theirs.edge_distance, "e0", "e5"),
        "neighbors": partial(theirs.neighbors, 1),
        "to_line_graph": partial(xgi.to_line_graph, other),
    }
    for name, run in calls.items():
        before = _each(run)
        with slinego.accelerate(strict=True):
            yield name, _each(run) - before


def _interrupt_waits() -> Iterator[float]:
    H = data.synthetic("dns", 3_000_000)
    for limit in (0.05, 0.1, 0.2, 0.4, 0.8, 1.6):
        for run in (
            partial(slinego.s_linegraph, H, 6),
            partial(slinego.s_profile, H),
            partial(slinego.s_diameter, H, 12),
        ):
            start = timeit.default_timer()
            if best(partial(run, progress=False), limit, repeat_for=0).stopped == "time":
                yield timeit.default_timer() - start - limit


def print_conversion() -> None:
    print_table("conversion", ["input", "time"], _conversion_rows())


def _conversion_rows() -> Iterator[list[Any]]:
    import pandas as pd

    H = data.synthetic("community", 1_420_000)
    edges = np.repeat(np.arange(H.num_edges), np.diff(H.indptr))
    names = np.array([f"label-{k}" for k in range(H.num_edges)], object)
    frame = pd.DataFrame({"edge": names[edges], "node": names[H.indices]})
    yield [f"pandas table of {len(frame):,} string pairs", best(partial(slinego.Hypergraph, frame), repeat_for=5)]
    lists = dict(enumerate(row.tolist() for row in np.split(H.indices, H.indptr[1:-1])[:1_000_000]))
    yield [f"dict of {len(lists):,} lists of integers", best(partial(slinego.Hypergraph, lists), repeat_for=5)]
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, name) for name in ("integers.csv", "strings.csv", "lists.dat")]
        pa.csv.write_csv(pa.table({"edge": edges, "node": H.indices}), paths[0])
        pa.csv.write_csv(pa.table(frame), paths[1])
        paths[2].write_text("".join(" ".join(map(str, row)) + "\n" for row in lists.values()))
        for path in paths:
            timed, megabytes = best(partial(slinego.read, path), repeat_for=3), path.stat().st_size / 1e6
            yield [f"`read` of {path.name}, {megabytes:.0f} MB", f"{timed}, {megabytes / timed.seconds:.0f} MB/s"]
