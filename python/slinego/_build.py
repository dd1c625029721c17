"""Builds s-line graphs."""

from __future__ import annotations

from typing import Any

from ._hypergraph import Hypergraph, oriented_compactly
from ._linegraph import LineGraph
from ._native.arrays import Array
from ._native.call import Reply, call
from ._options import check_resources, check_s
from ._stats import Stats

# Hyperedges times incidences bounds the steps of any algorithm. This many take some tens of milliseconds.
_BRIEF_STEPS = 20_000_000


def s_linegraph(H: Any, s: int = 1, edges: bool = True, *, threads: int | None = None) -> LineGraph:
    """Link every two hyperedges that share at least ``s`` nodes."""
    threshold, resources = check_s(s), check_resources(threads, None, None)
    H, positions = oriented_compactly(H, edges)
    reply = call("linegraph", (H.indptr, H.indices), resources, brief=is_brief(H), num_nodes=H.num_nodes, s=threshold)
    return _wrap(reply, H, positions, int(s), "auto")


def is_brief(H: Hypergraph) -> bool:
    return (H.num_edges + 16) * (H.num_incidences + H.num_edges) <= _BRIEF_STEPS


def _wrap(reply: Reply, H: Hypergraph, positions: Array | None, s: int, algorithm: str) -> LineGraph:
    info, (src, dst, weight, ids, work) = reply
    stats = Stats(algorithm, info.get("kernel"), len(work), dict(info["seconds"]), info["intersections"], work.tolist())
    return LineGraph(src, dst, weight, ids if positions is None else positions[ids], H.edge_labels._take(ids), s, stats)
