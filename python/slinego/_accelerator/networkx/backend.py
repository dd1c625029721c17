"""The object that NetworkX's entry point names: what we can run, what we should, and the functions."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable, Collection, Sized
from typing import Any

import networkx as nx
import numpy as np

from _slinego_networkx import MEASURES, PROJECTIONS

from ..dispatch import Fallback, require_library, tally
from ..originals import is_original
from . import cache, measures, projections

# Below so many nodes, NetworkX's own loops end before a call into the library would.
_FEWEST_NODES = dict.fromkeys(MEASURES, 30) | dict.fromkeys(
    ("clustering", "triangles", "transitivity", *PROJECTIONS), 150
)
# We measure every node, which pays if at least one in so many is wanted.
_WANTED_ONE_IN = 16
_DECLINED = {
    "weight": "edge weights are asked for",
    "distance": "edge weights are asked for",
    "sources": "sources is given",
    "sp": "sp is given",
    "e": "e is given",
}
_READERS = ("adj", "adjacency", "neighbors", "degree", "nodes", "__getitem__", "__iter__", "__len__")
_FUNCTIONS = {name: getattr(measures if name in MEASURES else projections, name) for name in _FEWEST_NODES}
_PARAMETERS = {name: set(inspect.signature(function).parameters) for name, function in _FUNCTIONS.items()}


def can_run(name: str, args: Any, kwargs: Any) -> bool | str:
    graph = _graph(args, kwargs)
    try:
        _require_same_answer(name, graph, _by_name(name, args, kwargs))
    except Fallback as fallback:
        tally[name, str(fallback)] += 1
        return str(fallback)
    cache.block(graph)
    return True


def should_run(name: str, args: Any, kwargs: Any) -> bool | str:
    graph = _graph(args, kwargs)
    reason = None if "s" in kwargs else _why_no_gain(name, graph, args, kwargs)  # NetworkX has no keyword s
    if reason:
        cache.unblock(graph)
        tally[name, reason] += 1
    return reason or True


def convert_from_nx(graph: Any, **_: Any) -> Any:
    """Each function reads the graph afresh."""
    cache.unblock(graph)
    return graph


def convert_to_nx(result: Any, **_: Any) -> Any:
    return result


def _graph(args: Any, kwargs: Any) -> Any:
    return args[0] if args else kwargs.get("G", kwargs.get("B"))


@functools.cache
def _signature(name: str) -> tuple[list[str], dict[str, Any]]:
    """This NetworkX's positional parameters, and all its defaults. Programs replace ``nx.name``, so look further in."""
    function = getattr(nx.algorithms if name in MEASURES else nx.bipartite.projection, name)
    if not is_original(function, name):
        raise Fallback(f"the program has replaced {name}")
    parameters = inspect.signature(function).parameters.values()
    positional = [parameter.name for parameter in parameters if parameter.kind == parameter.POSITIONAL_OR_KEYWORD]
    return positional, {each.name: each.default for each in parameters if each.default is not each.empty}


def _by_name(name: str, args: Any, kwargs: Any) -> dict[str, Any]:
    """Read a call as this NetworkX does. A parameter that is newer than our function must be at its default."""
    positional, defaults = _signature(name)
    given = dict(zip(positional, args, strict=False), **kwargs)
    if len(given) < len(args) + len(kwargs):
        raise Fallback("the arguments do not fit")
    for unknown in given.keys() - _PARAMETERS[name]:
        value = given.pop(unknown)
        if unknown not in defaults or type(value) is not type(defaults[unknown]) or value != defaults[unknown]:
            raise Fallback(f"{unknown} is given")
    return given


def _require_same_answer(name: str, graph: Any, given: dict[str, Any]) -> None:
    if type(graph) is not nx.Graph:
        _require_simple(graph)
    for parameter, value in given.items():
        if parameter in _DECLINED and value is not None:
            raise Fallback(_DECLINED[parameter])
    if given.get("multigraph"):
        raise Fallback("multigraphs are not covered")
    if (k := given.get("k")) is not None and not (isinstance(k, (int, np.integer)) and (k > 0 or k == len(graph))):
        raise Fallback("k is not a positive integer")
    if name in PROJECTIONS and not isinstance(given.get("nodes"), Collection):
        raise Fallback("nodes is not a collection")


def _require_simple(graph: Any) -> None:
    if not isinstance(graph, nx.Graph):
        raise Fallback("the argument is not a NetworkX graph")
    if graph.is_directed():
        raise Fallback("the graph is directed")
    if graph.is_multigraph():
        raise Fallback("multigraphs are not covered")
    for reader in _READERS:
        if getattr(type(graph), reader) is not getattr(nx.Graph, reader):
            raise Fallback(f"{type(graph).__name__} overrides {reader}")


def _why_no_gain(name: str, graph: Any, args: Any, kwargs: Any) -> str | None:
    if len(graph) < _FEWEST_NODES[name]:
        return "the graph is too small to gain"
    given = _by_name(name, args, kwargs)
    if (given.get("k") or len(graph)) * len(graph) < _FEWEST_NODES[name] ** 2:
        return "the graph is too small to gain"
    for some in map(given.get, ("u", "v", "nbunch", "nodes")):
        if some is not None and (some in graph or not isinstance(some, Sized)):
            return "few nodes are asked for"
        if some is not None and name in MEASURES and _WANTED_ONE_IN * len(some) < len(graph):
            return "few nodes are asked for"
    try:
        require_library()
    except Fallback as fallback:
        return str(fallback)
    return None


def _counted(name: str, function: Callable[..., Any]) -> Callable[..., Any]:
    @functools.wraps(function)
    def run(*args: Any, **kwargs: Any) -> Any:
        tally[name, None] += 1
        return function(**_by_name(name, args, kwargs))

    return run


globals().update({name: _counted(name, function) for name, function in _FUNCTIONS.items()})
