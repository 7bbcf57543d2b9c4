"""What the Compare page is given, and what it fetches."""

import asyncio
import base64

import numpy as np
import pytest

from sgica.features.compare import stream
from sgica.features.compare.text import NAMES
from sgica.runs.link import link_from
from tests.ui.driver import open_page


def fetched(route, **query):
    async def gathered():
        return [record async for record in route(query)]

    return asyncio.run(gathered())


@pytest.fixture
def bars(monkeypatch):
    """The examples take seconds, and have tests of their own."""
    monkeypatch.setattr(stream, "EXAMPLES", {})
    return lambda link: {bar["method"]: bar for bar in fetched(stream.ranking, link=link)}


def test_a_slow_peer_runs_on_request_and_then_keeps_its_bar(bars):
    link = "r=20&s=3&theta=0.4&n=2000"
    assert bars(link).keys() == NAMES.keys() - {"sparse_pca"}
    (opened,) = fetched(stream.estimate, link=link, method="sparse_pca")
    assert bars(link)["sparse_pca"] == opened["bar"]


def test_a_slow_peer_is_stopped_at_its_deadline(monkeypatch):
    monkeypatch.setattr(stream, "PEER_SECONDS", 0.01)
    (opened,) = fetched(stream.estimate, link="r=40&s=41&theta=0.3&n=2000", method="sparse_pca")
    assert "Sparse PCA was stopped" in opened["bar"]["sentence"]
    assert opened["pair"]["estimate"] is None


def test_peers_say_that_they_cannot_give_more_sources_than_sensors(bars):
    sentences = [bar["sentence"] for bar in bars("r=8&s=9&n=2000").values()]
    assert sum("cannot give 9 sources" in sentence for sentence in sentences) == 5


def test_the_picture_holds_a_and_the_estimate_that_its_marks_judge():
    link = "r=60&s=12&theta=0.25&n=20000&noise=0.3&seed=1"
    (opened,) = fetched(stream.estimate, link=link, method="paper")
    pair = opened["pair"]
    A, found = (np.reshape(pair[name]["values"], (60, -1)) for name in ("truth", "estimate"))
    assert np.allclose(A, link_from(link).scenario.true_mixing()[pair["rows"]], atol=1e-3)
    near = np.linalg.norm(found[:, :12] - A, axis=0) < 0.1 * np.linalg.norm(A, axis=0)
    assert 0 < near.sum() < 12
    assert [mark == "found" for mark in pair["marks"]] == near.tolist()
    assert opened["bar"]["label"] == f"{near.sum()}/12"
    assert len(base64.b64decode(pair["estimate"]["codes"])) == found.size
    assert pair["doubts"].startswith("Paper doubts its result")


def test_an_unknown_method_is_refused():
    assert "**estimate** must be" in open_page("compare", estimate="<b>").warning[0].value
    with pytest.raises(ValueError, match="fastica"):
        fetched(stream.estimate, link="r=8", method="<b>")
