"""What an s_ measure says when it is given a similarity can be run as it stands."""

import inspect

import pytest

import slinego
from optional import nx
from oracle import FIGURE_1

MEASURES = [name for name in slinego.__all__ if name.startswith("s_") and not name.startswith("s_linegraph")]


@pytest.mark.parametrize("name", MEASURES)
def test_the_advice_runs(name):
    measure, ends = getattr(slinego, name), {"source": 3, "target": 4}
    needed = [ends[p.name] for p in list(inspect.signature(measure).parameters.values())[1:] if p.default is p.empty]
    with pytest.raises(
        TypeError, match=r"takes no similarity=.*edges=False, similarity='dice', at_least=0\.9"
    ) as caught:
        measure(FIGURE_1, *needed, 2, False, similarity="dice", at_least=0.9)
    build, use = str(caught.value).split("measure it: ")[1].split("; ")
    names = {"slinego": slinego, "networkx": nx, "H": FIGURE_1, **ends}
    exec(build, names)
    assert eval(use, names) is not None and names["L"].num_vertices == 13


def test_it_says_what_the_advice_leaves_out():
    with pytest.raises(TypeError, match=r"leaves out your ends='nodes'.*H\.memberships.*Add at_least="):
        slinego.s_distance(FIGURE_1, 1, 2, ends="nodes", similarity="dice")
    with pytest.raises(TypeError, match=r"leaves out your normalized=False\. Build"):
        slinego.s_betweenness_centrality(FIGURE_1, 1, True, False, similarity="dice", at_least=0.5)
