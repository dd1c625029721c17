"""One object of each kind that can be pickled. Run it with a folder to record how a release pickles them."""

import pickle
import sys
from pathlib import Path

import numpy as np
import pyarrow as pa

import slinego


def objects():
    import hypernetx as hnx

    mixed = slinego.Hypergraph({"A": [1, 2, 3], ("B", 2): [2, 3, "x"], 7: ["x"], "empty": []})
    strings = slinego.Hypergraph(pa.table({"edge": ["p", "q", "q", "r"], "node": [5, 5, 6, 6]}))
    positions = slinego.Hypergraph.from_csr(np.array([0, 2, 4], np.int32), np.array([0, 1, 1, 2], np.int32), 4)
    with slinego.accelerate():
        hnx.Hypergraph([[1, 2], [2, 3]]).edge_adjacency_matrix(s=0.5)
        calls = [row for row in slinego.report() if row.call == "edge_adjacency_matrix"]
    return {
        "hypergraphs": [mixed, strings, positions],
        "linegraphs": [slinego.s_linegraph(H) for H in (mixed, strings, positions)],
        "similar": slinego.s_linegraph(mixed, similarity="jaccard", at_least=0.3),
        "nearest": [slinego.nearest(mixed, 1, similarity="dice"), slinego.s_linegraph(mixed, top=1, squeeze=False)],
        "profile": slinego.s_profile(mixed),
        "report": [slinego.report(), calls],
    }


if __name__ == "__main__":
    for name, value in objects().items():
        for protocol in (2, 5):
            Path(sys.argv[1], f"{name}-{protocol}.pickle").write_bytes(pickle.dumps(value, protocol))
