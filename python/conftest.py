"""Gives the docstring examples their one import."""

import pytest

import slinego


@pytest.fixture(autouse=True)
def _doctest_names(doctest_namespace):
    doctest_namespace["slinego"] = slinego
