"""Be the algorithm."""

import json

import pytest

from sgica.runs.run import run_scenario
from sgica.runs.scenario import Scenario
from tests.app.driver import checked, components, link_value, open_page, press, prose

SHARING_TWO = run_scenario(Scenario(), 60).trace.attempts[1].pair


def pick(app, i1, i2):
    app.number_input(key="typed_i1").set_value(i1)
    app.number_input(key="typed_i2").set_value(i2)
    return press(app, "Pick")


def choose_cone(app, choose):
    counts = [int(option.split(": ")[1].split()[0]) for option in app.selectbox(key="cone").options]
    scenario = app.session_state["session"].link.scenario

    slopes = run_scenario(scenario, 60).trace[3].slopes
    return checked(app.selectbox(key="cone").set_value(slopes[counts.index(choose(counts))]).run())


def test_a_pair_a_cone_and_a_verdict_make_a_column():
    app = pick(open_page("play"), 33, 39)
    assert "cones" in components(app)
    assert "true slope" not in components(app)["cones"]["figure"]
    app = choose_cone(app, max)
    assert "removed" in components(app)
    assert "true" not in [
        word
        for t in json.loads(components(app)["column"]["figure"])["data"]
        for word in t.get("name", "").split()
    ]
    app = press(app, "Accept â")
    assert "You1 attempt1 column" in prose(app)
    assert "The algorithm6 attempts" in prose(app)
    finished = run_scenario(app.session_state["session"].link.scenario, 60)
    assert link_value(press(app, "Finish for me"), "step") == str(len(finished.trace) - 1)
    assert f"{finished.result.mixing.shape[1]} columns" in components(app)["estimate"]["figure"]


def test_a_bad_choice_is_carried_out_and_can_be_undone():
    app = press(open_page("play", moves="{},{},9".format(*SHARING_TWO)), "Accept â")
    assert "You1 attempt1 column" in prose(app)
    assert (
        run_scenario(app.session_state["session"].link.scenario, 60)
        .truth.diagnoses[0]
        .wrong_accepted
    )
    for left in ("removed", "cones", "board"):
        assert left in components(press(app, "Undo"))
    assert "moves" not in app.query_params


def test_a_declined_column_is_not_subtracted():
    app = press(open_page("play", moves="33,39,-2"), "Decline")
    assert link_value(app, "moves") == "33,39,-2.0,0"
    assert "You1 attempt0 columns" in prose(app)
    trace = run_scenario(app.session_state["session"].link.scenario, 60).trace
    assert (trace.residual_at(int(link_value(app, "step"))) == trace.covariance).all()


@pytest.mark.parametrize("truth", [0, 1])
@pytest.mark.parametrize(
    ("moves", "hint"),
    [
        ("", "The next column that the algorithm accepts comes from (i₁, i₂) = (33, 39)"),
        ("33,39", "SCIP takes a fullest cone"),
        ("33,39,-2", "The algorithm would accept"),
        ("33,39,-2,1", "The next column"),
        ("1,2", "The next column"),
    ],
)
def test_every_decision_has_a_hint(moves, hint, truth):
    app = open_page("play", truth=truth, **({"moves": moves} if moves else {}))
    assert f"Hint: {hint}" in prose(press(app, "Hint"))


def test_the_diagonal_is_no_pair():
    app = pick(open_page("play"), 4, 4)
    assert "off the diagonal" in app.warning[0].value
    assert "moves" not in app.query_params
