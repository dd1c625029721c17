import os

import pytest

from oracle import needs_linux, run_python

pytestmark = needs_linux

PRELUDE = """
import gc, os, signal, threading, time, traceback, warnings, slinego
from oracle import FIGURE_1, star
warnings.simplefilter("ignore")

def in_child(work):
    if (child := os.fork()) == 0:
        signal.alarm(100)
        try:
            print(work(), flush=True)
        except BaseException as error:
            print(type(error).__name__, "spawn" in str(error), flush=True)
        os._exit(0)
    assert os.waitpid(child, 0)[1] == 0
if True:
"""


def lines(code):
    """Go's collector runs all the time."""
    return run_python(PRELUDE + code, env=os.environ | {"GOGC": "1"}).splitlines()


def test_what_a_child_inherits():
    assert lines("""
        in_child(lambda: slinego.s_linegraph(FIGURE_1).num_edges)
        H, whole = slinego.Hypergraph(FIGURE_1), slinego.iter_linegraph(star(2000)).read_all()
        held = [slinego.s_linegraph(star(2000)), slinego.iter_linegraph(star(2000), batch_size=5000)]
        slinego.s_distance(H, "A", "C"), held[1].read_next_batch()
        in_child(lambda: slinego.s_distance(H, "A", "D"))
        slinego.nearest(H, queries=[[1]])
        in_child(lambda: slinego.nearest(H, queries=[[6, 8, 9]]).match)
        in_child(lambda: held[1].read_all().equals(whole[5000:]))
        in_child(lambda: [int(held[0].components().max()), held.clear(), gc.collect()][0])
        print(held[1].read_all().equals(whole[5000:]))
    """) == ["3", "2", "[1 2 3]", "True", "0", "True"]


def test_children_of_children():
    assert lines("""
        def descend(depth):
            edges = slinego.s_linegraph({k: ["a", str(k)] for k in range(700 + depth)}).num_edges
            if depth:
                in_child(lambda: descend(depth - 1))
            return edges
        print(descend(4))
    """) == [str(n * (n - 1) // 2) for n in range(700, 705)]


def test_a_python_without_memfd_create():
    assert lines("""
        vars(os).pop("memfd_create", None), slinego.s_linegraph(FIGURE_1)
        in_child(lambda: slinego.s_linegraph(FIGURE_1).num_edges)
        slinego._native.linux._MEMFD_CREATE[os.uname().machine] = -1  # as if the kernel lacked it too
        in_child(lambda: slinego.s_linegraph(FIGURE_1).num_edges)
    """) == ["3", "ForkError True"]


def test_pools_while_another_thread_keeps_the_runtime_busy():
    assert lines(
        """
        import multiprocessing
        def edges(m):
            return slinego.s_linegraph(star(m)).num_edges
        def churn():
            while not done.is_set():
                edges(900), slinego.s_harmonic_centrality(FIGURE_1)
        done, wrong = threading.Event(), 0
        (thread := threading.Thread(target=churn, daemon=True)).start()
        for _ in range(int(os.environ.get("SLINEGO_POOLS", 12))):
            with multiprocessing.get_context("fork").Pool(2) as pool:
                wrong += pool.map_async(edges, [10, 600, 20]).get(60) != [45, 179_700, 190]
        done.set(), thread.join()
        print(wrong)
        """
    ) == ["0"]


def test_ctrl_c_in_a_child():
    assert lines("""
        def interrupted():
            threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
            try:
                slinego.s_profile(star(400_000))
            except KeyboardInterrupt:
                return slinego.s_linegraph(FIGURE_1).num_edges
        slinego.s_linegraph(FIGURE_1)
        in_child(interrupted)
    """) == ["3"]


def test_the_accelerator_in_a_child_with_and_without_a_copy():
    pytest.importorskip("hypernetx")
    assert lines("""
        import hypernetx
        def diameter():
            return hypernetx.Hypergraph(FIGURE_1).edge_diameter(), "fell back" in repr(slinego.report())
        slinego.accelerate(), diameter()
        in_child(diameter)
        def refuse(name):
            raise PermissionError("memfd_create")
        os.memfd_create = refuse
        in_child(diameter)
        in_child(lambda: slinego.s_linegraph(FIGURE_1))
    """) == ["(2, False)", "(2, True)", "ForkError True"]
