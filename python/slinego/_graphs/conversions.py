"""A line graph's edges as the graphs and matrices of other libraries."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._native.options import check_choice, require
from .pairs import Pairs


def to_scipy(edges: Pairs, values: str) -> Any:
    check_choice("values", values, edges.values)
    sparse, n, (src, dst) = require("scipy.sparse", "to_scipy"), len(edges.labels[0]), edges.ends.values()
    indptr = np.searchsorted(src, np.arange(n + 1, dtype=np.int32))
    indptr = indptr.astype(np.int32) if indptr[-1] < 2**30 else indptr
    upper = sparse.csr_array((edges.values[values], dst, indptr), (n, n))
    return upper + upper.T


def to_networkx(edges: Pairs) -> Any:
    graph, labels = require("networkx", "to_networkx").Graph(), edges.labels[0].tolist()
    graph.add_nodes_from((label, {}) for label in labels)
    src, dst = (map(labels.__getitem__, ids.tolist()) for ids in edges.ends.values())
    values: list[Any] = edges.weight.tolist()
    if edges.similarity is None:
        graph.add_weighted_edges_from(zip(src, dst, values, strict=True))
    else:
        both = ({"weight": w, "similarity": x} for w, x in zip(values, edges.similarity.tolist(), strict=True))
        graph.add_edges_from(zip(src, dst, both, strict=True))
    return graph


def to_igraph(edges: Pairs) -> Any:
    # igraph makes a Python list of every row of an array. Pairs that come one at a time are several times quicker.
    pairs = zip(*(ids.data for ids in edges.ends.values()), strict=True)
    graph = require("igraph", "to_igraph").Graph(len(edges.labels[0]), pairs)
    graph.vs["name"] = edges.labels[0].tolist()
    for name, values in edges.values.items():
        graph.es[name] = values.tolist()
    return graph
