"""Exact s-line graphs of hypergraphs, fast."""

from ._build import s_linegraph
from ._hypergraph import Hypergraph
from ._linegraph import LineGraph

__version__ = "0.1.0"

__all__ = ["Hypergraph", "LineGraph", "s_linegraph"]
