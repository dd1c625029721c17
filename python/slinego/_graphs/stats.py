"""How a line graph was computed."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator, Mapping
from typing import Any


@dataclasses.dataclass(frozen=True)
class Stats(Mapping[str, Any]):
    """How a line graph was computed. Read a field as ``stats.threads`` or ``stats["threads"]``.

    Attributes
    ----------
    algorithm : str
        The algorithm that was asked for, or ``"read"`` for a line graph from `read_linegraph`.
    kernel : str or None
        What ``"auto"`` chose: ``"count"``, ``"hubs"``, ``"join"``, ``"columns"``, ``"tiles"`` or ``"subsets"``.
        With ``top=`` it is ``"nearest"``.
    threads : int
        The most threads allowed. A small input uses fewer.
    seconds : dict
        Wall time of each stage, in order.
    intersections : int
        Set intersections made. Counting makes none.
    thread_work : list of int
        Inner-loop steps of each thread.
    """

    algorithm: str
    kernel: str | None
    threads: int
    seconds: dict[str, float]
    intersections: int
    thread_work: list[int]

    def __getitem__(self, name: str) -> Any:
        return vars(self)[name]

    def __iter__(self) -> Iterator[str]:
        return iter(vars(self))

    def __len__(self) -> int:
        return len(vars(self))
