"""Warnings, and short views as text or HTML. The views set no colour, so they follow the notebook's theme."""

from __future__ import annotations

import html
import sys
import warnings
from collections.abc import Sequence
from typing import Any

SHOWN_ROWS = 5
_LONGEST_CELL = 40


class Verbatim(str):
    """Cell text that is already as short as it should be."""


def counted(count: int, singular: str, plural: str | None = None) -> str:
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"


def cell_text(value: Any) -> str:
    text = str(value)
    if len(text) > _LONGEST_CELL and not isinstance(value, Verbatim):
        text = text[: _LONGEST_CELL - 1] + "…"
    return text.encode(errors="replace").decode()


def html_summary(title: str, header: Sequence[str], rows: Sequence[Sequence[Any]], total: int) -> str:
    """Show a title over some of the ``total`` rows of a table."""

    def line(tag: str, cells: Sequence[Any]) -> str:
        # Each $ has an element to itself, or a notebook would typeset the text between two as mathematics.
        texts = (html.escape(cell_text(cell)).replace("$", "<span>$</span>") for cell in cells)
        return "<tr>" + "".join(f'<{tag} style="text-align:left">{text}</{tag}>' for text in texts) + "</tr>"

    head, body = f"<thead>{line('th', header)}</thead>" * bool(header), "".join(line("td", row) for row in rows)
    table = f'<table style="margin:.4em 0">{head}<tbody>{body}</tbody></table>'
    rest = f'<small style="opacity:.7">and {total - len(rows):,} more</small>' if total > len(rows) else ""
    return f'<div class="tex2jax_ignore mathjax_ignore"><b>{html.escape(title)}</b>{table if rows else ""}{rest}</div>'


def warn(message: str) -> None:
    """Warn at the user's own line."""
    frame, level = sys._getframe(), 1
    while frame.f_back is not None and frame.f_globals.get("__name__", "").startswith("slinego."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)
