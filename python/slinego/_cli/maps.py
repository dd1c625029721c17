"""Writes a map, as a page or as a picture. The file appears whole or not at all."""

from __future__ import annotations

from argparse import Namespace
from pathlib import Path
from typing import Any

from .._display import warn
from .._graphs.linegraph import LineGraph
from .._native.options import check_seed, require
from .output import opened

_PAGES, _PICTURES = ("html", "htm"), ("png", "svg", "pdf")
_DOTS_PER_INCH = 200


def check_map(arguments: Namespace) -> None:
    check_seed(arguments.seed)
    if _format(arguments) in _PICTURES:
        require("matplotlib", "a picture")
    elif _format(arguments) not in _PAGES:
        raise ValueError(f"{arguments.output}: the name of a map must end in .html, .png, .svg or .pdf")


def write_map(L: LineGraph, arguments: Namespace, resources: dict[str, Any]) -> None:
    options = {name: getattr(arguments, name) for name in ("size", "color", "labels")} | resources
    if not L.num_vertices:
        warn("the map is empty, since no two hyperedges overlap this much: lower -s or --at-least")
    with opened(arguments.output) as file:
        if arguments.seed:
            options["pos"] = L.layout(arguments.seed, **resources)
        if _format(arguments) in _PAGES:
            file.write(L.explore(**options)._page.encode())
            return
        import matplotlib

        matplotlib.use("agg")  # it needs no display
        # Labels stay text that an editor can change, in a kind of font that journals accept.
        with matplotlib.rc_context({"svg.fonttype": "none", "pdf.fonttype": 42}):
            L.draw(**options).figure.savefig(file, format=_format(arguments), dpi=_DOTS_PER_INCH)


def _format(arguments: Namespace) -> str:
    return Path(arguments.output).suffix.lower().removeprefix(".")
