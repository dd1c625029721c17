"""What each command computes."""

from __future__ import annotations

import contextlib
import functools
import os
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import numpy as np
import pyarrow as pa

from .._display import warn
from .._graphs.build import s_linegraph
from .._graphs.linegraph import LineGraph
from .._graphs.measures import check_sampling
from .._graphs.nearest import check_k, nearest
from .._graphs.profile import s_profile
from .._graphs.similarity import check_threshold
from .._graphs.stream import iter_linegraph
from .._hypergraph.hypergraph import Hypergraph, oriented, oriented_compactly, summary_of, with_dense_nodes
from .._measures import centrality
from .._measures.components import find_components
from .._native.options import check_real, check_resources, check_s, check_seed
from .inputs import read_input, read_queries
from .maps import check_map, write_map
from .output import Column, write_table

Table = tuple[list[Column], Iterable[Sequence[Any]]]

_MEASURES: dict[str, Callable[..., Any]] = {
    "betweenness": centrality.s_betweenness_centrality,
    "closeness": centrality.s_closeness_centrality,
    "harmonic": centrality.s_harmonic_centrality,
    "eccentricity": centrality.s_eccentricity,
}
_RESOURCES = ("threads", "max_memory", "progress")
# Text is several times larger than the edges that it spells.
_BATCH_SIZE = 1 << 17


def run_command(arguments: Namespace) -> None:
    _check_early(arguments)
    H = read_input(arguments.file, arguments)
    if arguments.command == "info":
        sys.stdout.buffer.write(
            summary_of(oriented(H, not arguments.dual), H._facts).as_text().encode(errors="replace")
        )
        sys.stdout.buffer.flush()
        return
    if arguments.command == "map":
        write_map(_whole_linegraph(H, arguments), arguments, _chosen(arguments, *_RESOURCES))
        return
    compute: dict[str, Callable[..., Table]] = {
        "linegraph": _linegraph,
        "nearest": functools.partial(_nearest, reading=H._facts),
        "profile": _profile,
        "components": _components,
        "centrality": _centrality_table,
        "communities": _communities,
    }
    write_table(*compute[arguments.command](H, arguments), arguments.output, arguments.to)


def _check_early(arguments: Namespace) -> None:
    """Reading can take long, so a bad flag is refused before it."""
    given = vars(arguments)
    check_resources(arguments.threads, given.get("max_memory"), None)
    check_s(given.get("s", 1))
    check_k(given.get("k"), "-k")
    check_k(given.get("top"), "--top")
    check_threshold(given.get("similarity"), given.get("at_least", 0))
    if arguments.command == "communities":
        check_real("--resolution", arguments.resolution)
        check_seed(arguments.seed)
        if arguments.score == "similarity" and arguments.similarity is None:
            raise ValueError("--score similarity needs --similarity too: or name the measure, as in --score jaccard")
        if arguments.similarity and not (arguments.at_least or arguments.top or arguments.score == "similarity"):
            warn("--similarity alone changes nothing here: add --at-least, --top or --score similarity")
    if arguments.command == "map":
        check_map(arguments)
    is_sampled = arguments.command == "centrality" and check_sampling(arguments.samples, arguments.seed)["sources"]
    if is_sampled and arguments.measure != "betweenness":
        raise ValueError(f"--samples is for betweenness: leave it out, since {arguments.measure} is always exact")
    files, output = [name for name in (arguments.file, given.get("queries")) if name is not None], given.get("output")
    if files.count("-") > 1:
        raise ValueError("standard input can be read only once: give FILE or --queries as a file")
    if output is not None and os.path.isfile(output) and any(_is_same_file(name, output) for name in files):
        raise ValueError(f"{output} is the input too: choose another output")


def _chosen(arguments: Namespace, *names: str) -> dict[str, Any]:
    return {name: getattr(arguments, name) for name in names}


def _is_same_file(name: str, output: str) -> bool:
    with contextlib.suppress(OSError):
        return os.path.samestat(os.stat(0 if name == "-" else name), os.stat(output))
    return False


