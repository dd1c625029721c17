"""Plans a folder, writes the parts that it lacks, and marks it complete."""

from __future__ import annotations

import hashlib
import itertools
from concurrent.futures import FIRST_COMPLETED, Future, wait
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from .._graphs.similarity import Threshold, as_request
from .._graphs.stream import Columns
from .._hypergraph.hypergraph import Hypergraph, oriented_compactly
from .._native.options import Resources, check_s
from .._native.progress import Progress
from . import labels, runners
from .folder import COUNTS, INCOMPLETE, LABELS, MANIFEST, VERSION, Folder, Listing, part_name
from .parts import PartWriter, Written, finished_rows, stamps_of

_PARTS_PER_CLUSTER_THREAD = 4
_HASHED_AT_ONCE = 1 << 18
_TURN_SECONDS = 0.05


def write(
    H: Hypergraph, folder: Folder, s: int, edges: bool, similar: Threshold | None, client: Any, resources: Resources
) -> int:
    vertex_labels = H.edge_labels if edges else H.node_labels
    label_table = labels.to_table(vertex_labels)
    job = {"s": s, "edges": edges, "num_positions": len(vertex_labels), "has_labels": label_table is not None}
    plan: dict[str, Any] = job | as_request(similar)
    plan["fingerprint"] = _fingerprint(H, plan, label_table)
    listing, earlier = _inspect(folder, plan["fingerprint"])
    at_once = runners.local_threads(resources.threads) if client is None else 1
    fewest = at_once if client is None else _PARTS_PER_CLUSTER_THREAD * runners.cluster_threads(client)
    rows_of, positions = oriented_compactly(H, edges)
    if not earlier or COUNTS[0] in earlier:  # a finished folder is not written to just for these
        plan |= zip(COUNTS, (rows_of.num_nodes, rows_of.num_incidences), strict=True)
    writer = PartWriter(rows_of, Columns.of(rows_of, positions, similar), check_s(s), folder, fewest, resources)
    with runners.on_threads(writer, at_once) if client is None else runners.on_cluster(writer, client) as submit:
        plan["cuts"], plan["shares"] = (earlier["cuts"], earlier["shares"]) if earlier else _result(submit("split"))
        ranges, rows = list(itertools.pairwise(plan["cuts"])), finished_rows(folder, listing.sizes, stamps_of(plan))
        missing = [number for number, count in enumerate(rows) if count is None]
        if missing and INCOMPLETE not in listing.sizes:
            folder.make()
            folder.write_json(INCOMPLETE, plan)
        pending = {k: submit("write", k, *ranges[k], plan["fingerprint"], at_once) for k in missing}
        _wait_for({future: plan["shares"][k] for k, future in pending.items()}, resources.progress)
        written = {k: future.result() for k, future in pending.items()}
    if client is not None and written:
        listing = _require_visible(folder, written)
    plan["rows"] = [written[k].rows if k in written else count for k, count in enumerate(rows)]
    _complete(folder, plan, label_table, listing, is_current=not written and earlier == folder.described(plan))
    return sum(plan["rows"])


def _fingerprint(H: Hypergraph, job: dict[str, Any], label_table: pa.Table | None) -> str:
    """Hash the values, not their storage, so that the same job is recognised from any kind of input."""
    digest = hashlib.sha256(repr((sorted(job.items()), H.num_edges)).encode())
    for values, dtype in ((H.indptr, "<i8"), (H.indices, "<i4")):
        for start in range(0, len(values), _HASHED_AT_ONCE):
            digest.update(np.ascontiguousarray(values[start : start + _HASHED_AT_ONCE], dtype).data)
    if label_table is not None:
        for start in range(0, len(label_table), _HASHED_AT_ONCE):
            digest.update(ascii(label_table.column(1).slice(start, _HASHED_AT_ONCE).to_pylist()).encode())
    return digest.hexdigest()


def _inspect(folder: Folder, fingerprint: str) -> tuple[Listing, dict[str, Any] | None]:
    """Return what the folder holds, and the plan of the same job if that began it, in any version."""
    if folder.is_file():
        raise FileExistsError(f"{folder} is a file: write_linegraph makes a folder, so choose another path")
    listing = folder.listing()
    if not listing.sizes:
        return listing, None
    description = next((name for name in (INCOMPLETE, MANIFEST) if name in listing.sizes), None)
    plan = None if description is None else folder.read_json(description)
    if plan is None or plan.get("fingerprint") != fingerprint:
        content = "other files" if plan is None else "the line graph of another hypergraph, s or similarity"
        raise FileExistsError(
            f"{folder} already holds {content}, and is left as it is: remove it, or choose another path"
        )
    return listing, plan


def _result(future: Future[Any]) -> Any:
    """On Windows, Ctrl-C does not end a wait that has no time limit."""
    _wait_for({future: 1}, False)
    return future.result()


def _wait_for(shares: dict[Future[Any], float], wanted: bool | None) -> None:
    progress, pending = Progress(wanted), set(shares)
    try:
        while pending:
            done, pending = wait(pending, _TURN_SECONDS, FIRST_COMPLETED)
            for future in done:
                future.result()
            progress.show("write", 1 - sum(map(shares.__getitem__, pending)))
        progress.finish()
    finally:
        progress.close()


def _require_visible(folder: Folder, written: dict[int, Written]) -> Listing:
    listing = folder.listing()
    for number, part in written.items():
        if listing.sizes.get(part_name(number)) != part.size:
            raise FileNotFoundError(
                f"{folder.file(part_name(number))} was written but cannot be read from here: "
                "the path must be on storage that every worker shares with this process"
            )
    return listing


def _complete(
    folder: Folder, plan: dict[str, Any], labels: pa.Table | None, listing: Listing, is_current: bool
) -> None:
    """The order keeps a folder of version 1 readable throughout its upgrade."""
    if labels is not None and not (is_current and listing.sizes.get(LABELS[VERSION])):
        with folder.create(LABELS[VERSION]) as stream:
            stamped = labels.replace_schema_metadata({"slinego": plan["fingerprint"]})
            pq.write_table(stamped, stream, compression="zstd", write_page_checksum=True)
    if not is_current:
        folder.write_json(MANIFEST, plan)
    for name in [
        *listing.unfinished - {INCOMPLETE},
        *{LABELS[1]} & listing.sizes.keys(),
        *[INCOMPLETE] * (not is_current),
    ]:
        folder.remove(name)
