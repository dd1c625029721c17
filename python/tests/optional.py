"""Packages that slinego does not need. A test that touches one is skipped where it is not installed."""

import pytest


class _Lazy:
    def __init__(self, name):
        self._name = name

    def __getattr__(self, attribute):
        if attribute.startswith("_"):  # pytest looks at every name in a module
            raise AttributeError(attribute)
        return getattr(pytest.importorskip(self._name), attribute)


pd, pl, sp, scipy_io, nx, hnx = map(_Lazy, ["pandas", "polars", "scipy.sparse", "scipy.io", "networkx", "hypernetx"])
hypergraphx, stats = _Lazy("hypergraphx"), _Lazy("scipy.stats")
xgi, igraph, openpyxl, duckdb, distributed = map(_Lazy, ["xgi", "igraph", "openpyxl", "duckdb", "distributed"])
