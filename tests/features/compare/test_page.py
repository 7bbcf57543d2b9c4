"""The Compare page."""

from sgica.features.compare import panel
from sgica.features.compare.text import NAMES
from tests.ui.driver import checked, components, open_page, press, prose


def test_a_slow_peer_runs_on_request():
    app = open_page("compare", r=20, s=3, theta=0.4, n=2000)
    assert components(app).keys() == {"truth", *NAMES} - {"sparse_pca"}
    assert "sparse_pca" in components(press(app, "Run it"))


def test_a_slow_peer_is_stopped_at_its_deadline_and_does_not_start_again(monkeypatch):
    app = open_page("compare", r=40, s=41, theta=0.3, n=2000)
    assert "Paper doubts its result" in prose(app)
    monkeypatch.setattr(panel, "PEER_SECONDS", 0.01)
    assert "Sparse PCA was stopped" in press(app, "Run it").info[-1].value
    assert "Run it" in [button.label for button in checked(app.run()).button]


def test_peers_say_that_they_cannot_give_more_sources_than_sensors():
    app = open_page("compare", r=8, s=9, n=2000)
    assert ["cannot give 9 sources" in box.value for box in app.info] == [True] * 5
