"""Six published kinds of analysis, each from its file to its table in at most ten lines, and with no loop."""

import ast
import inspect
import random
import textwrap

import pytest

import slinego
from optional import pd, stats


def s_walks(path):
    """Which diseases bridge others, and how does one gene lead to another? After Aksoy et al. (2020)."""
    H = slinego.read(path, edge="disease", node="gene")
    table = slinego.s_linegraph(H, s=2).vertices("components", "betweenness", "harmonic")
    table["on_path"] = table.label.isin(slinego.s_path(H, "APP", "BRCA1", s=2, ends="nodes"))
    return table.sort_values("betweenness", ascending=False)


def enrichment_map(path):
    """Gene sets of a sensible size, linked by the combined coefficient, in themes."""
    H = slinego.read(path)
    H, _ = H.restrict((H.sizes >= 5) & (H.sizes <= 50)).collapse()
    L = slinego.s_linegraph(H, squeeze=False)
    L = L.filter((L.score("jaccard") + L.score("overlap")) / 2 >= 0.375)
    return L.vertices("pagerank").assign(theme=L.communities(weight="jaccard"))


def co_author_and_co_word_maps(path):
    """Authors by fractional counting, and keywords by association strength."""
    authors = slinego.s_linegraph(slinego.read(path, edge="title", node="authors", split=";"), edges=False)
    people = authors.vertices().assign(group=authors.communities(weight="fractional"))
    H = slinego.read(path, edge="title", node="keywords", split=";")
    words = slinego.s_linegraph(H.restrict(nodes=H.degrees >= 3), edges=False)
    topics = words.vertices().assign(group=words.communities(weight="association"))
    return pd.concat({"author": people, "word": topics})


def backbone(path):
    """Legislators who sponsor together more than chance would have it, at a false discovery rate of 5%."""
    H = slinego.read(path, edge="member", node="bill")
    L, pairs = slinego.s_linegraph(H), H.num_edges * (H.num_edges - 1) // 2
    q = stats.false_discovery_control(L.score("pvalue")) * pairs / L.num_edges
    return L.filter(q <= 0.05).vertices("communities", "clustering")


def recommendation(path):
    """What should Ada buy? The items nearest to hers, without those that she has."""
    H = slinego.read(path, edge="customer", node="item")
    near, hers = slinego.nearest(H, k=3, edges=False, similarity="cosine").to_pandas(labels=True), H.members("Ada")
    near = near[near["query"].isin(hers) & ~near["match"].isin(hers)]
    return near.groupby("match")[["similarity"]].sum().sort_values("similarity", ascending=False)


def linkage(path):
    """Records that are one entity, by the words that they share."""
    H = slinego.read(path, edge="id", node="text", split=" ", normalize=True)
    L = slinego.s_linegraph(H, similarity="jaccard", at_least=0.6, squeeze=False)
    return L.vertices("components").groupby("components").label.agg(list)


@pytest.mark.parametrize(
    "analysis", [s_walks, enrichment_map, co_author_and_co_word_maps, backbone, recommendation, linkage]
)
def test_it_is_short_and_has_no_loop(analysis):
    (function,) = ast.parse(textwrap.dedent(inspect.getsource(analysis))).body
    assert function.end_lineno - function.body[0].end_lineno <= 10
    assert not any(isinstance(node, (ast.For, ast.While, ast.comprehension)) for node in ast.walk(function))


@pytest.fixture
def file(tmp_path):
    def write(name, lines):
        (tmp_path / name).write_text("\n".join(lines) + "\n")
        return tmp_path / name

    return write


def pairs(header, sets):
    return [header, *(f"{edge},{node}" for edge, nodes in sets.items() for node in nodes.split())]


def groups(table, column):
    return sorted(map(sorted, table.groupby(column).label.agg(list)))


def test_s_walks(file):
    genes = {"dementia": "APP APOE ACE", "stroke": "APOE ACE IL6 TNF", "colitis": "IL6 TNF TP53 MYC NOD2"}
    genes |= {"breast": "TP53 MYC BRCA1", "crohn": "NOD2 TNF", "lupus": "APP BRCA1"}
    table = s_walks(file("genes.csv", pairs("disease,gene", genes)))
    assert table.label.tolist()[:2] == ["colitis", "stroke"] and not table.on_path.any()  # lupus holds both genes
    del genes["lupus"]
    table = s_walks(file("genes.csv", pairs("disease,gene", genes)))
    assert set(table.label[table.on_path]) == {"dementia", "stroke", "colitis", "breast"}


def test_enrichment_map(file):
    spans = {"a1": (0, 10), "a2": (2, 12), "a3": (0, 20), "copy": (0, 10), "b1": (18, 40), "b2": (25, 35)}
    spans |= {"tiny": (0, 2), "huge": (0, 99), "lone": (60, 70)}
    lines = ["\t".join([name, "a set", *(f"G{k}" for k in range(*span))]) for name, span in spans.items()]
    assert groups(enrichment_map(file("sets.gmt", lines)), "theme") == [["a1", "a2", "a3"], ["b1", "b2"], ["lone"]]


def test_co_author_and_co_word_maps(file):
    papers = ["Ada;Bo,graph;path", "Bo;Cy,graph;tree", "Ada;Cy,path;tree;graph", "Ada;Bo;Cy,tree;path"]
    papers += ["Di;Ed,gene;cell", "Ed;Flo,gene;cell", "Di;Flo,cell;gene", "Cy;Di,graph;gene;rare"]
    lines = ["title,authors,keywords", *(f"Paper {k},{paper}" for k, paper in enumerate(papers))]
    table = co_author_and_co_word_maps(file("papers.csv", lines))
    assert groups(table.loc["author"], "group") == [["Ada", "Bo", "Cy"], ["Di", "Ed", "Flo"]]
    assert groups(table.loc["word"], "group") == [["cell", "gene"], ["graph", "path", "tree"]]


def test_backbone(file):
    rng, parties = random.Random(0), [[f"{party}{k}" for k in range(6)] for party in "LR"]
    bills = {
        member: " ".join(f"bill{k}" for k in range(200) if rng.random() < (0.7 if k % 2 == side else 0.1))
        for side, party in enumerate(parties)
        for member in party
    }
    table = backbone(file("bills.csv", pairs("member,bill", bills)))
    assert groups(table, "communities") == parties and table.degree.max() == 5


def test_recommendation(file):
    bought = {"Ada": "tea milk", "Bo": "tea milk honey", "Cy": "tea honey", "Di": "milk bread", "Ed": "nails glue"}
    assert recommendation(file("sales.csv", pairs("customer,item", bought))).index.tolist() == ["honey", "bread"]


def test_linkage(file):
    texts = ["Acme Tools Ltd Leeds", "Blue Fish Cafe", "ACME tools Leeds", "blue fish cafe Hull", "Acme Cafe"]
    lines = ["id,text", *(f"r{k},{text}" for k, text in enumerate(texts))]
    assert linkage(file("records.csv", lines)).tolist() == [["r0", "r2"], ["r1", "r3"], ["r4"]]
