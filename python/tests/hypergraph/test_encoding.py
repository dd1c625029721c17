"""The native ways to number labels equal a dict."""

import itertools
import random
import sys

import numpy as np
import pyarrow as pa
import pytest

from optional import pd, pl
from oracle import members, needs_linux, run_python
from slinego import Hypergraph
from slinego._incidence import encode
from slinego._native import objects

pytestmark = pytest.mark.filterwarnings("ignore:data. :UserWarning")  # random labels make odd hypergraphs


class Name(str):
    pass


def draw_labels(seed):
    rng = random.Random(seed)
    count, spread = rng.choice([700, 3000]), rng.choice([2, 50, 10**6])
    spell = [
        int,
        lambda k: (k - 9) * 2**43,
        str,
        lambda k: "é\0"[k % 2] * (k % 23) + str(k),
        lambda k: sys.intern("long text " * 30 + str(k % 50)),
    ][seed % 5]
    return [spell(rng.randrange(spread)) for _ in range(count)]


@pytest.fixture(autouse=True)
def _many_turns(monkeypatch):
    monkeypatch.setattr(objects, "_AT_ONCE", 501)
    monkeypatch.setattr(objects, "_GUESSED_BYTES", 1)
    monkeypatch.setattr(encode, "_BOTH_AT_ONCE_FROM", 1000)


def typed(labels):
    return [(type(x), x) for x in labels]


@pytest.mark.parametrize("seed", range(15))
@pytest.mark.parametrize(
    "wrap",
    [
        list,
        lambda x: np.array(x[::-1], object)[::-1],
        lambda x: pa.chunked_array([pa.array(x)[:9], pa.array(x)[9:]]),
        lambda x: pa.array([x[0], *x])[1:],
        lambda x: pd.Series(x),
        lambda x: pd.Series(x).convert_dtypes(dtype_backend="pyarrow"),
        lambda x: pl.concat([pl.Series([x[0], *x[:400]]), pl.Series(x[400:])], rechunk=False)[1:],
    ],
)
def test_columns(forced, seed, wrap):
    edges = draw_labels(seed)
    nodes = (draw_labels(seed + 1) * 5)[: len(edges)]
    expected = {}
    for edge, node in zip(edges, nodes, strict=True):
        expected.setdefault(edge, set()).add(node)
    with forced(simd=["go", "avx512"][seed % 2]):
        H = Hypergraph.from_pairs(wrap(edges), wrap(nodes))
    assert (typed(H.edge_labels), typed(H.node_labels)) == (typed(expected), typed(dict.fromkeys(nodes)))
    assert members(H) == expected and H.num_incidences == sum(map(len, expected.values()))


@pytest.mark.parametrize("odd", [None, Name("7"), "\ud800", 2**63, True, 7.0, "7"])
@pytest.mark.parametrize("seed", range(5))
def test_rows(seed, odd):
    rng, labels = random.Random(seed), draw_labels(seed) + [odd] * (odd is not None)
    cuts = [0, 0, *sorted(rng.choices(range(len(labels)), k=300)), len(labels), len(labels)]
    data = {f"e{k}": rng.choice([list, tuple])(labels[a:b]) for k, (a, b) in enumerate(itertools.pairwise(cuts))}
    H = Hypergraph(data)
    assert members(H) == {name: set(row) for name, row in data.items()}
    assert typed(H.node_labels) == typed(dict.fromkeys(labels))


def test_gathering_keeps_no_reference():
    text = "".join(["a", "b"])
    column = np.array([text] * 5000, object)
    before = sys.getrefcount(text), sys.getrefcount(str)
    assert objects.from_array(column).arrays[1].tobytes() == b"ab" * 5000
    assert sys.getrefcount(text) == before[0] and abs(sys.getrefcount(str) - before[1]) < 1000


def test_a_missing_key_among_many():
    with pytest.raises(ValueError, match="position 900"):
        Hypergraph(dict.fromkeys([*range(900), float("nan")], (1,)))


@pytest.mark.skipif(sys.platform != "linux", reason="it needs ulimit -v")
@needs_linux
def test_conversion_is_interrupted_and_keeps_to_the_memory():
    printed = run_python("""
        import _thread, resource, threading, numpy as np, slinego
        from oracle import live_buffers
        column = np.broadcast_to(np.array("abc", object), 10**9 // 4)
        threading.Timer(0.05, _thread.interrupt_main).start()
        try:
            slinego.Hypergraph.from_pairs(column[: 10**8], column[: 10**8])
        except KeyboardInterrupt:
            print("stopped")
        used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (used + (1 << 30), resource.RLIM_INFINITY))
        try:
            slinego.Hypergraph.from_pairs(column, column)
        except MemoryError as error:
            print("free some memory" in str(error), live_buffers())
    """)
    assert printed.split() == ["stopped", "True", "0"]
