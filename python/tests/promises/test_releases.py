"""Programs written for a release keep working, and what they stored keeps opening."""

import io
import pickle
import shutil
from pathlib import Path

import numpy as np
import pytest

import slinego
from oracle import FIXTURES, assert_same_graph, members, run_python
from promises import folders, interface, pickled

needs_numpy_2 = pytest.mark.skipif(np.__version__ < "2", reason="NumPy 1 cannot load the arrays that NumPy 2 pickles")


@pytest.mark.parametrize("release", sorted((FIXTURES / "interface").iterdir()), ids=lambda path: path.stem)
def test_released_names_parameters_and_flags_remain(release):
    assert set(release.read_text().splitlines()) - set(interface.facts()) == set()


@pytest.mark.parametrize(
    ("name", "labels"), [("positions", [0, 1, 2]), ("strings", ["A", "B", "C"]), ("mixed", [1, "1", ("x", 2.5)])]
)
def test_format_version_1_still_opens(name, labels):
    L = slinego.read_linegraph(FIXTURES / "format-1" / name)
    assert (L.s, L.labels, L.to_arrow().to_pydict()) == (2, labels, {"src": [0, 1], "dst": [1, 2], "weight": [2, 3]})


def test_format_version_2_still_opens():
    plain, similar = (slinego.read_linegraph(FIXTURES / "format-2" / name) for name in ("plain", "jaccard"))
    assert (plain.labels, plain.weight.tolist(), plain.similarity) == (["A", "B", "C"], [2, 3], None)
    assert (similar.similarity.tolist(), "jaccard >= 0.2" in repr(similar)) == ([0.2, 0.3], True)


@pytest.mark.parametrize("stored", sorted(FIXTURES.glob("folders/*/*")), ids=lambda path: "/".join(path.parts[-2:]))
def test_released_folders_open_and_can_be_finished(stored, tmp_path):
    H, options = folders.CALLS[stored.name]
    expected, half = slinego.s_linegraph(H, **options), shutil.copytree(stored, tmp_path / "half")
    (half / "_slinego.json").rename(half / "incomplete.parquet")
    (half / "part-00000.parquet").unlink()
    slinego.write_linegraph(H, half, **options)
    for L in map(slinego.read_linegraph, (stored, half)):
        assert_same_graph(L, expected)
        assert (L.to_arrow(), repr(L)) == (expected.to_arrow(), repr(expected))


def assert_whole(found):
    made = pickled.objects()
    for old, new in zip(found["hypergraphs"], made["hypergraphs"], strict=True):
        assert (type(old), members(old), old.node_labels) == (slinego.Hypergraph, members(new), new.node_labels)
        assert not old.indices.flags.writeable
        assert_same_graph(slinego.s_linegraph(old, edges=False), slinego.s_linegraph(new, edges=False))
    for old, new in zip(found["linegraphs"], made["linegraphs"], strict=True):
        assert_same_graph(old, new)
        assert (old.stats.algorithm, list(old.stats), repr(old)) == ("auto", list(new.stats), repr(new))
        assert not old.src.flags.writeable
    if "similar" in found:  # the first release had no similarity
        L = found["similar"]
        assert (L.labels, L.similarity.tolist(), repr(L)) == (["A", ("B", 2), 7], [0.5, 1 / 3], repr(made["similar"]))
    if "nearest" in found:  # the first two had none
        for old, new in zip(found["nearest"], made["nearest"], strict=True):
            assert repr(old) == repr(new) and old.to_pandas(labels=True).equals(new.to_pandas(labels=True))
    np.testing.assert_array_equal(found["profile"].to_pandas(), [[1, 2, 3, 1, 3], [2, 1, 2, 1, 2]])
    report, (row,) = found["report"]
    assert row in list(report) and (row.times, row.reason) == (1, "s is not a positive integer")


@needs_numpy_2
@pytest.mark.parametrize("protocol", [2, 5])
@pytest.mark.parametrize("form", sorted(FIXTURES.glob("pickles-*")), ids=lambda path: path.name)
def test_stored_pickles_still_load(form, protocol):
    paths = form.glob(f"*-{protocol}.pickle")
    assert_whole({path.name.partition("-")[0]: pickle.loads(path.read_bytes()) for path in paths})


@needs_numpy_2
@pytest.mark.parametrize("name", ["linegraphs", "profile"])
def test_a_pickle_loads_before_slinego_is_imported(name):
    load = "import pickle; print(len(pickle.load(open(sys.argv[1], 'rb'))))"
    assert int(run_python(load, Path(FIXTURES, "pickles-1", f"{name}-5.pickle"))) > 1


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_new_pickles_name_only_what_is_public(protocol):
    named = set()

    class Watching(pickle.Unpickler):
        def find_class(self, module, name):
            named.add(f"{module}.{name}")
            return super().find_class(module, name)

    assert_whole(Watching(io.BytesIO(pickle.dumps(pickled.objects(), protocol))).load())
    ours = {name for name in named if "slinego" in name}
    assert "slinego.Hypergraph" in ours and not any("._" in name for name in ours)
