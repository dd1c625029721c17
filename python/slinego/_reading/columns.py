"""Chooses the columns of a table of pairs."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from . import cells
from .options import Column, Options, as_list


class Choice(NamedTuple):
    """Positions. A side that was given as a list, even of one, has tuples for labels."""

    edge: int | list[int]
    node: int | list[int]
    weight: int | None

    @property
    def labelled(self) -> list[int]:
        return [*as_list(self.edge), *as_list(self.node)]

    @property
    def listed(self) -> list[int]:
        return [*self.labelled, *as_list(self.weight)]

    def describe(self, names: Sequence[str]) -> str:
        def title(k: int) -> str:
            return f"{k} ({names[k]!r:.40})" if k < len(names) and any(map(str.strip, names)) else str(k)

        roles = zip(("hyperedge", "node", "weight"), map(as_list, self), strict=True)
        return ", ".join(f"{role} {' and '.join(map(title, places))}" for role, places in roles if places)


def choose_columns(options: Options, names: Sequence[str]) -> Choice:
    """By default take the first two that are not chosen otherwise, after any unnamed ones such as a row number."""
    edge, node = _positions(names, options.edge), _positions(names, options.node)
    weight = None if options.weight is None else _position(names, options.weight)
    start, taken = next((k for k, name in enumerate(names) if name), 0), {*as_list(edge), *as_list(node), weight}
    free = (k for k in range(start if len(names) - start >= 2 else 0, len(names) + 5) if k not in taken)
    choice = Choice(next(free) if edge is None else edge, next(free) if node is None else node, weight)
    if len(set(choice.listed)) < len(choice.listed):
        raise ValueError(f"edge=, node= and weight= are the columns {choice.listed}: they must differ")
    return choice


def _positions(names: Sequence[str], given: Column | list[Column] | None) -> Any:
    if isinstance(given, str) and "," in given and cells.folded(given) not in map(cells.folded, names):
        given = list(given.split(","))  # as the command line gives a list
    if isinstance(given, list):
        return [_position(names, part) for part in given]
    return None if given is None else _position(names, given)


def _position(names: Sequence[str], given: Column) -> int:
    if isinstance(given, int):
        if names and given >= len(names):
            raise ValueError(f"there is no column {given}: it has {len(names)}, counted from 0")
        return given
    found = [k for k, name in enumerate(names) if name == given]
    found = found or [k for k, name in enumerate(names) if cells.folded(name) == cells.folded(given)]
    if len(found) != 1:
        raise ValueError(
            f"{'more than one' if found else 'no'} column is named {given!r}: the columns are {list(names)!r:.300}"
        )
    return found[0]
