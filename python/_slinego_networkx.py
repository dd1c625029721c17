"""What NetworkX asks of a backend on every import. It stands outside the package, which loads NumPy and pyarrow."""

MEASURES = (
    *("betweenness_centrality", "closeness_centrality", "harmonic_centrality", "eccentricity", "diameter"),
    *("average_shortest_path_length", "global_efficiency", "clustering", "triangles", "transitivity"),
)
PROJECTIONS = (
    *("projected_graph", "weighted_projected_graph"),
    *("overlap_weighted_projected_graph", "collaboration_weighted_projected_graph"),
)


def get_info() -> dict[str, object]:
    limits = {"additional_docs": "For simple, undirected graphs, without edge weights."}
    threshold = {"additional_parameters": {"s : int, default 1": "Link only nodes with this many common neighbours."}}
    return {
        "backend_name": "slinego",
        "project": "slinego",
        "package": "slinego",
        "short_summary": "Exact centralities and two-mode projections, on all cores.",
        "functions": dict.fromkeys(MEASURES, limits) | dict.fromkeys(PROJECTIONS, limits | threshold),
    }
