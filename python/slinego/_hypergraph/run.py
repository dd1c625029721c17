"""Runs a native operation on a hypergraph."""

from __future__ import annotations

from typing import Any

from .._native.arrays import Array
from .._native.call import Reply, call
from .._native.options import Resources
from .hypergraph import Hypergraph

# Within these, even the slowest algorithm takes some tens of milliseconds.
_BRIEF_EDGES, _BRIEF_INCIDENCES = 300, 3000


def is_brief(H: Hypergraph) -> bool:
    """Tell whether any operation on H ends too soon to need interrupting."""
    return H.num_edges <= _BRIEF_EDGES and H.num_incidences <= _BRIEF_INCIDENCES


def run(operation: str, H: Hypergraph, resources: Resources, *inputs: Array, **request: Any) -> Reply:
    arrays = H.indptr, H.indices, *inputs
    return call(operation, arrays, resources, brief=is_brief(H), num_nodes=H.num_nodes, **request)