def _linegraph(H: Hypergraph, arguments: Namespace) -> Table:
    H = oriented(H, not arguments.dual) if arguments.squeeze is False else oriented_compactly(H, not arguments.dual)[0]
    options = _chosen(arguments, "similarity", "at_least", *_RESOURCES)
    unstreamable = _chosen(arguments, "top", "algorithm", "heuristics", "partition", "relabel")
    if any(value not in (None, "auto") for value in unstreamable.values()):
        table = s_linegraph(H, arguments.s, squeeze=False, **options, **unstreamable).to_arrow()
        reader = table.to_reader(_BATCH_SIZE)
    else:
        # A bar would be drawn across edges that go to the same terminal.
        if arguments.progress is None and arguments.output is None and sys.stdout.isatty():
            options["progress"] = False
        reader = iter_linegraph(H, arguments.s, batch_size=_BATCH_SIZE, **options)
    columns = [Column(f.name, H.edge_labels if f.name in ("src", "dst") else f.type) for f in reader.schema]
    return columns, _with_unlinked(reader, H.num_edges) if arguments.squeeze is False else (b.columns for b in reader)


def _with_unlinked(reader: pa.RecordBatchReader, hyperedges: int) -> Iterator[Sequence[Any]]:
    """After the edges, each hyperedge that has none gets a row whose other cells are empty."""
    is_unlinked = np.ones(hyperedges, bool)
    for batch in reader:
        is_unlinked[batch["src"].to_numpy()] = is_unlinked[batch["dst"].to_numpy()] = False
        yield batch.columns
    unlinked = np.flatnonzero(is_unlinked)
    yield [unlinked, *(pa.nulls(len(unlinked), kind) for kind in reader.schema.types[1:])]


def _nearest(H: Hypergraph, arguments: Namespace, reading: dict[str, str]) -> Table:
    H = with_dense_nodes(H)[0]
    queries = None if arguments.queries is None else read_queries(H, reading, arguments)
    options = _chosen(arguments, "similarity", "at_least", *_RESOURCES)
    M = nearest(H, arguments.k, arguments.s, not arguments.dual, queries=queries, **options)
    table, labels = M.to_arrow(), {"query": M.query_labels, "match": M.match_labels}
    columns = [Column(field.name, labels.get(field.name, field.type)) for field in table.schema]
    return columns, (batch.columns for batch in table.to_batches(_BATCH_SIZE))


def _profile(H: Hypergraph, arguments: Namespace) -> Table:
    profile = vars(s_profile(H, arguments.s, not arguments.dual, **_chosen(arguments, *_RESOURCES)))
    return [Column(name, pa.int64()) for name in profile], [list(profile.values())]


def _components(H: Hypergraph, arguments: Namespace) -> Table:
    H, resources = oriented(H, not arguments.dual), check_resources(**_chosen(arguments, *_RESOURCES))
    bounds, members = find_components(H, check_s(arguments.s), arguments.singletons, resources)
    numbers = np.repeat(np.arange(len(bounds) - 1), np.diff(bounds))
    return [Column("label", H.edge_labels), Column("component", pa.int64())], [(members, numbers)]


def _centrality_table(H: Hypergraph, arguments: Namespace) -> Table:
    H = oriented(H, not arguments.dual)
    kind = pa.int64() if arguments.measure == "eccentricity" else pa.float64()
    sampling = {} if arguments.samples is None else {"samples": arguments.samples, "seed": arguments.seed}
    values = _MEASURES[arguments.measure](H, arguments.s, **_chosen(arguments, *_RESOURCES), **sampling).values()
    rows = np.arange(H.num_edges), np.array(list(values), np.int64 if kind == pa.int64() else np.float64)
    return [Column("label", H.edge_labels), Column(arguments.measure, kind)], [rows]


def _whole_linegraph(H: Hypergraph, arguments: Namespace) -> LineGraph:
    options = _chosen(arguments, "similarity", "at_least", "top", *_RESOURCES)
    return s_linegraph(H, arguments.s, not arguments.dual, squeeze=not arguments.singletons, **options)


def _communities(H: Hypergraph, arguments: Namespace) -> Table:
    L, resources = _whole_linegraph(H, arguments), _chosen(arguments, *_RESOURCES)
    weight = None if arguments.score == "none" else arguments.score
    found = L.communities(arguments.resolution, weight=weight, seed=arguments.seed, **resources)
    rows = np.arange(L.num_vertices), found.astype(np.int64)
    return [Column("label", L.labels), Column("community", pa.int64())], [rows]
