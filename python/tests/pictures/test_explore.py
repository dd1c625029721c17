"""The page, as headless Chromium shows it."""

import json
import pickle
import re
import shutil

import numpy as np
import pytest

import slinego
from oracle import FIGURE_1, HOSTILE, clustered
from slinego._pictures import explorer

SETS = clustered(300)


@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api")
    path = shutil.which("chromium") or shutil.which("chromium-browser") or pytest.skip("chromium is not on the PATH")
    with api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def show(browser, tmp_path):
    """Open a map from its file. An error, a dialog or a request for anything else fails the test."""
    page, problems, path = browser.new_page(), [], tmp_path / "map.html"
    page.on("pageerror", lambda error: problems.append(error))
    page.on("dialog", lambda dialog: (problems.append(dialog), dialog.dismiss()))
    page.on("request", lambda request: request.url == path.as_uri() or problems.append(request))

    def open_page(shown):
        path.write_text(shown, "utf-8") if isinstance(shown, str) else shown.save(path)
        page.goto(path.as_uri())
        return page

    yield open_page
    page.close()
    assert not problems


def numbers(text):
    return [int(number.replace(",", "")) for number in re.findall(r"\d[\d,]*", text)]


def place(page, *vertices):
    """Return the point in the window that is midway between some vertices."""
    box, points = page.locator("#map").bounding_box(), [page.evaluate(f"[view.x({v}), view.y({v})]") for v in vertices]
    return (np.mean(points, axis=0) + np.array([box["x"], box["y"]])).tolist()


def picture(page):
    return page.evaluate("new Promise(done => requestAnimationFrame(() => done(view.canvas.toDataURL())))")


@pytest.mark.parametrize("measure", [None, "jaccard", "cosine"])
def test_the_slider_counts_the_true_components(show, measure):
    L = slinego.s_linegraph(SETS, similarity=measure)
    page, pictures = show(L.explore()), set()
    assert "weaker edges" in page.inner_text("#caption")
    last = int(page.get_attribute("#slider", "max"))
    for stop in np.unique(np.linspace(0, last, 9).astype(int)):
        page.fill("#slider", str(stop))
        value = page.input_value("#threshold")
        part = slinego.s_linegraph(
            SETS, **{"similarity": measure, "at_least": float(value)} if measure else {"s": int(value)}
        )
        sizes, unlinked = np.bincount(part.components()), L.num_vertices - part.num_vertices
        assert numbers(page.inner_text("#count")) == [len(sizes), sizes.max(), *[unlinked] * (unlinked > 0)]
        pictures.add(picture(page))
    assert len(pictures) > 5 and page.input_value("#coloring") == "component now"


def test_a_threshold_can_be_typed(show):
    page = show(slinego.s_linegraph(FIGURE_1, 2).explore())
    for typed, used, counts in (("2.5", "3", [1, 2, 1]), ("9", "9", [0, 3]), ("1", "2", [1, 3])):
        page.fill("#threshold", typed)
        page.press("#threshold", "Enter")
        assert (page.input_value("#threshold"), numbers(page.inner_text("#count"))) == (used, counts)


def test_search_shows_a_vertex_and_its_best_neighbours(show):
    L = slinego.s_linegraph(SETS)
    page, v = show(L.explore(labels={"set 12": "Café twelve"})), L.labels.index("set 12")
    page.fill("#search", "SET 12")
    assert numbers(page.inner_text("#found small")) == [sum("12" in label for label in L.labels), L.num_vertices]
    assert page.locator("#found button").first.inner_text() == "Café twelve"
    page.fill("#search", "twelve cafe")
    page.press("#search", "Enter")
    assert page.inner_text("#details h2") == "Café twelve"
    assert numbers(page.inner_text("#details dl"))[0] == len(SETS["set 12"])
    rows = [row.rsplit("\n", 1) for row in page.locator("#details li").all_inner_texts()]
    best = sorted(L.weight[(L.src == v) | (L.dst == v)], reverse=True)[:5]
    assert [int(overlap) for _, overlap in rows] == [len(SETS["set 12"] & SETS[name]) for name, _ in rows] == best
    page.locator("#details li button").nth(1).click()
    assert set(map(int, page.inner_text("#shared").split(", "))) == SETS["set 12"] & SETS[rows[0][0]]


