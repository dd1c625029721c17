"""XGI's ``to_line_graph``."""

from __future__ import annotations

import functools
import itertools
from typing import Any

import numpy as np

from .._graphs.build import s_linegraph
from .._hypergraph.hypergraph import Hypergraph
from .._hypergraph.incidence import Incidence
from .._hypergraph.labels import Labels
from .dispatch import Context, Dispatcher, Fallback, require_s
from .graphs import networkx_graph
from .patching import Patch, redirect


def switch_on(xgi: Any) -> list[Patch]:
    return redirect(xgi, {"to_line_graph": _to_line_graph}, functools.partial(Dispatcher, xgi))


def _to_line_graph(context: Context, H: Any, *arguments: Any) -> Any:
    s, weights = arguments
    if weights not in (None, "absolute", "normalized"):
        return context.original(H, s, weights)  # which raises its own error
    threshold = require_s(s)
    if not isinstance(H, context.library.Hypergraph):
        raise Fallback(f"the argument is a {type(H).__name__}, not an xgi.Hypergraph")
    converted = _convert(H)
    L = s_linegraph(converted, threshold)
    values = L.weight if weights else None
    if weights == "normalized":
        sizes = np.diff(converted.indptr)[L.ids]
        values = L.weight / np.minimum(sizes[L.src], sizes[L.dst])
    edges = list(H._edge)
    properties = ({"original_hyperedge": members} for members in H._edge.values())
    return networkx_graph(L, edges, properties, [edges[position] for position in L.ids.tolist()], values)


def _convert(H: Any) -> Hypergraph:
    """XGI's members are sets, so sorting each makes clean rows, and saves a toy hypergraph a call to check them."""
    position = dict(zip(H._node, itertools.count())).__getitem__
    rows = [sorted(map(position, members)) for members in H._edge.values()]
    indptr = np.fromiter(itertools.accumulate(map(len, rows), initial=0), np.int64, len(rows) + 1)
    indices = np.fromiter(itertools.chain.from_iterable(rows), np.int32, indptr[-1])
    return Hypergraph(Incidence(indptr, indices, Labels(range(len(rows))), Labels(range(len(H._node)))))
