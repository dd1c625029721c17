"""Copies some hyperedges and nodes of a hypergraph."""

from __future__ import annotations

import numpy as np

from .._incidence.incidence import BRIEF_ELEMENTS, Incidence
from .._native.arrays import Array
from .._native.call import call
from .._native.options import Resources


def restricted(rows: Incidence, edges: Array | None, nodes: Array | None, resources: Resources) -> Incidence:
    """Take positions, or None for all. The hyperedges may be in any order, and the nodes must ascend."""
    chosen = np.arange(len(rows.edge_labels)) if edges is None else edges
    positions = [side.astype(np.int32, copy=False) for side in (chosen, nodes) if side is not None]
    brief = len(chosen) + len(rows.indices) <= BRIEF_ELEMENTS
    part = call("restrict", [*rows[:2], *positions], resources, brief=brief, num_nodes=len(rows.node_labels)).arrays
    edge_labels = rows.edge_labels if edges is None else rows.edge_labels._take(edges)
    return Incidence(
        part[0], part[1], edge_labels, rows.node_labels if nodes is None else rows.node_labels._take(nodes)
    )
