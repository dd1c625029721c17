import slinego
from oracle import HOSTILE


def test_labels_stay_text():
    H = slinego.Hypergraph({label: [label, 0] for label in HOSTILE})
    for shown in (H, slinego.s_linegraph(H)):
        page = shown._repr_html_()
        assert "<script" not in page and "&lt;script" in page and len(page.encode()) < 3000


def test_profile(disgene):
    profile = slinego.s_profile(disgene)
    lines = {line.get_label(): line.get_ydata() for line in profile.plot().lines}
    assert (lines["vertices"] == profile.num_vertices).all() and (lines["components"] == profile.num_components).all()
    assert "410,684" in profile._repr_html_() and profile._repr_html_().count("<tr>") <= 9


def test_nothing_to_show():
    assert "no two" in slinego.s_profile([]).plot().texts[0].get_text()
    assert all(
        "<table" not in x._repr_html_()
        for x in (slinego.Hypergraph([]), slinego.s_linegraph([]), slinego.s_profile([]))
    )
