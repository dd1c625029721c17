"""One self-contained HTML page on which to explore a scene. The files beside this one are its parts."""

from __future__ import annotations

import html
import json
import os
import string
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..._hypergraph.hypergraph import Hypergraph
from ..._native.arrays import Array
from ..channels import as_text
from ..scene import COLORS, GREY, MOST_CATEGORIES, Categories, Scene, spacing

BEST_NEIGHBORS = 5
MOST_SHARED = 1000
# To keep a page within its size, it lists fewer of the nodes that each edge shares, and then cuts its labels shorter.
_SAVINGS = ((MOST_SHARED, 200), (200, 200), (50, 200), (20, 100), (8, 100), (3, 60), (0, 24))
_MOST_BYTES = 9_000_000  # for each 10,000 vertices
_SCRIPTS = ("graph.js", "colors.js", "view.js", "panel.js", "main.js")


class Shared(NamedTuple):
    """The vertices' hyperedges. To list the first k nodes that each edge shares takes the incidences ranked below k."""

    H: Hypergraph
    ranks: Array


class Facts(NamedTuple):
    """What a page tells besides its scene."""

    measure: str  # the name of the edges' strength
    least: float  # the strength that every edge has
    unit: str  # what a vertex is a set of
    has_default_color: bool
    labels: list[str]
    degrees: Array
    shared: Shared | None


class Explorer:
    """A page that shows itself in a notebook. `LineGraph.explore` makes one."""

    def __init__(self, scene: Scene, facts: Facts) -> None:
        self._title, room = scene.title, _MOST_BYTES * max(1, len(scene.names) / 10_000)
        for page in _pages(scene, facts, room):
            self._page = page
            if len(self._framed().encode()) <= room:
                break

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the page as one HTML file, which needs no network."""
        if Path(path).suffix.lower() in (".png", ".svg", ".pdf", ".jpg", ".jpeg"):
            raise ValueError(f"{path}: this page is HTML. For a picture, use L.draw().figure.savefig")
        Path(path).write_bytes(self._page.encode())

    def __repr__(self) -> str:
        return f"Explorer({self._title}). A notebook shows it, and save('map.html') writes it."

    def _framed(self) -> str:
        # A notebook that is not trusted drops the frame, and shows the text within it.
        source = self._page.replace("&", "&amp;").replace("'", "&#39;")
        style = "width: 100%; height: 640px; border: 1px solid #8885; box-sizing: border-box"
        return (
            f"<div><iframe class='slinego-map' title='A map of the line graph' style='{style}' srcdoc='{source}'>"
            "To see this map, trust the notebook or run the cell.</iframe></div>"
        )

    _repr_html_ = _framed


def _pages(scene: Scene, facts: Facts, room: float) -> Iterator[str]:
    """Yield ever smaller pages."""
    page, style, *scripts = (
        Path(__file__).with_name(name).read_text("utf-8") for name in ("page.html", "page.css", *_SCRIPTS)
    )
    fixed = _fixed_data(scene, facts)
    for most, letters in _SAVINGS:
        if facts.shared is not None and 2 * np.count_nonzero(facts.shared.ranks < most) > room:
            continue  # each takes a digit and a comma
        names, labels = ([as_text(text, letters) for text in texts] for texts in (scene.names, facts.labels))
        data = fixed | _shared_data(facts.shared, most, letters)
        data |= {"labels": labels, "names": None if names == labels else names}
        text = json.dumps(data, ensure_ascii=False, allow_nan=False, separators=(",", ":"))
        # With no "<", nothing in the data can end its script element, or start a comment.
        parts = {"data": text.replace("<", "\\u003c"), "style": style, "script": "\n".join(scripts)}
        yield string.Template(page).substitute(parts, title=html.escape(scene.title))


def _fixed_data(scene: Scene, facts: Facts) -> dict[str, Any]:
    points = (scene.points - scene.points[:1]) / spacing(scene.points)
    links, color = scene.links, scene.color
    order = np.argsort(-links.strength, kind="stable")
    legend: dict[str, Any] = {"title": color.title or "colour", "isDefault": facts.has_default_color}
    if isinstance(color, Categories):
        legend |= {"values": color.values.tolist(), "names": [as_text(name, 60) for name in color.names]}
    else:
        legend |= {"values": _floats(color.values), "limits": color.limits}
    return {
        "title": scene.title,
        "leftOut": scene.left_out,
        "measure": facts.measure,
        "least": facts.least,
        "unit": facts.unit,
        "x": points[:, 0].round(2).tolist(),
        "y": points[:, 1].round(2).tolist(),
        "radii": scene.size.radii(scene.size.values).round(2).tolist(),
        "size": {"title": scene.size.title, "values": _floats(scene.size.values)},
        "color": legend,
        "palette": {"colors": COLORS, "grey": GREY, "most": MOST_CATEGORIES},
        "degrees": facts.degrees.tolist(),
        "labelOrder": scene.label_order().tolist(),
        "bestNeighbors": BEST_NEIGHBORS,
        "links": {name: values[order].tolist() for name, values in links._asdict().items()},
    }


def _floats(values: Array) -> list[Any]:
    """JSON has no NaN or infinity, and an integer is shorter than a float. JavaScript reads "Infinity" as a number."""
    special = {"nan": None, "inf": "Infinity", "-inf": "-Infinity"}
    return [int(x) if x.is_integer() and abs(x) < 1e15 else special.get(str(x), x) for x in values.tolist()]


def _shared_data(shared: Shared | None, most: int, letters: int) -> dict[str, Any]:
    """Each vertex lists the nodes that its edges need. The page finds those that two of them share."""
    if shared is None:
        return {"sets": None}
    H, is_needed = shared.H, shared.ranks < most
    nodes, members = np.unique(H.indices[is_needed], return_inverse=True)
    sets = {
        "sizes": H.sizes.tolist(),
        "offsets": np.searchsorted(np.flatnonzero(is_needed), H.indptr).tolist(),
        "members": members.tolist(),
        "nodes": [as_text(label, letters) for label in H.node_labels[nodes]],
    }
    return {"sets": sets}
