"""Draws the README's picture of speed."""

from __future__ import annotations

from pathlib import Path

import matplotlib.pyplot as plt

from slinego._native.call import call
from slinego._native.limits import cores

from .waits import Comparison

PATH = Path(__file__).parents[2] / "docs" / "images" / "speed.png"


def draw(compared: list[Comparison]) -> None:
    figure, ax = plt.subplots(figsize=(8.5, 1.2 + 0.24 * len(compared)), layout="constrained")
    compared = sorted(compared, key=lambda case: case.theirs.seconds)
    places = range(len(compared))
    ours, theirs = [case.ours.seconds for case in compared], [case.theirs.seconds for case in compared]
    ax.hlines(places, ours, theirs, color="#c9ccd1", zorder=1)
    ax.scatter(ours, places, color="C0", label="slinego")
    ax.scatter(theirs, places, color="#6b7078", marker="s", label="the faster of PPJoin and SciPy")
    for place, case in enumerate(compared):
        end = max(case.ours.seconds, case.theirs.seconds)
        ax.annotate(case.theirs.over(case.ours), (end, place), (7, 0), textcoords="offset points", va="center", size=9)
    ax.set_yticks(places, [f"{case.name}, {case.criterion}" for case in compared], size=9)
    ax.set(xscale="log", xlim=(None, 3 * max(theirs)), xlabel="seconds")
    ax.xaxis.set_major_formatter("{x:g}")
    machine = f"{cores()} cores with {call('probe', []).info['simd'].upper()}"
    ax.set_title(f"From arrays to a line graph: the median of three first calls, on {machine}", size=11)
    ax.legend(loc="lower right", frameon=False)
    ax.spines[["top", "right"]].set_visible(False)
    figure.savefig(PATH, dpi=100)
    print(f"\nThe picture is in {PATH}")
