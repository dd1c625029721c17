"""Nothing may kill or hang the process. What could is run in a new one."""

import gc
import re

import pytest

import slinego
from oracle import FIGURE_1, TESTS, live_buffers, needs_linux, run_python, star
from slinego._native import progress
from slinego._native.call import call

EVERY_OPERATION = """
    import os, slinego, tempfile
    from oracle import live_buffers, random_sets
    from slinego._native.call import call
    sets = random_sets(1, 400, 300, 9)
    folder = tempfile.TemporaryDirectory()
    with open(f"{folder.name}/a.dat", "w") as file:
        file.writelines(" ".join(map(str, row)) + "\\n" for row in sets)

    def forced(kernel):
        def operation():
            return slinego.s_linegraph(sets, 2, threads=3)
        operation.kernel = kernel
        return operation

    def probe(operation, **faults):
        return call("probe", [], kernel=getattr(operation, "kernel", ""), **faults).info

    algorithms = "naive", "wedge", "spgemm"
    operations = [
        *map(forced, ["", *probe(None)["kernels"]]),
        *(lambda a=a: slinego.s_linegraph(sets, 2, algorithm=a, relabel="ascending") for a in algorithms),
        lambda: slinego.s_linegraphs(sets, [1, 2], edges=False),
        lambda: slinego.s_linegraph(sets, similarity="dice", at_least=0.3),
        lambda: slinego.s_linegraph(sets, top=3, squeeze=False, similarity="cosine"),
        lambda: slinego.nearest(sets, None, queries=sets[:9], similarity="dice").similarity,
        lambda: slinego.s_profile(sets),
        lambda: slinego.s_connected_components(sets, 2),
        lambda: slinego.s_betweenness_centrality(sets, 2),
        lambda: slinego.s_harmonic_centrality(sets, 2),
        lambda: slinego.s_betweenness_centrality(sets, samples=20),
        lambda: slinego.s_linegraph(sets, 2).clustering(),
        lambda: slinego.s_linegraph(sets[:60]).communities(weight="fractional"),
        lambda: slinego.s_linegraph(sets, 2).pagerank(weight="pvalue"),
        lambda: slinego.s_linegraph(sets, 2, squeeze=False).filter(vertices=[len(row) > 3 for row in sets]),
        lambda: slinego.Hypergraph(sets).restrict([0, 1], sets[0]).collapse(),
        lambda: slinego.s_path(sets, 0, 1, ends="nodes"),
        lambda: slinego.s_diameter(sets, 2),
        lambda: slinego.s_distance(sets, 0, 1),
        lambda: slinego.toplexes(sets),
        lambda: slinego.iter_linegraph(sets, 2).read_all(),
        lambda: slinego.read(f"{folder.name}/a.dat"),
    ]
"""


def test_a_result_too_large_is_refused_with_the_ways_out():
    with pytest.raises(MemoryError, match=r"s_profile.*iter_linegraph.*write_linegraph") as caught:
        slinego.s_linegraph(star(1_000_000))
    edges = int(re.search(r"about ([\d,]+) edges, which take [\d.]+ TB", str(caught.value))[1].replace(",", ""))
    assert edges == pytest.approx(5e11, rel=0.2)


@pytest.mark.parametrize(
    "compute",
    [
        slinego.s_linegraph,
        slinego.s_linegraphs,
        lambda H, **budget: slinego.s_betweenness_centrality(star(3_000_000), **budget),
        lambda H, **budget: slinego.s_diameter(star(3_000_000), **budget),
        slinego.algebraic_connectivity,
        lambda H, **budget: slinego.s_linegraph(H).communities(**budget),
        lambda H, **budget: slinego.s_linegraph(H).pagerank(**budget),
        lambda H, **budget: slinego.s_linegraph(H).filter(**budget),
        lambda H, **budget: slinego.s_linegraph(star(5200)).score("pvalue", **budget),
        lambda H, **budget: slinego.s_linegraph(H, algorithm="naive", **budget),
        lambda H, **budget: slinego.s_linegraph(H, 3, algorithm="spgemm", **budget),
    ],
)
def test_the_budget_covers_everything(compute):
    H = star(5000)
    gc.collect()
    before = live_buffers()
    with pytest.raises(MemoryError, match="100 MB"):
        compute(H, max_memory="0.1 GB")
    gc.collect()
    assert live_buffers() == before


