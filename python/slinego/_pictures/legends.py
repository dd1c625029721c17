"""The legends of a map, which stand in a strip on its right. Lengths are in pt, and ``font`` is the title's size."""

from __future__ import annotations

import math
import textwrap
from typing import Any

import numpy as np
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from .channels import as_text
from .scene import COLORS, GREY, Categories, Numbers

USUAL_WIDTH = 10.5  # of the strip, over the size of the font
PLAIN_TEXT = {"parse_math": False, "usetex": False}


def add_colors(ax: Any, color: Numbers | Categories, dots: Any, palette: Any, height: float, font: float) -> float:
    """Fill the upper part of the strip, and return the width that it needs."""
    if isinstance(color, Numbers):
        bar = ax.figure.colorbar(dots, cax=ax.inset_axes([1.02, 0.55, 0.025, 0.43]))
        bar.set_label(color.title, size=0.9 * font, **PLAIN_TEXT)
        if np.isnan(color.values).any():
            bar.ax.set_xlabel("grey: missing", size=0.8 * font, loc="left")
        bar.ax.tick_params(labelsize=0.8 * font)
        return USUAL_WIDTH * font
    codes = np.unique(color.values).tolist()
    entries = [(color.names[k], palette.colors[k], palette.shapes[k]) for k in codes if 0 <= k < len(palette.colors)]
    if others := sum(code >= len(palette.colors) for code in codes):
        entries.append((f"{others:,} more", GREY, "o"))
    if codes[0] < 0:
        entries.append(("missing", GREY, "o"))
    texts = [textwrap.fill(as_text(name), 24, max_lines=2, placeholder="…") for name, _, _ in entries]
    rows = max(3, int(max(0.5 * height, height - 13 * font) / (1.2 * font)))  # the sizes stand below
    if all(isinstance(name, int) for name in color.names):
        rows = min(rows, len(COLORS))
    legend = ax.legend(
        [_symbol(shape, 0.6 * font, shade) for _, shade, shape in entries],
        ["?"] * len(texts),  # Matplotlib would drop one that starts with an underscore
        title=color.title or None,
        loc="upper left",
        bbox_to_anchor=(1, 1),
        ncols=math.ceil(sum(text.count("\n") + 1 for text in texts) / rows),
        handlelength=0.8,
        handletextpad=0.4,
        columnspacing=0.7,
        **_style(font),
    )
    for label, text in zip([legend.get_title(), *legend.get_texts()], [color.title, *texts], strict=True):
        label.set(text=text, **PLAIN_TEXT)
    return max(USUAL_WIDTH * font, legend.get_window_extent().width * 72 / ax.figure.dpi + 10)


def add_sizes(ax: Any, size: Numbers, largest: float, font: float) -> None:
    """Show up to three round values, at the foot of the strip. ``largest`` is the radius of the largest dot."""
    low, high = size.limits
    if low == high:
        return
    are_whole = np.array_equal(size.values, size.values.round(), equal_nan=True)
    values = _examples(low, high, are_whole)
    radii = largest * size.radii(np.array(values))
    legend = Legend(
        ax,
        [_symbol("o", 2 * radius, GREY) for radius in radii],
        [f"{value:,.0f}" if are_whole and abs(value) < 1e9 else f"{value:g}" for value in values],
        title=textwrap.fill(size.title, 18),
        loc="lower left",
        bbox_to_anchor=(1, 0),
        handlelength=max(0.8, 2 * largest / (0.8 * font)),
        labelspacing=max(0.5, 1.7 * largest / (0.8 * font) - 0.7),
        borderpad=max(0.4, largest / (0.8 * font) - 0.5),
        **_style(font),
    )
    legend.get_title().set(**PLAIN_TEXT)
    ax.add_artist(legend).set_clip_on(False)


def _examples(low: float, high: float, are_whole: bool) -> list[float]:
    """Choose values whose dots differ about evenly in width."""
    values = set()
    for share in (0.02, 0.3, 1):
        top = low + share * (high - low)
        ticks = MaxNLocator(5, steps=[1, 2, 5], integer=are_whole).tick_values(low, top)
        fitting = [float(tick) for tick in ticks if low <= tick <= top and not (are_whole and tick % 1)]
        values.add(max(fitting, default=float(f"{low:.3g}")))
    return sorted(values)


def _style(font: float) -> dict[str, Any]:
    sizes = {"fontsize": 0.8 * font, "title_fontsize": 0.9 * font}
    return {"frameon": False, "alignment": "left", "borderaxespad": 0.3, **sizes}


def _symbol(shape: str, width: float, color: Any) -> Any:
    return Line2D([], [], linestyle="", marker=shape, markersize=width, color=color, markeredgewidth=0)
