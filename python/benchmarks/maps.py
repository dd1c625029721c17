"""The layout beside igraph's DrL, and whole maps alone."""

from __future__ import annotations

import io
import random
import shutil
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from scipy import spatial

import slinego

from .joins import Criterion
from .products import hypergraph_of
from .timing import best, duration, print_table
from .waits import load

# An input, a threshold, and how many of the vertices to keep, or None for all. Those of the highest degree stay.
CASES = (
    ("disgene", Criterion("s", 8), None),
    ("reactome", Criterion("jaccard", 25), None),
    ("gene-ontology", Criterion("s", 10), 5_000),
    ("com-youtube", Criterion("s", 2), 5_000),
    ("gene-ontology", Criterion("jaccard", 25), 10_000),
    ("walmart-trips", Criterion("s", 1), 50_000),
    ("cells", Criterion("s", 7), 50_000),
    ("threads-ask-ubuntu", Criterion("jaccard", 50), 50_000),
)
_NEAREST = 5
_MOST_FOR_DRL = 10_000, 250_000  # vertices and edges
_FRAMES = """async (step) => {
  const start = performance.now();
  for (let k = 0; k < 40; k++) {
    if (step === "pan") view.pan(2, 1);
    else Object.assign(part("slider"), { value: k % 9 }).dispatchEvent(new Event("input"));
    await new Promise(requestAnimationFrame);
  }
  return (performance.now() - start) / 40_000;
}"""


def line_graphs(public_folder: Path | None) -> Iterator[tuple[str, slinego.LineGraph]]:
    """The cases on public files are left out unless their folder is given."""
    for name, criterion, most in CASES:
        if (matrix := load(name, public_folder)) is not None:
            L = slinego.s_linegraph(hypergraph_of(matrix), **criterion.options)
            if most is not None:
                part = matrix[np.sort(L.ids[np.argsort(-L._edges.degrees(), kind="stable")[:most]])]
                L = slinego.s_linegraph(hypergraph_of(part), **criterion.options, squeeze=False)
            yield f"{name}, {criterion}", L


def _share_of_neighbours(L: slinego.LineGraph, points: Any) -> float:
    """Among the nearest points of each vertex."""
    n, own = L.num_vertices, np.arange(L.num_vertices)[:, None]
    found = spatial.KDTree(points).query(points, _NEAREST + 1)[1]
    others = np.take_along_axis(found, np.argsort(found == own, axis=1, kind="stable")[:, :_NEAREST], axis=1)
    pairs = np.minimum(own, others) * n + np.maximum(own, others)
    return float(np.isin(pairs, L.src.astype(np.int64) * n + L.dst).mean())


def print_layout(public_folder: Path | None) -> None:
    def row(name: str, L: slinego.LineGraph) -> list[Any]:
        ours = best(L.layout, limit=600, repeat_for=0)
        cells = [name, L.num_vertices, L.num_edges, ours, f"{_share_of_neighbours(L, ours.result):.2f}"]
        if L.num_vertices > _MOST_FOR_DRL[0] or L.num_edges > _MOST_FOR_DRL[1]:
            return [*cells, "not run", ""]
        random.seed(0)  # igraph draws from this generator
        theirs = best(partial(L.to_igraph().layout_drl, weights=L._strength.tolist()), limit=600, repeat_for=0)
        return [*cells, theirs, "" if theirs.stopped else f"{_share_of_neighbours(L, theirs.result.coords):.2f}"]

    header = ["input", "vertices", "edges", "slinego", "its share", "DrL", "its share"]
    print_table("layout", header, (row(*case) for case in line_graphs(public_folder)))


def print_maps(public_folder: Path | None) -> None:
    import matplotlib.pyplot as plt

    def row(name: str, L: slinego.LineGraph) -> list[Any]:
        picture = best(lambda: L.draw().figure.savefig(io.BytesIO(), format="png"), limit=600, repeat_for=0)
        plt.close("all")
        page = best(L.explore, limit=600, repeat_for=0)
        size = f"{len(page.result._page.encode()) / 1e6:.1f} MB"
        return [name, L.num_vertices, picture, page, size, *_frame_times(page.result._page)]

    header = ["input", "vertices", "`draw` to a PNG", "`explore`", "page", "a frame of panning", "of sliding"]
    print_table("maps", header, (row(*case) for case in line_graphs(public_folder)))


def _frame_times(html: str) -> list[str]:
    if (path := shutil.which("chromium")) is None:
        return ["no chromium", ""]
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=path).new_page()
        page.set_content(html)
        page.wait_for_timeout(1000)  # for the first painting
        return [duration(page.evaluate(_FRAMES, step)) for step in ("pan", "slide")]
