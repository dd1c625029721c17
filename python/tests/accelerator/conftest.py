import pytest


@pytest.fixture
def toys_are_large(monkeypatch):
    """Send small hypergraphs down the paths that only large ones take."""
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