def test_advice_fits_the_call():
    with pytest.raises(MemoryError, match="larger s") as caught:
        slinego.algebraic_connectivity(star(1000), max_memory="12MB")
    assert "iter_linegraph" not in str(caught.value)
    call("probe", [], fail_in=1)
    with pytest.raises(MemoryError, match="free some memory") as caught:
        slinego.Hypergraph.from_pairs([1], [2])
    assert "larger s" not in str(caught.value) and "max_memory" not in str(caught.value)


@pytest.mark.parametrize("options", [{}, {"partition": "cyclic"}, {"algorithm": "count"}, {"relabel": "ascending"}])
@pytest.mark.parametrize(("at_least", "advice"), [(0.5, "Use a larger at_least,"), (1, "at_least is already 1, so")])
@pytest.mark.filterwarnings("ignore:data. :UserWarning")
def test_similarities_count_in_the_early_refusal(options, at_least, advice):
    """The edges take 54 MB without their similarities, and 90 MB with them."""
    copies, options = [[7, 8]] * 3000, {"similarity": "jaccard", "at_least": at_least, **options}
    with pytest.raises(MemoryError, match=f"edges, which take .* is 80 MB. {advice} stream") as caught:
        slinego.s_linegraph(copies, max_memory="80MB", **options)
    edges, megabytes = re.search(r"about ([\d,]+) edges, which take ([\d.]+) MB", str(caught.value)).groups()
    assert float(megabytes) == pytest.approx(20e-6 * int(edges.replace(",", "")), rel=0.01)
    assert slinego.s_linegraph(copies, max_memory="100MB", **options).similarity.sum() == 3000 * 2999 // 2


def test_a_budget_that_threads_share_is_named_whole(tmp_path):
    with pytest.raises(MemoryError, match=r"is 800 kB\. Use fewer threads"):
        slinego.write_linegraph(star(2000), tmp_path, threads=16, max_memory="800kB")


def test_a_result_that_fits_is_not_refused():
    assert slinego.s_linegraph(star(5000), max_memory="165MB").num_edges == 5000 * 4999 // 2
    assert slinego.s_linegraph(star(200_000), 2, max_memory=64 << 20).num_edges == 199_999


@pytest.mark.parametrize(
    ("size", "error"), [("lots", ValueError), (0, ValueError), (-1.5, ValueError), ([], TypeError)]
)
def test_bad_budgets(size, error):
    with pytest.raises(error, match="max_memory"):
        slinego.s_linegraph(FIGURE_1, max_memory=size)


@needs_linux
def test_address_space_limits():
    printed = run_python("""
        import resource, slinego
        from oracle import star

        def attempt(room, work):
            used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
            resource.setrlimit(resource.RLIMIT_AS, (used + room, resource.RLIM_INFINITY))
            try:
                print(work().num_edges)
            except MemoryError as error:
                print("ulimit" in str(error))

        attempt(300 << 20, lambda: star(3))
        attempt(1 << 40, lambda: slinego.s_linegraph(star(3000)))
        attempt(500 << 20, lambda: slinego.s_linegraph(star(20_000)))
        attempt(500 << 20, lambda: slinego.s_linegraph(star(4)))
    """)
    assert printed.split() == ["True", "4498500", "False", "6"]


@pytest.mark.parametrize(("fault", "error"), [("fail_in", "MemoryError"), ("panic_in", "RuntimeError")])
def test_a_fault_at_every_allocation(fault, error):
    script = f"""
    struck = 0
    for operation in operations:
        for n in range(1, 10_000):
            probe(operation, eager=True, {fault}=n)
            try:
                operation()
            except {error}:
                struck += 1
            else:
                assert call("probe", []).info["armed"], "a fault went unnoticed"
                break
            assert live_buffers() == 0
    print(struck, live_buffers())
    """
    struck, live = map(int, run_python(EVERY_OPERATION + script).split())
    assert struck > 400 and live == 0


@needs_linux
def test_resident_memory_is_flat():
    script = """
    def resident(rounds):
        for _ in range(rounds):
            for operation in operations:
                probe(operation)
                operation()
        return int(open("/proc/self/statm").read().split()[1]) * os.sysconf("SC_PAGE_SIZE")
    print(-resident(100) + resident(200), live_buffers())
    """
    growth, live = map(int, run_python(EVERY_OPERATION + script).split())
    assert growth < 8e6 and live == 0


