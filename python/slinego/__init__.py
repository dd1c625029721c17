"""Exact s-line graphs of hypergraphs, fast."""

from ._accelerator import accelerate, report, restore
from ._build import s_linegraph, s_linegraphs
from ._centrality import (
    s_betweenness_centrality,
    s_closeness_centrality,
    s_diameter,
    s_eccentricity,
    s_harmonic_centrality,
)
from ._components import s_connected_components, toplexes
from ._disk import read_linegraph, write_linegraph
from ._hypergraph import Hypergraph
from ._linegraph import LineGraph
from ._paths import s_distance, s_neighbors, s_path
from ._profile import s_profile
from ._read import read
from ._spectrum import algebraic_connectivity
from ._stream import iter_linegraph

__version__ = "0.1.0"

__all__ = [
    "Hypergraph",
    "LineGraph",
    "accelerate",
    "algebraic_connectivity",
    "iter_linegraph",
    "read",
    "read_linegraph",
    "report",
    "restore",
    "s_betweenness_centrality",
    "s_closeness_centrality",
    "s_connected_components",
    "s_diameter",
    "s_distance",
    "s_eccentricity",
    "s_harmonic_centrality",
    "s_linegraph",
    "s_linegraphs",
    "s_neighbors",
    "s_path",
    "s_profile",
    "toplexes",
    "write_linegraph",
]


def load_ipython_extension(shell: object) -> None:
    """Make ``%load_ext slinego`` call `accelerate`."""
    accelerate()


def unload_ipython_extension(shell: object) -> None:
    """Make ``%unload_ext slinego`` call `restore`."""
    restore()
