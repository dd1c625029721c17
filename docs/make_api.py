"""Writes api.md from the docstrings. A test fails when the two differ."""

from __future__ import annotations

import inspect
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import slinego

_INTRODUCTION = """# API reference

`make api` writes this page from the docstrings. The names of `slinego` here are all that is public. Only
functions make the last five classes. [Formats](formats.md) and [the command line](cli.md)
have their own pages.
"""


def render() -> str:
    returned = [slinego.Matches, slinego.Labels, slinego.Stats, slinego.Profile, slinego.Report]
    named = (getattr(slinego, name) for name in slinego.__all__)
    public = sorted((item for item in named if item not in returned), key=lambda item: not inspect.isclass(item))
    return "\n".join([_INTRODUCTION, *(part for item in public + returned for part in _describe(item))])


def _describe(item: Any) -> Iterator[str]:
    is_made_by_users = not inspect.isclass(item) or item is slinego.Hypergraph
    yield _section("##", item.__name__, item, is_made_by_users)
    for name in vars(item) if inspect.isclass(item) else ():
        member = getattr(item, name)
        if name.islower() and not name.startswith("_") and (callable(member) or isinstance(member, property)):
            yield _section("###", f"{item.__name__}.{name}", member, callable(member))


def _section(level: str, name: str, item: Any, with_signature: bool) -> str:
    text = f"{level} {name}\n\n"
    if with_signature:
        kept = (p.replace(annotation=p.empty) for p in inspect.signature(item).parameters.values() if p.name != "self")
        text += f"`{name}{inspect.Signature(list(kept))}`\n\n"
    summary, *rest = re.split(r"\n\n(\w+)\n-{3,}\n", inspect.getdoc(item) or "")
    for title, body in zip(rest[::2], rest[1::2], strict=True):
        if title == "Examples":
            summary += f"\n\n```pycon\n{body}\n```"
        else:
            items = re.sub(r"^(\S.*?)(?: : (.*))?$", _bullet, body, flags=re.MULTILINE).replace("\n    ", "\n  ")
            summary += f"\n\n**{title}**\n\n{items}"
    return text + summary.replace("``", "`").replace("``", "```") + "\n"


def _bullet(match: re.Match[str]) -> str:
    return f"- `{match[1]}`" + (f" ({match[2]}):" if match[2] else ":")


if __name__ == "__main__":
    Path(__file__).with_name("api.md").write_text(render(), encoding="utf-8")