def test_clicks_find_vertices_and_links_after_a_zoom_and_a_pan(show):
    page = show(slinego.s_linegraph(FIGURE_1).explore(size="betweenness", color=[np.inf, 1, None, 2]))
    a, b = np.array(place(page, 0)), np.array(place(page, 1))
    page.mouse.move(*b)
    assert page.inner_text("#details h2") == "B"
    page.mouse.wheel(0, 200)
    page.wait_for_function("() => view.scale < view.wholeScale")
    page.mouse.down()
    page.mouse.move(*b + 30)
    page.mouse.up()
    assert place(page, 1) == pytest.approx(b + 30, abs=2)
    assert np.linalg.norm(place(page, 0) - (b + 30)) < 0.9 * np.linalg.norm(a - b)
    page.mouse.click(*place(page, 2))
    assert page.inner_text("#details h2") == "C" and "colour\nmissing" in page.inner_text("#details dl")
    assert page.evaluate("view.coloring.symbolOf(0) === view.coloring.symbolOf(3)")
    page.mouse.click(*place(page, 0, 1))
    assert page.locator("#details h2").all_inner_texts() == ["A", "B"]
    assert page.inner_text("#shared") == ", ".join(str(node) for node in FIGURE_1["A"] if node in FIGURE_1["B"])
    page.click("#zoom-fit")
    assert place(page, 0) == pytest.approx(a)


def test_in_a_notebook_labels_stay_text_and_the_theme_is_followed(show):
    shown = slinego.s_linegraph({label: [*HOSTILE[:2], label] for label in HOSTILE}).explore(color=HOSTILE)
    page = show(f"<meta charset=utf-8><body data-jp-theme-light=true>{shown._repr_html_()}")
    frame = page.frames[1]
    for label in (HOSTILE[0], HOSTILE[1], HOSTILE[4]):
        frame.fill("#search", label)
        frame.press("#search", "Enter")
        assert frame.inner_text("#details h2") == label and label in frame.inner_text("#legend")
    frame.locator("#details li button").nth(1).click()
    assert frame.inner_text("#shared") == ", ".join(HOSTILE[:2])
    page.emulate_media(color_scheme="dark")
    light, background = picture(frame), "getComputedStyle(document.body).backgroundColor"
    assert min(numbers(frame.evaluate(background).replace(",", " "))) == 255
    page.evaluate("document.body.dataset.jpThemeLight = false")
    assert picture(frame) != light and max(numbers(frame.evaluate(background).replace(",", " "))) < 50


def test_alone_it_follows_the_system(show):
    page = show(slinego.s_linegraph(FIGURE_1).explore())
    light = picture(page)
    page.emulate_media(color_scheme="dark")
    page.wait_for_selector("html.dark")
    assert picture(page) != light


def test_the_smallest_graphs(show):
    for sets, count in (([], "0 components"), ([[1]], "0 components; 1 unlinked"), ([[1], [1]], "1 component, the")):
        page = show(slinego.s_linegraph(sets, squeeze=False).explore(labels=False))
        page.click("#map")
        assert picture(page) and page.inner_text("#count").startswith(count)


def test_a_page_says_which_shared_nodes_it_lacks(show, monkeypatch):
    sets = {name: [f"node {k:04} " * 10 for k in range(start, 900)] for name, start in (("A", 0), ("B", 100))}
    L = slinego.s_linegraph(sets)
    monkeypatch.setattr(explorer, "_MOST_BYTES", 70_000)
    for shown, listed, rest in (
        (L, 200, "and 600 that this page lacks"),
        (pickle.loads(pickle.dumps(L)), 0, "hypergraph="),
    ):
        page = show(shown.explore())
        page.mouse.click(*place(page, 0, 1))
        assert page.inner_text("#details h3") == "They share 800 nodes" and rest in page.inner_text("#details small")
        assert page.inner_text("#shared") == ", ".join(node.strip() for node in sets["B"][:listed])


def test_ten_thousand_vertices_fit_in_ten_megabytes(tmp_path):
    edges = np.repeat(np.arange(10_000), 150)
    nodes = edges // 2 * 150 + np.tile(np.arange(150), 10_000)
    L = slinego.s_linegraph(slinego.Hypergraph.from_pairs(edges, nodes))
    shown = L.explore(pos=np.random.default_rng(0).random((10_000, 2)), labels=["a long name " * 15] * 10_000)
    shown.save(tmp_path / "map.html")
    page = (tmp_path / "map.html").read_text("utf-8")
    assert len(page.encode()) < len(shown._repr_html_().encode()) < 10_000_000
    data = json.loads(re.search(r'"application/json">(.*?)</script>', page)[1])
    assert len(data["x"]) == 10_000 and len(data["sets"]["members"]) == 50 * 10_000


def test_a_page_is_not_saved_under_the_name_of_a_picture(tmp_path):
    with pytest.raises(ValueError, match="savefig"):
        slinego.s_linegraph(FIGURE_1).explore().save(tmp_path / "map.png")
