"""An A that was drawn by hand, on every page."""

import runpy

import numpy as np
import pytest
from PIL import Image

import sgica
from sgica.cli import main
from sgica.export.formats import FORMATS
from sgica.features.workbench.patterns import PATTERNS
from sgica.runs.drawn_matrix import Drawn, drawing
from sgica.runs.link import link_from, scenario_query
from sgica.runs.run import run_scenario
from tests.ui.driver import link_value, open_page, pictures, prose, workbench_of

INSIDE, EQUAL = PATTERNS[3].scenario, PATTERNS[5].scenario
MAIN_FIGURE = {
    "home": "error",
    "cones": "stage",
    "play": "stage",
}
rng = np.random.default_rng(0)
LARGEST = drawing(rng.normal(size=(60, 20)) * (rng.random((60, 20)) < 0.1))


@pytest.mark.parametrize("page", MAIN_FIGURE)
@pytest.mark.parametrize(("A", "n"), [(INSIDE.mixing, "inf"), (LARGEST, 10**6)], ids=["", "60x20"])
def test_every_page_shows_a_drawn_matrix(page, A, n):
    app = open_page(page, mixing=Drawn().write(A), n=n)
    assert MAIN_FIGURE[page] in pictures(app)
    assert (len(app.warning), link_value(app, "mixing")) == (0, Drawn().write(A))
    if page == "home":
        assert np.array_equal(pictures(app)["truth"]["values"], A)


@pytest.mark.parametrize("page", MAIN_FIGURE)
def test_a_blank_drawing_asks_for_entries(page):
    app = open_page(page, mixing=Drawn().write(((0,), (0,))), n="inf")
    said = workbench_of(app)["frame"]["verdict"]["detail"] if page == "home" else app.info[0].value
    assert "Draw more entries" in said
    assert "nan" not in prose(app).split()


@pytest.mark.parametrize(
    ("written", "words"),
    [
        (Drawn().write(LARGEST)[:-9], "was the link cut short or edited?"),
        (Drawn().write(LARGEST).replace("60x20", "61x20"), "from 2 × 1 to 60 × 20"),
        ("9x9." + "A" * 20_000, "was the link cut short or edited?"),
    ],
    ids=["cut", "too large", "long"],
)
def test_a_damaged_or_oversized_drawing_gets_a_short_notice(written, words):
    app = open_page(mixing=written)
    notice = app.warning[0].value
    assert words in notice
    assert notice.endswith("Using a random A.")
    assert len(notice) < 250
    assert not workbench_of(app)["drawing"]["drawn"]


def test_the_cures_of_a_drawn_matrix_keep_it_and_work():
    cures = [
        link_from(link).scenario for link in sgica.explain(scenario_query(EQUAL)).cures.values()
    ]
    assert cures
    assert all(cure.mixing == EQUAL.mixing and run_scenario(cure, 60).succeeded for cure in cures)


def test_a_challenge_in_a_link_is_judged_unless_the_truth_is_hidden():
    query = {"mixing": Drawn().write(PATTERNS[0].scenario.mixing), "n": "inf", "seed": 0}
    note = workbench_of(open_page(challenge="break", **query))["drawing"]["note"]
    assert note["result"] == "0 entries added, and the method still works."
    assert workbench_of(open_page(challenge="break", truth=0, **query))["drawing"] is None


def test_home_cites_the_paper_and_turns_a_on_request():
    app = open_page()
    assert "arxiv.org/abs/1804.00408" in app.main.markdown[-1].value
    assert "SCIP" in prose(app)
    assert "rotated" not in pictures(app)
    assert "At 45°" in prose(open_page(angle=45))


def test_a_drawn_matrix_is_exported_in_every_format(tmp_path):
    for ending in FORMATS:
        main(["export", str(tmp_path / f"run{ending}"), "--link", scenario_query(INSIDE)])
    replayed = runpy.run_path(str(tmp_path / "run.py"))["result"].mixing
    for estimate in (replayed, sgica.load_trace(tmp_path / "run.jsonl").mixing_at(-1)):
        assert sgica.distance(estimate, INSIDE.mixing) < 1e-9
    assert "sgica-stage" in (tmp_path / "run.html").read_text(encoding="utf-8")
    with Image.open(tmp_path / "run.gif") as gif:
        assert gif.n_frames > 2
