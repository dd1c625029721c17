"""Chooses and writes the labels of a map. Lengths are in points."""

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

_FONT_SIZE = 7.5
_LINE_LETTERS, _MOST_LINES = 24, 4
_PADDING, _LEAST_PADDING = 1.8, 0.4  # around a label. It may shrink, since text differs a little between renderers
# By default, a label is added while the others cover less than this share of the map. The share is for the first label
# of a group with a colour, for that of any group, and for the rest.
_COLORED_COVER, _GROUP_COVER, _OTHER_COVER = 0.35, 0.13, 0.05
_MOST_FAILURES = 300
_USUAL_LABELS = 80
_TRIES = 12
_NEAR = 16


def add_labels(ax: Any, scene: Scene, radii: Array, fill: bool) -> None:
    """With ``fill``, add as many as fit."""
    ax.apply_aspect()
    new_board = partial(Board, ax, scene.points, radii)
    if len(scene.points) <= FEW_VERTICES:
        labels = _all_that_fit(ax, scene, new_board)
    else:
        labels = list(_most_important(ax, scene, new_board(_PADDING), fill))
    ax.add_artist(_Placer(labels, new_board))


def _all_that_fit(ax: Any, scene: Scene, new_board: Callable[[float], Board]) -> list[Label]:
    """Those that find no place go first in the next try. If no try places all, the important ones win."""
    order = important = [
        Label(_annotate(ax, scene, vertex), vertex, FARTHEST) for vertex in scene.label_order().tolist()
    ]
    for attempt in range(_TRIES, -1, -1):
        board, order = new_board(_PADDING), order if attempt else important
        failed = [label for label in order if not board.place(label, afresh=True)]
        if not failed:
            break
        order = failed + [label for label in order if label not in failed]
    for label in failed:
        label.text.remove()
    return [label for label in order if label not in failed]


def _most_important(ax: Any, scene: Scene, board: Board, fill: bool) -> Iterator[Label]:
    labelled_groups, placed, failures = {-1}, 0, 0
    for rank, vertex in enumerate(scene.label_order().tolist()):
        group = int(scene.groups[vertex])
        leads = group not in labelled_groups
        if (leads and group < MOST_CATEGORIES) or rank == 0:
            has_room, reach = board.cover < _COLORED_COVER, FARTHEST
        elif leads or rank < HIGHLIGHTED + MOST_CATEGORIES:
            has_room, reach = board.cover < _GROUP_COVER and placed < _USUAL_LABELS, _NEAR
        else:
            has_room, reach = board.cover < _OTHER_COVER and placed < _USUAL_LABELS, _NEAR
        if not (has_room or fill):
            continue
        label = Label(_annotate(ax, scene, vertex), vertex, reach)
        if board.place(label):
            labelled_groups.add(group)
            placed += 1
            yield label
        else:
            label.text.remove()
            if (failures := failures + 1) == _MOST_FAILURES:
                return


def _annotate(ax: Any, scene: Scene, vertex: int) -> Any:
    backing = {"boxstyle": "round,pad=0.12", "facecolor": ax.figure.get_facecolor()[:3], "alpha": 0.72, "linewidth": 0}
    return ax.annotate(
        _wrapped(scene.names[vertex]),
        tuple(scene.points[vertex]),
        (0, 0),
        textcoords="offset points",
        ha="center",
        va="center",
        fontsize=_FONT_SIZE + 1.5 * (len(scene.points) <= 12),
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
            if label.text.axes is not None:  # or the user has removed it
                label.text.set_visible(True)  # a hidden text has no extent
                label.text.set_visible(board.place(label))
        inches = [[(end.real / 72, end.imag / 72) for end in line] for line in board.lines]
        style = {"colors": rcParams["text.color"], "linewidths": 0.6, "linestyles": [(0, (1, 1.3))]}
        LineCollection(inches, transform=self.figure.dpi_scale_trans, figure=self.figure, **style).draw(renderer)
