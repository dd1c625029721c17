"""Slow and plain answers, and random inputs, that share no code with slinego."""

import itertools
import os
import random
import subprocess
import sys
import textwrap
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from hypothesis import strategies as st

import slinego
from optional import nx
from slinego._native import library

FIGURE_1 = {"A": [1, 2, 3, 4], "B": list(range(3, 11)), "C": [8, 9, 10, 11, 12], "D": [6, 13]}
# Each similarity as a fraction. The cosine is squared.
EXACT = {
    "jaccard": lambda c, a, b: Fraction(c, a + b - c),
    "overlap": lambda c, a, b: Fraction(c, min(a, b)),
    "cosine": lambda c, a, b: Fraction(c * c, a * b),
    "dice": lambda c, a, b: Fraction(2 * c, a + b),
}
TESTS = Path(__file__).parent
FIXTURES = TESTS / "fixtures"
SHARED_DATA = Path(__file__).parents[3] / "shared" / "data"
needs_shared_data = pytest.mark.skipif(not SHARED_DATA.is_dir(), reason="the public data sets are not here")
# qemu shows its own memory and limits, not the program's.
needs_linux = pytest.mark.skipif(sys.platform != "linux" or "EMULATOR" in os.environ, reason="it needs real Linux")
needs_posix = pytest.mark.skipif(os.name != "posix", reason="it needs POSIX signals, limits or devices")

hypergraphs = st.sampled_from([3, 12, 200]).flatmap(
    lambda nodes: st.lists(st.lists(st.integers(0, nodes), max_size=nodes), max_size=25)
)


def random_sets(seed, edges=30, nodes=20, largest=6, smallest=0):
    rng = random.Random(seed)
    sets = []
    for _ in range(rng.randint(1, edges)):
        fresh = [int(nodes * rng.random() ** 1.5) for _ in range(rng.randint(smallest, largest))]
        sets.append(list(rng.choice(sets)) if sets and rng.random() < 0.2 else fresh)
    return sets


def keyed(data):
    return data if isinstance(data, dict) else dict(enumerate(data))


def dual(data):
    result = {}
    for edge, members in keyed(data).items():
        for node in members:
            result.setdefault(node, []).append(edge)
    return result


def brute_force(data, s):
    sets = [(label, set(members)) for label, members in keyed(data).items()]
    return [(a, b, len(x & y)) for (a, x), (b, y) in itertools.combinations(sets, 2) if len(x & y) >= s]


def networkx_linegraph(data, s):
    graph = nx.Graph()
    graph.add_nodes_from(keyed(data))
    graph.add_edges_from((a, b) for a, b, _ in brute_force(data, s))
    return graph


def labelled_edges(L):
    return list(zip(L.labels[L.src], L.labels[L.dst], L.weight.tolist(), strict=True))


def members(H):
    nodes, bounds = H.node_labels.tolist(), itertools.pairwise(H.indptr)
    return {label: {nodes[v] for v in H.indices[a:b]} for label, (a, b) in zip(H.edge_labels, bounds, strict=True)}


def assert_same_graph(a, b):
    for field in ("src", "dst", "weight", "ids"):
        np.testing.assert_array_equal(getattr(a, field), getattr(b, field), strict=True)
    assert [(type(x), x) for x in a.labels] == [(type(x), x) for x in b.labels]
    assert a.s == b.s


def live_buffers():
    return library.load().slinego_live_buffers()


def run_python(code, *arguments, **options):
    """Run code in a new interpreter, which must end well, and return what it printed."""
    # A job that a shell starts in the background inherits an ignored SIGINT.
    prelude = "import signal, sys; signal.signal(signal.SIGINT, signal.default_int_handler); "
    prelude += f"sys.path.insert(0, {str(TESTS)!r})\n"
    command = [sys.executable, "-c", prelude + textwrap.dedent(code), *map(str, arguments)]
    done = subprocess.run(
        command, capture_output=True, text=True, timeout=900 if "EMULATOR" in os.environ else 300, **options
    )
    assert done.returncode == 0, done.stderr[-3000:]
    return done.stdout


def star(m):
    """One node in m hyperedges that all differ, so that nothing can be folded: m(m-1)/2 edges."""
    rows = np.arange(m)
    indices = np.stack([0 * rows, 1 + rows // 2, m + 1 + (rows + 1) // 2], axis=1).ravel()
    return slinego.Hypergraph.from_csr(np.arange(0, 3 * m + 1, 3), indices)


HOSTILE = [
    "</script><script>alert(1)</script>",
    r"$\oops{ $ and $5",
    "\ud800\0",
    "x" * 10_000,
    "<!--<script>'\"&amp;",
    "_a",
]


def clustered(count, groups=8, seed=0):
    """Sets of many sizes, which mostly draw their nodes from one of a few pools."""
    random = np.random.default_rng(seed)
    sizes = np.minimum(2 + random.geometric(0.15, count), 40)
    return {
        f"set {k}": {*(k % groups * 1000 + random.integers(0, count // groups + 40, size)), random.integers(8000)}
        for k, size in enumerate(sizes)
    }
