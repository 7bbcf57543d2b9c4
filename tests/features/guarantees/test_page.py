"""The page of Guarantees. Its sentences are checked in test_proof.py and test_text.py."""

import pytest

from sgica.runs.drawn_matrix import Drawn, drawing
from tests.ui.driver import check_of, gesture, link_value, open_page

GAP = {"r": 400, "s": 2, "theta": 0.1, "n": "inf", "noise": 0, "seed": 1107}
SIGNS = {
    "holds": "✓",
    "sampled": "✓",
    "unmet": "–",
    "unpromised": "–",
    "fails": "✗",
    "unknown": "?",
}


def marks(app):
    """The sign of each claim, in order."""
    return "".join(SIGNS[item["standing"]] for item in check_of(app)["items"] if "name" in item)


def follow(app, label):
    check = check_of(app)
    ways = [way for owner in (check, *check["items"]) for way in owner.get("ways", ())]
    return gesture(app, **next(way for way in ways if way["label"].startswith(label))["values"])


def test_a_visit_opens_the_proof_and_a_link_to_a_matrix_or_a_claim_opens_its_check():
    app = open_page("guarantees")
    assert (link_value(app, "proof"), check_of(app)) == ("promise", None)
    assert "no success is promised" in check_of(gesture(app, proof="check"))["summary"]
    for query in ({"seed": 3}, {"claim": "lines"}):
        assert link_value(open_page("guarantees", **query), "proof") == "check"
    assert check_of(open_page("guarantees", seed=3, proof="six")) is None


def test_a_scene_that_does_not_exist_gets_a_notice():
    assert "proof" in open_page("guarantees", proof="nowhere").warning[0].value


def test_the_gap_breaks_the_chain_at_the_test_and_the_half_test_mends_it():
    app = open_page("guarantees", **GAP)
    said = str(check_of(app))
    assert marks(app) == "?✓✓✓✓✓✓✗✗"
    assert "Yet the run accepts a wrong column" in said
    assert "test lets in 3 and the half test 0" in said
    assert "proof applies here" in said
    assert marks(gesture(app, test="half")) == "?✓✓✓✓✓✓✓✓"


def test_with_h_as_printed_the_gap_moves_to_theorem_4():
    app = open_page("guarantees", **GAP)
    assert "and h = 38 as printed. Claim 5 needs h under 8" in str(check_of(app))
    assert marks(gesture(app, margin="printed")) == "?✓✓––✓✓––"


def test_noise_on_the_diagonal_breaks_no_link():
    app = open_page("guarantees", **GAP | {"noise": 1}, test="half")
    assert marks(app) == "?✓✓✓✓✓✓✓✓"
    assert "with h over clean pairs. The run recovers A." in check_of(app)["summary"]


def test_the_picked_examples_show_what_their_buttons_say():
    app = open_page("guarantees", proof="check")
    assert "no success is promised. The run recovers A all the same." in check_of(app)["summary"]
    assert "✗" not in marks(app)
    assert marks(follow(app, "Try an A picked to pass")) == "?✓✓✓✓✓✓✓✓"
    assert marks(follow(app, "Try a picked run"))[4:] == "✓✓✓✗✗"


def test_a_drawn_matrix_needs_no_random_model():
    mixing = Drawn().write(drawing([[1, 0], [2, 0], [-1, 0], [0, 1], [0, 3], [0, 2]]))
    assert marks(open_page("guarantees", mixing=mixing, n="inf", noise=0)) == "–✓✓✓✓✓✓✓✓"
    blank = open_page("guarantees", mixing=Drawn().write(((0,), (0,))), n="inf")
    assert "Draw more entries" in blank.info[0].value


def test_another_method_is_not_held_to_the_theorems():
    app = open_page("guarantees", **GAP, method="refined")
    assert marks(app) == "?✓✓✓✓✓✓✗?"
    assert marks(follow(app, "Switch to the paper's method"))[-1] == "✗"


@pytest.mark.parametrize(
    "query",
    [
        {"r": 2, "s": 1, "theta": 1, "n": "inf", "noise": 0},
        {"theta": 1e-300, "noise": 0},
        {"n": 2, "epsilon": 3, "margin": "theorem"},
        {"method": "refined", "c": 1e-300},
        {"method": "auto", "s": 12, "theta": 0.5, "step": 5},
    ],
)
def test_an_extreme_scenario_is_checked(query):
    assert len(marks(open_page("guarantees", **query))) == 9


def test_sampled_pairs_give_a_lower_bound():
    assert "h ≥" in str(check_of(open_page("guarantees", r=400, s=20, theta=0.1, n="inf")))


def test_nothing_shows_of_a_hidden_truth():
    check = check_of(open_page("guarantees", truth=0, proof="check"))
    assert "Show the truth" in check["summary"]
    assert check["items"] == []
