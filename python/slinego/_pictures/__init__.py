"""Pictures and maps. Matplotlib is not imported until one is drawn."""

from __future__ import annotations

from typing import Any

from .._native.options import require


def axes(ax: Any, size: tuple[float, float]) -> Any:
    if ax is not None:
        if not hasattr(ax, "transData"):
            raise TypeError(f"ax must be one Matplotlib Axes, such as figure.axes[0], not {type(ax).__name__}")
        return ax
    return require("matplotlib.pyplot", "drawing").subplots(figsize=size, layout="constrained")[1]
