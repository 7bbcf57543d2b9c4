"""The page of Guarantees. Its sentences are checked in test_text.py."""

import pytest

from sgica.features.guarantees.text import CHAIN
from sgica.runs.drawn_matrix import Drawn, drawing
from tests.ui.driver import checked, components, link_value, open_page, press, prose

GAP = {"r": 400, "s": 2, "theta": 0.1, "n": "inf", "noise": 0, "seed": 1107}
PICTURES = {
    "model": {"window"},
    "samples": {"exponents"},
    "meetings": {"pattern", "close_up"},
    "lines": {"alignment"},
    "condition": {"votes", "condition"},
    "input": {"input"},
    "scip": {"clean_pairs"},
    "test": {"acceptance"},
    "recovery": {"truth", "estimate"},
}


def marks(app):
    """The sign of each claim, in order."""
    return "".join(
        caption.partition("[")[2][0] for caption in app.radio(key="claim").proto.captions
    )


def test_the_gap_breaks_the_chain_at_the_test_and_the_half_test_mends_it():
    app = open_page("guarantees", **GAP)
    assert marks(app) == "?✓✓✓✓✓✓✗✗"
    assert components(app).keys() == PICTURES["test"]
    assert "Yet the run accepts a wrong column" in prose(app)
    assert "the paper's test lets in 3 and the half test 0" in prose(app)
    assert marks(open_page("guarantees", **GAP, test="half")) == "?✓✓✓✓✓✓✓✓"
    assert "The half test's proof applies here" in prose(app)


def test_with_h_as_printed_the_gap_moves_to_theorem_4():
    app = open_page("guarantees", **GAP)
    assert "h = 0 over the clean pairs, and h = 38 as printed. Claim 5 needs h under 8" in prose(
        app
    )
    assert marks(checked(app.selectbox(key="margin").set_value("printed").run())) == "?✓✓––✓✓––"


def test_noise_on_the_diagonal_breaks_no_link():
    app = open_page("guarantees", **GAP | {"noise": 1}, test="half")
    assert marks(app) == "?✓✓✓✓✓✓✓✓"
    assert "meets the overlap condition with h over clean pairs. The run recovers A." in prose(app)


def test_one_link_is_open_at_a_time():
    app = open_page("guarantees")
    for name in reversed(CHAIN):
        checked(app.radio(key="claim").set_value(name).run())
        assert (components(app).keys(), link_value(app, "claim")) == (PICTURES[name], name)


def test_the_picked_examples_show_what_their_buttons_say():
    app = open_page("guarantees")
    assert "no success is promised. The run recovers A all the same." in prose(app)
    assert "✗" not in marks(app)
    assert marks(press(app, "Show an A picked to meet the conditions")) == "?✓✓✓✓✓✓✓✓"
    app = press(open_page("guarantees", claim="test"), "Show a picked run that falls into the gap")
    assert marks(app)[4:] == "✓✓✓✗✗"


def test_a_drawn_matrix_needs_no_random_model():
    mixing = Drawn().write(drawing([[1, 0], [2, 0], [-1, 0], [0, 1], [0, 3], [0, 2]]))
    app = open_page("guarantees", mixing=mixing, n="inf", noise=0, claim="model")
    assert marks(app) == "–✓✓✓✓✓✓✓✓"
    assert "drawn by hand" in prose(app)


def test_another_method_is_not_held_to_the_theorems():
    app = open_page("guarantees", **GAP, method="refined", claim="recovery")
    assert marks(app) == "?✓✓✓✓✓✓✗?"
    assert marks(press(app, "Switch to the paper's method"))[-1] == "✗"


@pytest.mark.parametrize(
    "query",
    [
        {"r": 2, "s": 1, "theta": 1, "n": "inf", "noise": 0},
        {"theta": 1e-300, "noise": 0},
        {"n": 2, "epsilon": 3, "margin": "theorem"},
        {"method": "refined", "c": 1e-300},
    ],
)
def test_every_link_of_an_extreme_scenario_opens(query):
    app = open_page("guarantees", **query)
    for name in CHAIN:
        checked(app.radio(key="claim").set_value(name).run())
        assert components(app).keys() == PICTURES[name] or name in ("samples", "scip")


def test_sampled_pairs_give_a_lower_bound():
    app = open_page("guarantees", r=400, s=20, theta=0.1, n="inf", claim="lines")
    assert "h ≥" in prose(app)


def test_nothing_shows_of_a_hidden_truth():
    app = open_page("guarantees", truth=0)
    assert components(app) == {}
    assert "Show the truth" in app.info[0].value
