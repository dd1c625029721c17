"""Ranked neighbours, within a hypergraph or for other sets."""

from __future__ import annotations

from typing import Any

from .._hypergraph.hypergraph import Hypergraph, as_hypergraph, oriented, oriented_compactly, with_dense_nodes
from .._hypergraph.queries import matched_nodes
from .._hypergraph.run import run
from .._native.arrays import Array
from .._native.call import replies
from .._native.options import MAX_COUNT, Resources, check_integer, check_resources, check_s
from .matches import Matches
from .similarity import as_request, check_threshold, sizes_of

_LARGEST_KEPT_INDEX = 2 * 10**9  # bytes


def nearest(
    H: Any,
    k: int | None = 10,
    s: int = 1,
    edges: bool = True,
    *,
    queries: Any = None,
    similarity: str | None = None,
    at_least: float = 0,
    threads: int | None = None,
    max_memory: int | str | None = None,
    progress: bool | None = None,
) -> Matches:
    """Find, for each query, the ``k`` hyperedges of ``H`` that are most like it.

    The ranking is exact, and ties go to the earlier position. Memory follows the input and the result.

    Parameters
    ----------
    H : Hypergraph, or any data that `Hypergraph` takes
        Where the matches are found. A `Hypergraph` keeps the index that it makes for ``queries``, if that takes
        at most 2 GB, so further queries are quick.
    k : int or None
        The most matches of one query. None keeps all that pass ``s`` and ``at_least``.
    s : int
        The least overlap of a match.
    edges : bool
        If False, work on the duals of ``H`` and of ``queries``: rank nodes by the hyperedges that they share.
    queries : Hypergraph, or any data that `Hypergraph` takes, optional
        Each of its hyperedges is a query. Nodes are matched to those of ``H`` by label, and one that ``H`` lacks still
        counts in the size of its query. By default each hyperedge of ``H`` is a query, and never its own match.
    similarity : str, optional
        Rank by ``"jaccard"``, ``"overlap"``, ``"cosine"`` or ``"dice"``. By default, by the number of shared nodes.
    at_least : float
        The least similarity of a match. This and the rest are as for `s_linegraph`.

    Returns
    -------
    Matches
        A row for each match, sorted by query and then from the best.

    Raises
    ------
    TypeError
        If the nodes of ``queries`` have labels of another type than those of ``H``. If they merely differ, it warns.

    Examples
    --------
    >>> H = {"A": [1, 2, 3], "B": [2, 3, 4], "C": [4, 5]}
    >>> slinego.nearest(H, k=1).to_pandas(labels=True)
      query match  weight
    0     A     B       2
    1     B     A       2
    2     C     B       1
    >>> slinego.nearest(H, queries={"new": [4, 5, 6]}, similarity="jaccard").to_pandas(labels=True)
      query match  weight  similarity
    0   new     C       2    0.666667
    1   new     B       1    0.200000
    """
    similar, resources = check_threshold(similarity, at_least), check_resources(threads, max_memory, progress)
    request = {"k": check_k(k), "s": check_s(s), **as_request(similar)}
    whole, Q = as_hypergraph(H), None if queries is None else _as_queries(queries, edges)
    H, positions = oriented_compactly(whole, edges)
    query, match, weight = (
        run("nearest", H, resources, **request).arrays if Q is None else _match(Q, H, resources, request)
    )
    labels = whole.edge_labels if edges else whole.node_labels
    ends = [query, match]
    if positions is not None:
        ends = [positions[query] if Q is None else query, positions[match]]
    M = Matches(
        [*ends, weight], (labels if Q is None else Q.edge_labels, labels), None if k is None else int(k), int(s)
    )
    if similar is not None:
        M._threshold, M._sizes = similar, (sizes_of(Q or H), sizes_of(H))
        if positions is not None:  # the sizes are those of the compact dual
            M._similarity = similar.measure(query, match, weight, *M._sizes)
    return M


def check_k(k: Any, name: str = "k") -> int:
    """Return k for the library, where no limit is the most hyperedges that there can be."""
    return MAX_COUNT if k is None else min(check_integer(name, k, 1), MAX_COUNT)


def _as_queries(queries: Any, edges: bool) -> Hypergraph:
    try:
        return oriented(queries, edges)
    except (TypeError, ValueError) as error:
        error.args = (f"queries is read as a hypergraph, where [[1, 2]] is one query of two nodes, but {error}",)
        raise


def _match(Q: Hypergraph, H: Hypergraph, resources: Resources, request: dict[str, Any]) -> list[Array]:
    """The index is plain arrays that nothing writes to. So threads can share it, and a forked child inherits it."""
    H = with_dense_nodes(H)[0]
    inputs = Q.indptr, matched_nodes(Q, H), *H._kept.get("index", (H.indptr, H.indices))
    found, *made = replies("match", inputs, resources, num_nodes=H.num_nodes, **request)
    if made and sum(buffer.nbytes for buffer in made[0].arrays) <= _LARGEST_KEPT_INDEX:
        H._kept.setdefault("index", made[0].arrays)
    return found.arrays
