"""The clean CSR form that every input is turned into."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from .._native.arrays import Array, read_only
from .._native.call import call
from .._native.options import DEFAULT_RESOURCES, MAX_COUNT, Resources, check_integer
from .labels import Labels

# One pass over this many elements is over before an interrupt would be missed.
BRIEF_ELEMENTS = 1_000_000


class Incidence(NamedTuple):
    indptr: Array
    indices: Array
    edge_labels: Labels
    node_labels: Labels


def from_csr(indptr: Any, indices: Any, num_nodes: int | None) -> Incidence:
    claimed = -1 if num_nodes is None else check_integer("num_nodes", num_nodes, 0, MAX_COUNT)
    arrays = [_index_array("indptr", indptr, MAX_COUNT + 1), _index_array("indices", indices, None)]
    (indptr, indices), num_nodes = _cleaned(arrays, claimed)
    return Incidence(indptr, indices, Labels(range(len(indptr) - 1)), Labels(range(num_nodes)))


def _cleaned(arrays: list[Array], num_nodes: int) -> tuple[list[Array], int]:
    brief = len(arrays[0]) + len(arrays[1]) <= 2 * BRIEF_ELEMENTS
    info, copies = call("check", arrays, brief=brief, num_nodes=num_nodes)
    return copies or list(map(read_only, arrays)), info["num_nodes"]


def from_sizes(sizes: Array, nodes: Array, edge_labels: Labels, node_labels: Labels) -> Incidence:
    """Cut the node positions into consecutive hyperedges of the given sizes."""
    indptr = np.zeros(len(sizes) + 1, np.int64)
    np.add.accumulate(sizes, dtype=np.int64, out=indptr[1:])
    return from_bounds(indptr, nodes, edge_labels, node_labels)


def from_bounds(indptr: Array, nodes: Array, edge_labels: Labels, node_labels: Labels) -> Incidence:
    arrays = _cleaned([indptr, nodes.astype(np.int32, copy=False)], len(node_labels))[0]
    return Incidence(arrays[0], arrays[1], edge_labels, node_labels)


def from_codes(edges: Array, nodes: Array, edge_labels: Labels, node_labels: Labels) -> Incidence:
    """Group pairs of positions, which are known to be in range."""
    m, n = len(edge_labels), len(node_labels)
    check_counts(m, n)
    pairs = [np.ascontiguousarray(codes, np.int32) for codes in (edges, nodes)]
    indptr, indices = call("pairs", pairs, brief=len(edges) + m <= BRIEF_ELEMENTS, edges=m, nodes=n).arrays
    return Incidence(indptr, indices, edge_labels, node_labels)


def relabelled(rows: Incidence, edges: tuple[Array, Labels] | None, nodes: tuple[Array, Labels] | None) -> Incidence:
    """Move each hyperedge and node to a new position, among new labels. None leaves a side as it is."""
    if edges is None and nodes is None:
        return rows
    positions, edge_labels = edges or (np.arange(len(rows.edge_labels)), rows.edge_labels)
    members, node_labels = (rows.indices, rows.node_labels) if nodes is None else (nodes[0][rows.indices], nodes[1])
    return from_codes(np.repeat(positions, np.diff(rows.indptr)), members, edge_labels, node_labels)


def gathered(bounds: Array, members: Array, rows: Array) -> tuple[Array, Array]:
    """Return the sizes of some rows, and their members end to end."""
    ends = bounds[1:].take(rows)
    sizes = ends - bounds.take(rows)
    shifts = (ends - sizes.cumsum()).repeat(sizes)
    return sizes, members.take(shifts + np.arange(len(shifts)))


def transposed(rows: Incidence, resources: Resources = DEFAULT_RESOURCES) -> Incidence:
    n = len(rows.node_labels)
    brief = len(rows.indices) + n <= BRIEF_ELEMENTS
    indptr, indices = call("dual", rows[:2], resources, brief=brief, num_nodes=n).arrays
    return Incidence(indptr, indices, rows.node_labels, rows.edge_labels)


def restricted(
    rows: Incidence, edges: Array | None, nodes: Array | None, resources: Resources = DEFAULT_RESOURCES
) -> Incidence:
    """Take positions, or None for all. The hyperedges may be in any order, and the nodes must ascend."""
    chosen = np.arange(len(rows.edge_labels)) if edges is None else edges
    positions = [side.astype(np.int32, copy=False) for side in (chosen, nodes) if side is not None]
    brief = len(chosen) + len(rows.indices) <= BRIEF_ELEMENTS
    part = call("restrict", [*rows[:2], *positions], resources, brief=brief, num_nodes=len(rows.node_labels)).arrays
    edge_labels = rows.edge_labels if edges is None else rows.edge_labels._take(edges)
    return Incidence(
        part[0], part[1], edge_labels, rows.node_labels if nodes is None else rows.node_labels._take(nodes)
    )


def check_counts(num_edges: int, num_nodes: int) -> None:
    for count, kind in ((num_edges, "hyperedges"), (num_nodes, "nodes")):
        if count > MAX_COUNT:
            raise ValueError(
                f"data has {count} {kind}, and the most is {MAX_COUNT}: give sparse ids as labels, to from_pairs"
            )


def _index_array(name: str, values: Any, longest: int | None) -> Array:
    """Return contiguous int32 or int64, which is the caller's own memory whenever it can be."""
    if isinstance(values, (pa.Array, pa.ChunkedArray)) and values.null_count:
        raise ValueError(f"{name}[{values.is_null().index(True)}] is null: every entry must be an integer")
    try:
        array = np.asarray(values)
    except ValueError as error:
        raise ValueError(f"{name} must be a flat array of integers: {error}") from None
    if array.ndim != 1:
        raise ValueError(f"{name} must be one-dimensional, not of shape {array.shape}")
    if longest is not None and len(array) > longest:
        raise ValueError(f"{name} describes {len(array) - 1} hyperedges: the most is {MAX_COUNT}")
    if array.dtype.kind not in "iu" and array.size:
        raise TypeError(f"{name} must hold integers, not {array.dtype}")
    if array.dtype == np.uint64 and array.size and array.max() >= 2**63:
        raise ValueError(f"{name}[{array.argmax()}] is {array.max()}, which is out of range")
    dtype = np.int32 if np.can_cast(array.dtype, np.int32) else np.int64
    if array.dtype == dtype and array.flags.c_contiguous and array.flags.aligned:
        return array
    return np.array(array, dtype)
