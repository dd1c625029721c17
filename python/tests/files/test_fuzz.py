"""Whatever a file holds, it gives a hypergraph or a clear error."""

import contextlib
import gzip
import io
import json
import os
import warnings

from hypothesis import given, settings
from hypothesis import strategies as st

import slinego
from oracle import members
from samples import SAMPLES, tarred, zipped
from slinego._files.formats import FORMATS

EXAMPLES = int(os.environ.get("FUZZ_EXAMPLES", 150 if "EMULATOR" in os.environ else 1500))
TEXTS = {name: text for name, (text, _) in SAMPLES.items()} | {"matrix.csv": ",a,b,c\nx,1,,2\ny,0,1,0\n"}
TABLE_OPTIONS = [
    {"missing": "skip"}, {"split": [" ", ","]}, {"normalize": True}, {"weight": 2}, {"edge": [1, 0], "node": 2},
    {"edge": 0}, {"node": [1, 2]}, {"node": "a"}, {"na_values": [1, "", "x"]},
    {"missing": "skip", "weight": 2, "split": ","},
]  # fmt: skip
FILE_OPTIONS = [{"skip_columns": 1}, {"rows": "edges"}, {"header": True}, {"delimiter": "::"}, {"comments": "1"}]
options = st.sampled_from([{}] * 10 + TABLE_OPTIONS + FILE_OPTIONS)
formats = st.sampled_from([None] * 30 + ["matrix"] * 4 + list(FORMATS))
pieces = st.binary(max_size=2) | st.sampled_from(b'\n| |,|"|#|0|-1|1e99|nan|{|[|]|::|null'.split(b"|"))
words = st.sampled_from(["a", "b", "A", "", "x y", "1", "\\N", "\ud800", "incidences", "edge", "node", "edge-dict"])
values = st.recursive(
    words | st.sampled_from([None, True, 0, 1, -1, 2**70, 1.5, float("nan"), float("inf")]),
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(words, inner, max_size=4),
    max_leaves=12,
)
records = st.lists(st.fixed_dictionaries({"a": values, "b": values}, optional={"c": values}), max_size=4)


def damaged(data, content):
    content = bytearray(content)
    for _ in range(data.draw(st.integers(1, 4))):
        start = data.draw(st.integers(0, len(content)))
        content[start : start + data.draw(st.sampled_from([0, 1, 5, 99]))] = data.draw(pieces)
    return bytes(content)


def check_reading(source, title, format, options):
    with warnings.catch_warnings(), contextlib.suppress(FileNotFoundError):
        warnings.simplefilter("ignore", UserWarning)
        try:
            H = slinego.read(source, format, **options)
        except ValueError as error:
            assert str(error).startswith(str(title))
        else:
            assert sum(map(len, members(H).values())) == H.num_incidences and H._repr_html_()


@settings(max_examples=EXAMPLES)
@given(data=st.data(), name=st.sampled_from(list(TEXTS)), format=formats, options=options)
def test_damaged_files(tmp_path_factory, data, name, format, options):
    path = tmp_path_factory.getbasetemp() / name
    path.write_bytes(damaged(data, TEXTS[name].encode()))
    check_reading(path, path, format, options)


@settings(max_examples=EXAMPLES // 5)
@given(data=st.data(), name=st.sampled_from(list(TEXTS)), pack=st.sampled_from([zipped, tarred]))
def test_damaged_archives(tmp_path_factory, data, name, pack):
    content, path = damaged(data, pack({name: TEXTS[name].encode()})[:1100]), tmp_path_factory.getbasetemp() / "packed"
    path.write_bytes(gzip.compress(content) if data.draw(st.booleans()) else content)
    check_reading(path, path, None, {})
    check_reading(io.BytesIO(content), "the open file", None, {})


@settings(max_examples=EXAMPLES // 5)
@given(data=st.data(), names=st.lists(st.sampled_from(list(TEXTS)), min_size=1, max_size=2), options=options)
def test_several_files(tmp_path_factory, data, names, options):
    paths = [tmp_path_factory.getbasetemp() / name for name in (f"whole-{names[0]}", names[-1])]
    paths[0].write_bytes(TEXTS[names[0]].encode())
    paths[1].write_bytes(damaged(data, TEXTS[names[-1]].encode()))
    check_reading(paths, paths[0].parent, None, options)


@settings(max_examples=EXAMPLES // 3)
@given(content=values | records, is_lines=st.booleans(), options=options)
def test_any_json(tmp_path_factory, content, is_lines, options):
    path = tmp_path_factory.getbasetemp() / ("any.jsonl" if is_lines else "any.json")
    path.write_text("\n".join(map(json.dumps, content if is_lines and isinstance(content, list) else [content])))
    check_reading(path, path, None, options)
