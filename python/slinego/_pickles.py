"""Pickles name only public classes. Those of the first form named private modules, which live on here."""

from __future__ import annotations

import sys
from typing import Any

from ._accelerator.reporting import Report, Row
from ._graphs.linegraph import LineGraph
from ._graphs.matches import Matches
from ._graphs.profile import Profile
from ._graphs.stats import Stats
from ._hypergraph.hypergraph import Hypergraph
from ._incidence.incidence import Incidence
from ._incidence.labels import Labels


def _unpickle(*fields: Any) -> Hypergraph:
    H = Hypergraph.__new__(Hypergraph)
    H.__setstate__(dict(zip(Incidence._fields, fields, strict=True)))
    return H


for _kind in (Hypergraph, Labels, LineGraph, Matches, Profile, Report, Row, Stats):
    _kind.__module__ = "slinego"
Report.Row, Row.__qualname__ = Row, "Report.Row"  # type: ignore[attr-defined]

sys.modules["slinego._hypergraph"].__dict__["_unpickle"] = _unpickle
for _kind in (Labels, LineGraph, Profile, Stats):
    sys.modules[f"slinego._{_kind.__name__.lower()}"] = sys.modules[__name__]
