"""Chooses and writes the labels of a map. Lengths are in pt."""

from __future__ import annotations

import textwrap
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from matplotlib import rcParams
from matplotlib.artist import Artist
from matplotlib.collections import LineCollection

from .._native.arrays import Array
from .board import FARTHEST, Board, Label
from .legends import PLAIN_TEXT
from .scene import FEW_VERTICES, HIGHLIGHTED, MOST_CATEGORIES, Scene

_LINE_LETTERS, _MOST_LINES = 24, 4
_PADDING, _LEAST_PADDING = 1.8, 0.4  # around a label. It may shrink, since text differs a little between renderers
# By default, a label is added while the others cover less than this share of the map. The share is for the first label
# of a group with a colour, for that of any group, and for the rest.
_COLORED_COVER, _GROUP_COVER, _OTHER_COVER = 0.28, 0.13, 0.05
_MOST_LABELS = 80  # by default
_MOST_FAILURES = 300
_TRIES = 12  # to fit all the labels of a small map
_NEAR = 16  # how far a less important label may be from its dot


def add_labels(ax: Any, scene: Scene, radii: Array, fill: bool, font: float) -> None:
    """With ``fill``, add as many as fit. ``font`` is the size of the title."""
    if (engine := ax.figure.get_layout_engine()) is not None:
        engine.execute(ax.figure.figure)  # the first may be a subfigure
    ax.apply_aspect()
    write = partial(_annotate, ax, scene, 0.9 * rcParams["font.size"] if len(scene.points) <= 12 else 0.75 * font)
    new_board = partial(Board, ax, scene.points, radii)
    if len(scene.points) <= FEW_VERTICES:
        labels = _all_that_fit([Label(write(v), v, FARTHEST) for v in scene.label_order().tolist()], new_board)
    else:
        labels = list(_most_important(scene, write, new_board(_PADDING), fill))
    ax.add_artist(_Placer(labels, new_board))


def _all_that_fit(labels: list[Label], new_board: Callable[[float], Board]) -> list[Label]:
    """Those that find no place go first in the next try. If no try places all, the earlier ones win."""

    def failures(order: list[Label]) -> list[Label]:
        board = new_board(_PADDING)
        return [label for label in order if not board.place(label, afresh=True)]

    order = labels
    for _ in range(_TRIES):
        if not (failed := failures(order)):
            return order
        order = failed + [label for label in order if label not in failed]
    for label in failures(labels):
        label.text.remove()
        labels.remove(label)
    return labels


def _most_important(scene: Scene, write: Callable[[int], Any], board: Board, fill: bool) -> Iterator[Label]:
    labelled_groups, placed, failures = {-1}, 0, 0
    for rank, vertex in enumerate(scene.label_order().tolist()):
        group = int(scene.groups[vertex])
        leads = group not in labelled_groups
        if (leads and group < MOST_CATEGORIES) or rank == 0:
            has_room, reach = board.cover < _COLORED_COVER, FARTHEST
        elif leads or rank < HIGHLIGHTED + MOST_CATEGORIES:
            has_room, reach = board.cover < _GROUP_COVER and placed < _MOST_LABELS, _NEAR
        else:
            has_room, reach = board.cover < _OTHER_COVER and placed < _MOST_LABELS, _NEAR
        if not (has_room or fill):
            continue
        label = Label(write(vertex), vertex, reach)
        if board.place(label):
            labelled_groups.add(group)
            placed += 1
            yield label
        else:
            label.text.remove()
            if (failures := failures + 1) == _MOST_FAILURES:
                return


def _annotate(ax: Any, scene: Scene, font: float, vertex: int) -> Any:
    backing = {"boxstyle": "round,pad=0.12", "facecolor": ax.figure.get_facecolor()[:3], "alpha": 0.72, "linewidth": 0}
    return ax.annotate(
        _wrapped(scene.names[vertex]),
        tuple(scene.points[vertex]),
        (0, 0),
        textcoords="offset points",
        ha="center",
        va="center",
        fontsize=font,
        linespacing=1,
        bbox=backing,
        in_layout=False,
        zorder=4,
        **PLAIN_TEXT,
    )


def _wrapped(name: str) -> str:
    letters = max(_LINE_LETTERS, min(len(name) // 3, 32))
    lines = textwrap.wrap(name, letters)
    if len(lines) > _MOST_LINES:
        lines[_MOST_LINES - 1 :] = [lines[_MOST_LINES - 1][: letters - 1] + "…"]
    return "\n".join(lines)


class _Placer(Artist):
    """Checks the labels' places before each rendering, since the axes or the fonts may have changed size."""

    def __init__(self, labels: list[Label], new_board: Callable[..., Board]) -> None:
        super().__init__()
        self._labels, self._new_board = labels, new_board
        self.set(zorder=3, in_layout=False)

    def draw(self, renderer: Any) -> None:
        board = self._new_board(_LEAST_PADDING, renderer)
        for label in self._labels:
            if label.is_untouched:
                label.text.set_visible(True)  # a hidden text has no extent
                label.has_room = board.place(label)
                label.text.set_visible(label.has_room)
        inches = [[(end.real / 72, end.imag / 72) for end in line] for line in board.lines]
        style = {"colors": rcParams["text.color"], "linewidths": 0.6, "linestyles": [(0, (1, 1.3))]}
        LineCollection(inches, transform=self.figure.dpi_scale_trans, figure=self.figure, **style).draw(renderer)
