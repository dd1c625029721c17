"""Inputs large enough to wait for, as SciPy matrices with a row for each hyperedge. docs/performance.md describes them.

Each is made once, under ``build/inputs``. Debian's packages are downloaded and unpacked there, and not installed.
"""

from __future__ import annotations

import gzip
import re
import sqlite3
import subprocess
import tempfile
from collections.abc import Callable, Iterable
from contextlib import closing
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse, spatial

FOLDER = Path(__file__).parents[2] / "build" / "inputs"


def load(name: str) -> Any:
    """``NAME.T`` is the dual of ``NAME``."""
    if name.endswith(".T"):
        return load(name.removesuffix(".T")).T.tocsr()
    path = FOLDER / f"{name}.npz"
    if not path.exists():
        FOLDER.mkdir(parents=True, exist_ok=True)
        unfinished = path.with_suffix(".part.npz")
        sparse.save_npz(unfinished, _MAKERS[name](), compressed=False)
        unfinished.rename(path)
    return sparse.load_npz(path)


def incidence(edges: Any, nodes: Any) -> Any:
    matrix = sparse.csr_matrix((np.ones(len(edges), np.int32), (edges, nodes)))
    matrix.data[:] = 1  # repeated pairs were added up
    return matrix


def _debian_file(package: str, pattern: str) -> Path:
    folder = FOLDER / package
    if not any(folder.rglob(pattern)):
        with tempfile.TemporaryDirectory() as downloads:
            try:
                subprocess.run(["apt-get", "download", "-qq", package], cwd=downloads, check=True)
                subprocess.run(["dpkg", "-x", *Path(downloads).glob("*.deb"), folder], check=True)
            except (OSError, subprocess.CalledProcessError) as error:
                remedy = f"run apt-get update, or unpack the package into {folder} yourself"
                raise SystemExit(f"Debian's {package} could not be fetched ({error}): {remedy}") from None
    return next(folder.rglob(pattern))


def _of_sets(sets: Iterable[Iterable[object]]) -> Any:
    ids: dict[object, int] = {}
    rows = [np.array([ids.setdefault(node, len(ids)) for node in nodes], np.int32) for nodes in sets]
    return incidence(np.arange(len(rows)).repeat(list(map(len, rows))), np.concatenate(rows))


def _human_genes(query: str) -> Any:
    with closing(sqlite3.connect(_debian_file("r-bioc-org.hs.eg.db", "*.sqlite"))) as base:
        columns = zip(*base.execute(query), strict=True)
        return incidence(*(np.unique(np.array(column), return_inverse=True)[1] for column in columns))


def _gene_ontology() -> Any:
    return _human_genes(" union ".join(f"select go_id, _id from go_{part}_all" for part in ("bp", "mf", "cc")))


def _dictionary() -> Any:
    text = gzip.decompress(_debian_file("dict-gcide", "*.dz").read_bytes()).lower()
    return _of_sets(re.findall(rb"[a-z]+", entry) for entry in re.split(rb"\n\n(?=\S)", text))


def _words() -> Any:
    words = _debian_file("wamerican-huge", "american-english-huge").read_text("utf-8").lower().split()
    return _of_sets([f" {word} "[k : k + 3] for k in range(len(word))] for word in words)


def _source_files() -> Any:
    root = Path(subprocess.check_output(["go", "env", "GOROOT"], text=True).strip(), "src")
    files = (re.findall(rb"\w+|\S", path.read_bytes()) for path in sorted(root.rglob("*.go")) if path.is_file())
    return _of_sets(zip(*(tokens[k:] for k in range(4)), strict=False) for tokens in files)


def _ratings(people: int = 140_000, films: int = 27_000, tastes: int = 40) -> Any:
    """Popularity and activity have heavy tails, and half of a person's films come from one taste."""
    rng = np.random.default_rng(0)
    person = np.arange(people).repeat(np.minimum(20 + rng.lognormal(4.2, 1.25, people), 9000).astype(int))
    popularity = np.cumsum((np.arange(films) + 250.0) ** -1.7)
    film = popularity.searchsorted(rng.random(len(person)) * popularity[-1])
    to_taste = rng.random(len(person)) < 0.5
    film[to_taste] = np.minimum(film[to_taste] // tastes * tastes + person[to_taste] % tastes, films - 1)
    return incidence(rng.permutation(films)[film], rng.permutation(people)[person])


def _cells(count: int = 500_000, nearest: int = 20) -> Any:
    """Each of some points, in 30 clusters in six dimensions, with its nearest."""
    rng = np.random.default_rng(0)
    points = rng.normal(0, 3, (30, 6))[rng.integers(30, size=count)] + rng.normal(size=(count, 6))
    _, neighbours = spatial.KDTree(points).query(points, nearest, workers=-1)
    return incidence(np.arange(count).repeat(nearest), neighbours.ravel())


_MAKERS: dict[str, Callable[[], Any]] = {
    "gene-ontology": _gene_ontology,
    "papers": lambda: _human_genes("select pubmed_id, _id from pubmed"),
    "dictionary": _dictionary,
    "words": _words,
    "source-files": _source_files,
    "ratings": _ratings,
    "cells": _cells,
}
