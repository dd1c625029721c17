"""Tells someone who gives a similarity to an ``s_`` measure how to get that result."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable
from typing import ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")
_OF_THE_GRAPH = ("similarity", "at_least", "top")
_OF_THE_MEASURE = ("normalized", "return_singletons", "samples", "seed", "shared", "ends", "s_min")


def for_similarity_use(on_graph: str) -> Callable[[Callable[P, T]], Callable[P, T]]:
    """``on_graph`` is the call that does the same for a LineGraph ``L``."""

    def decorate(measure: Callable[P, T]) -> Callable[P, T]:
        @functools.wraps(measure)
        def checked(*args: P.args, **kwargs: P.kwargs) -> T:
            if kwargs.keys().isdisjoint(_OF_THE_GRAPH):
                return measure(*args, **kwargs)
            given = dict(zip(inspect.signature(measure).parameters, args, strict=False), **kwargs)
            options = [f"{name}={given[name]!r:.40}" for name in ("s", "edges", *_OF_THE_GRAPH) if name in given]
            others = [f"{name}={given[name]!r:.40}" for name in _OF_THE_MEASURE if name in given]
            notes = f"The call below leaves out your {', '.join(others)}. " * bool(others)
            notes += "It takes hyperedges, and H.memberships lists those of a node. " * (given.get("ends") == "nodes")
            notes += "Add at_least=, or every edge passes. " * given.keys().isdisjoint(("at_least", "top"))
            raise TypeError(
                f"{measure.__name__} takes no similarity=, at_least= or top=. {notes}Build that line graph, and "
                f"measure it: L = slinego.s_linegraph(H, {', '.join(options)}, squeeze=False); {on_graph}"
            )

        return checked

    return decorate
