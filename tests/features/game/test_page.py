"""Be the algorithm."""

import pytest

from sgica.runs.run import run_scenario
from sgica.runs.scenario import Scenario
from tests.ui.driver import address, gesture, link_value, open_page, stage_of

SHARING_TWO = run_scenario(Scenario(), 60).trace.attempts[1].pair


def decision(app):
    return stage_of(app)["rules"]["decision"]


def score(app, side=0):
    return list(stage_of(app)["standings"][side].values())[1:]


def test_a_pair_a_cone_and_a_verdict_make_a_column():
    app = gesture(open_page("play", seed=232), moves="33,39")
    assert decision(app) == "cone"
    app = gesture(app, moves="33,39,-2.2")
    assert decision(app) == "verdict"
    app = gesture(app, moves="33,39,-2.2,1")
    assert score(app) == ["1 of 5 right", "", "1 attempt"]
    assert score(app, 1) == ["5 of 5 right", "", "6 attempts"]
    game = stage_of(gesture(app, finished=1))
    assert game["question"] == "The algorithm has finished for you."
    assert "Â also holds 1 that A does not have" in game["told"]
    assert score(app)[:2] == ["5 of 5 right", "1 wrong"]
    assert decision(gesture(app, **game["undo"])) == "pair"


def test_a_bad_choice_is_carried_out_and_scored_as_wrong_and_can_be_undone():
    app = open_page("play", moves="{},{},9,1".format(*SHARING_TWO))
    assert score(app) == ["0 of 5 right", "1 wrong", "1 attempt"]
    for left in ("verdict", "cone", "pair"):
        assert decision(gesture(app, **stage_of(app)["undo"])) == left
    assert "moves" not in address(app)
    assert stage_of(app)["undo"] is None


def test_a_declined_column_is_not_subtracted():
    app = open_page("play", moves="33,39,-2,0")
    assert link_value(app, "moves") == "33,39,-2.0,0"
    assert score(app) == ["0 of 5 right", "", "1 attempt"]
    trace = run_scenario(app.session_state["session"].link.scenario, 60).trace
    assert (trace.residual_at(stage_of(app)["rules"]["limit"]) == trace.covariance).all()


def test_with_the_truth_hidden_the_score_only_counts():
    app = open_page("play", truth=0, moves="{},{},9,1".format(*SHARING_TWO))
    assert score(app) == ["1 column", "", "1 attempt"]


def test_a_dealt_game_and_the_visitors_problem_stay_apart():
    app = gesture(open_page("cones", r=70, moves="33,39"), page="play")
    assert (link_value(app, "level"), stage_of(app)["run"]["r"]) == ("easy", 9)
    assert score(app) == ["0 of 2 right", "", "0 attempts"]
    gesture(app, plays="{},{}".format(*stage_of(app)["hint"]["pair"]))
    assert decision(app) == "cone"
    gesture(app, level="hard", deal=7)
    assert (decision(app), stage_of(app)["run"]["r"]) == ("pair", 15)
    assert (link_value(app, "r"), link_value(app, "moves")) == ("70", "33,39")


def test_a_move_outside_a_dealt_matrix_gets_a_notice():
    app = open_page("play", level="easy", plays="0,9")
    assert "**plays** must be" in app.warning[0].value
    assert decision(app) == "pair"


@pytest.mark.parametrize("truth", [0, 1])
@pytest.mark.parametrize(
    ("moves", "hint"),
    [
        ("", "The next column that the algorithm accepts comes from (i₁, i₂) = (33, 39)"),
        ("33,39", "Take a fullest cone"),
        ("33,39,-2", "The algorithm would accept"),
        ("33,39,-2,1", "The next column"),
        ("1,2", "The next column"),
    ],
)
def test_every_decision_has_a_hint(moves, hint, truth):
    app = open_page("play", level="own", truth=truth, **({"moves": moves} if moves else {}))
    assert stage_of(app)["hint"]["sentence"].startswith(hint)
