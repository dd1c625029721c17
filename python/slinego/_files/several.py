"""A folder or a list of files, as one hypergraph."""

from __future__ import annotations

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from .._incidence.encode import joined
from .._incidence.incidence import Incidence, from_codes
from .._incidence.labels import Labels
from .._reading.doubts import current
from .._reading.options import Options
from .detect import by_name
from .source import data_files, is_data, plain_name, title_of

_MAIN_FILE = re.compile(r".*nverts\.txt(\.\w+)?|hyperedges-.*", re.IGNORECASE)


def find_in_folder(folder: Path) -> list[Path]:
    """Return the files to read, or the folder itself if it holds the parts of one Parquet table."""
    files = sorted(path for path in folder.iterdir() if path.is_file() and is_data(path.name))
    main = [x for x in files if _MAIN_FILE.fullmatch(x.name) or by_name(plain_name(x.name)) == "konect"]
    if main:  # the others describe it
        files = main
    elif len(files) != 1:
        files = data_files(folder)
    if files and all(path.suffix.lower() == ".parquet" for path in files):
        return [folder]
    if len({path.suffix.lower() for path in files}) != 1 or len(main) > 1:
        names = [path.name for path in files[:5]]
        raise ValueError(f"{folder} holds {names}, not one hypergraph or tables of one kind: give a file, or a list")
    return files


def read_several(sources: list[Any], options: Options, read_one: Callable[[Any, Options], Incidence]) -> Incidence:
    """The rows of the tables follow one another, so a hyperedge may go on in a later one."""
    reading, parts, readings, is_text = current(), [], [], False
    title, are_named = reading.path, None not in (options.edge, options.node) and str in map(type, options.columns)
    for source in sources:
        reading.path, reading.facts, reading.layout = title_of(source), {}, ""
        parts.append(read_one(source, options))
        is_text = is_text or "delimiter" in reading.facts or "sheet" in reading.facts
        if reading.layout not in ("pairs", "lines"):
            raise ValueError("only tables of pairs, or files of lines, can be read together: read this one by itself")
        readings.append(f"{reading.layout} ({reading.facts.get('columns', 'no columns') * (not are_named)})")
        if readings[-1] != readings[0]:
            found = f"it is read as {readings[-1]}, and {title_of(sources[0])} as {readings[0]}"
            raise ValueError(f"{found}: give edge= and node= by name, or format= and header=, so that they agree")
    reading.path, reading.facts["files"] = title, f"{len(parts):,}; the last is described here"
    nodes, node_labels = joined([part.node_labels for part in parts], is_text)
    members = np.concatenate([positions[part.indices] for positions, part in zip(nodes, parts, strict=True)])
    sizes = np.concatenate([np.diff(part.indptr) for part in parts])
    edges, edge_labels = [np.arange(len(sizes))], Labels(range(len(sizes)))
    if not parts[0].edge_labels._are_positions:
        edges, edge_labels = joined([part.edge_labels for part in parts], is_text)
    return from_codes(np.repeat(np.concatenate(edges), sizes), members, edge_labels, node_labels)
