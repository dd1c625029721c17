"""Runs NetworkX's own tests of our functions, and fails unless they reach each. `make test-variants` calls it."""

import os
import sys
import tempfile
from pathlib import Path

import networkx as nx
import pytest

import slinego
from _slinego_networkx import get_info

MODULES = (
    *(f"centrality/tests/test_{name}_centrality.py" for name in ("betweenness", "closeness", "harmonic")),
    *("tests/test_distance_measures.py", "tests/test_cluster.py", "tests/test_efficiency.py"),
    *("shortest_paths/tests/test_generic.py", "bipartite/tests/test_project.py"),
)

if __name__ == "__main__":
    package = Path(nx.__file__).parent
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        options = ["-q", "-c", os.devnull, "-p", "no:cacheprovider", f"--rootdir={package}", f"--confcutdir={package}"]
        status = pytest.main([*options, *(str(package / "algorithms" / module) for module in MODULES)])
    print(slinego.report())
    missed = get_info()["functions"].keys() - {row.call for row in slinego.report() if row.native}
    sys.exit(f"no test reached {sorted(missed)}" if missed else status)
