"""Be the algorithm."""

import pytest

from sgica.runs.run import run_scenario
from sgica.runs.scenario import Scenario
from tests.ui.driver import (
    address,
    gesture,
    link_value,
    open_page,
    press,
    prose,
    stage_of,
)

SHARING_TWO = run_scenario(Scenario(), 60).trace.attempts[1].pair


def decision(app):
    return stage_of(app)["rules"]["decision"]


def test_a_pair_a_cone_and_a_verdict_make_a_column():
    app = gesture(open_page("play"), moves="33,39")
    assert decision(app) == "cone"
    app = gesture(app, moves="33,39,-2.2")
    assert decision(app) == "verdict"
    app = gesture(app, moves="33,39,-2.2,1")
    assert "You1 attempt1 column" in prose(app)
    assert "The algorithm6 attempts" in prose(app)
    gesture(app, moves="33,39,-2.2,1;1,2")
    finished = run_scenario(app.session_state["session"].link.scenario, 60)
    assert link_value(press(app, "Finish for me"), "step") == str(len(finished.trace) - 1)


def test_a_bad_choice_is_carried_out_and_can_be_undone():
    app = open_page("play", moves="{},{},9,1".format(*SHARING_TWO))
    assert "You1 attempt1 column" in prose(app)
    assert (
        run_scenario(app.session_state["session"].link.scenario, 60)
        .truth.diagnoses[0]
        .wrong_accepted
    )
    for left in ("verdict", "cone", "pair"):
        assert decision(press(app, "Undo")) == left
    assert "moves" not in address(app)


def test_a_declined_column_is_not_subtracted():
    app = open_page("play", moves="33,39,-2,0")
    assert link_value(app, "moves") == "33,39,-2.0,0"
    assert "You1 attempt0 columns" in prose(app)
    trace = run_scenario(app.session_state["session"].link.scenario, 60).trace
    assert (trace.residual_at(int(link_value(app, "step"))) == trace.covariance).all()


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
    app = open_page("play", truth=truth, **({"moves": moves} if moves else {}))
    assert f"Hint: {hint}" in prose(press(app, "Hint"))