def test_interrupts_free_everything():
    run_python("""
        import _thread, gc, importlib.util, numpy, slinego, threading
        from oracle import live_buffers, star
        huge, ring = star(3_000_000), slinego.Hypergraph([[i, (i + 1) % 300_000] for i in range(300_000)])
        stream = slinego.iter_linegraph(huge)
        members = numpy.random.default_rng(0).integers(200, size=8_000_000)
        dense = slinego.Hypergraph.from_csr(numpy.arange(0, len(members) + 1, 8), members)
        if has_scipy := bool(importlib.util.find_spec("scipy")):
            slinego.algebraic_connectivity([[0, 1], [1, 2], [2, 3]])  # an interrupted import can raise another error
        before = live_buffers()
        for endless in [
            lambda: slinego.s_profile(huge),
            lambda: slinego.s_linegraph(huge, 3, algorithm="naive"),
            lambda: slinego.s_linegraph(huge, 3, algorithm="wedge"),
            lambda: slinego.nearest(dense, similarity="cosine"),
            lambda: slinego.nearest(dense, queries=dense),
            lambda: slinego.s_linegraph(dense, top=5),
            lambda: slinego.s_betweenness_centrality(ring),
            lambda: slinego.s_harmonic_centrality(ring),
            lambda: slinego.s_linegraph(ring).pagerank(1 - 1e-12, weight=numpy.arange(300_000)),
            lambda: [slinego.s_linegraph(ring).communities(seed=seed) for seed in range(10**6)],
            *[lambda: slinego.algebraic_connectivity(ring)] * has_scipy,
            lambda: all(map(len, stream)),
        ]:
            threading.Timer(0.3, _thread.interrupt_main).start()
            try:
                endless()
            except KeyboardInterrupt:
                continue
            raise AssertionError("it ended by itself")
        del stream
        gc.collect()
        assert live_buffers() == before
        assert slinego.s_linegraph(star(4)).num_edges == 6
    """)


def test_interrupt_and_progress_in_a_jupyter_kernel():
    manager, client = pytest.importorskip("jupyter_client.manager").start_new_kernel()
    try:
        setup = f"import sys; sys.path.append({str(TESTS)!r}); import slinego; from oracle import *"
        assert client.execute_interactive(setup + "; H = star(3_000_000)", timeout=120)["content"]["status"] == "ok"
        sent, kinds = [], set()

        def interrupt_at_the_bar(message):
            kinds.add(message["msg_type"])
            if not sent and message["msg_type"] == "update_display_data" and "<progress" in str(message["content"]):
                sent.append(manager.interrupt_kernel())

        reply = client.execute_interactive("slinego.s_profile(H)", output_hook=interrupt_at_the_bar, timeout=120)
        assert reply["content"]["ename"] == "KeyboardInterrupt"
        assert "stream" not in kinds  # JupyterLab would show stderr as an error
        after = "assert live_buffers() == 0 and slinego.s_linegraph(star(4)).num_edges == 6"
        # The kernel drops requests that arrive while it is still handling an error.
        statuses = (client.execute_interactive(after, timeout=120)["content"]["status"] for _ in range(100))
        assert next(status for status in statuses if status != "aborted") == "ok"
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


@pytest.mark.parametrize(
    ("wanted", "watched", "shown"),
    [(True, False, True), (False, True, False), (None, True, True), (None, False, False)],
)
def test_progress(capsys, monkeypatch, wanted, watched, shown):
    monkeypatch.setattr(progress, "_DELAY_SECONDS", 0)
    monkeypatch.setattr(progress, "_is_watched", lambda: watched)
    slinego.iter_linegraph(FIGURE_1, progress=wanted).read_all()
    assert ("slinego" in capsys.readouterr().err) == shown


def test_the_bar_goes_back_only_for_a_new_stage():
    bar, shown = progress.Progress(True), []
    for stage, share in [("a", 0.5), ("a", 0.0), ("a", 0.25), ("a", 0.75), ("b", 0.125)]:
        bar.show(stage, share)
        shown.append(bar._bar.n / bar._bar.total)
    bar.close()
    assert shown == [0.5, 0.5, 0.5, 0.75, 0.125]
