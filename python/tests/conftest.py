import contextlib
import importlib.util
import os
import sys
from pathlib import Path

import hypothesis
import pytest

import slinego
from optional import distributed
from slinego._native.call import call

os.environ["MPLBACKEND"] = "agg"
hypothesis.settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=[hypothesis.HealthCheck.too_slow]
)
hypothesis.settings.register_profile("emulated", hypothesis.settings.get_profile("seeded"), max_examples=10)
hypothesis.settings.load_profile("emulated" if "EMULATOR" in os.environ else "seeded")


@pytest.fixture(scope="session")
def forced():
    """Force a kernel and an instruction set, with the parallel paths on for tiny inputs."""

    @contextlib.contextmanager
    def force(kernel="", simd=""):
        usual = call("probe", []).info["simd"]
        call("probe", [], simd=simd, eager=True, kernel=kernel)
        try:
            yield
        finally:
            call("probe", [], simd=usual)

    return force


@pytest.fixture(scope="session")
def disgene():
    package = Path((importlib.util.find_spec("hypernetx") or pytest.skip("HyperNetX ships this data")).origin).parent
    words = (package / "utils/toys/disGene.txt").read_text().split()
    return slinego.Hypergraph.from_pairs(words[1::2], words[0::2])


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    if "matplotlib.pyplot" in sys.modules:
        sys.modules["matplotlib.pyplot"].close("all")


@pytest.fixture(scope="module")
def client():
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with (
        distributed.LocalCluster(**options, scheduler_kwargs={"dashboard_address": "127.0.0.1:0"}) as cluster,
        distributed.Client(cluster) as client,
    ):
        yield client


@pytest.fixture
def read(tmp_path):
    def write_and_read(name, content, **options):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return slinego.read(tmp_path / name, **options)

    return write_and_read


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call():
    """The tests also run where only the required packages are installed."""
    try:
        return (yield)
    except ModuleNotFoundError as error:
        if error.name not in ("pandas", "scipy", "networkx", "igraph", "matplotlib", "openpyxl", "hypernetx"):
            raise
        pytest.skip(str(error))


@pytest.fixture
def toys_are_large(monkeypatch):
    """Send small hypergraphs down the accelerator's paths that only large ones take."""
    for name, value in {
        "graphs._ONE_BY_ONE_EDGES": 0,
        "hypernetx.calls._SCIPY_INCIDENCES": 0,
        "hypernetx.calls._too_large_for_networkx": lambda view: True,
        "hypernetx.centrality.is_brief": lambda rows: False,
        "hypernetx.communities._FEWEST_INCIDENCES": 0,
        "hypernetx.factories.NATIVE_FROM": 0,
        "hypernetx.frames._LARGE_FROM": 1,
        "sets._FEWEST_PAIRS": 0,
    }.items():
        monkeypatch.setattr(f"slinego._accelerator.{name}", value)
