import sys

import pytest


@pytest.fixture(autouse=True)
def own_main_module(monkeypatch):
    """AppTest leaves the app in `__main__`, where a later test's spawned workers would run it."""
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])


@pytest.fixture
def impatient(monkeypatch):
    """A run of wrong steps stalls, and its first few rejections tell all that its hundred would."""
    monkeypatch.setattr("sgica.solvers.paper.deflation.MAX_REJECTIONS_IN_A_ROW", 5)
