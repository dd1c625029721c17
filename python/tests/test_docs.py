"""Every example in the README and the docs runs, and the reference matches the code."""

import doctest
import os
import re
import runpy
import subprocess
import sys
import types
from pathlib import Path

import pytest

import slinego

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run_and_links_lead_somewhere(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for source in blocks(page, "python"):
        Path("example.py").write_text(source, "utf-8")
        subprocess.run([sys.executable, "example.py"], check=True)
    session = doctest.DocTestParser().get_doctest(
        "\n".join(blocks(page, "pycon")), {"slinego": slinego}, page.name, None, 0
    )
    try:
        assert doctest.DocTestRunner().run(session).failed == 0
    finally:
        slinego.restore()
    for transcript in blocks(page, "console"):
        for command, expected in re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", transcript, re.MULTILINE):
            script = f'slinego() {{ "$PYTHON" -m slinego "$@"; }}; {command}'
            printed = subprocess.check_output(
                ["sh", "-c", script], text=True, env=os.environ | {"PYTHON": sys.executable}
            )
            assert printed == expected
    # Go examples are copies of one that go test runs.
    for source in blocks(page, "go"):
        assert " ".join(source.split()) in " ".join((ROOT / "golib/linegraph/example_test.go").read_text().split())
    for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8")):
        assert (page.parent / target).exists(), target


def test_the_reference_is_current():
    assert runpy.run_path(ROOT / "docs/make_api.py")["render"]() == (ROOT / "docs/api.md").read_text("utf-8"), (
        "make api"
    )


def test_only_documented_names_are_public():
    public = {name for name in vars(slinego) if not name.startswith("_")}
    assert public - set(slinego.__all__) == {"load_ipython_extension", "unload_ipython_extension"}
    assert all(
        getattr(slinego, name).__doc__ and not isinstance(getattr(slinego, name), types.ModuleType) for name in public
    )
