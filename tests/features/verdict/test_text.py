import math
import re
from collections import Counter

import numpy as np
import pytest

from sgica.events import SetChosen
from sgica.features.verdict.text import tally, verdict
from sgica.runs.drawn_matrix import drawing
from sgica.runs.labels import nothing_to_show, sizes
from sgica.runs.run import run_scenario
from sgica.runs.scenario import Scenario
from sgica.wording import number
from tests.runs.plain import nearest_errors, random_scenarios, solved


@pytest.fixture(scope="module")
def runs():
    scenarios = random_scenarios(300, seed=2, methods=("paper", "paper", "refined", "rotation"))
    return [(scenario, run_scenario(scenario, 60)) for scenario in scenarios]


def test_an_empty_drawing_has_nothing_to_find_and_no_density():
    scenario = Scenario(mixing=drawing(np.zeros((10, 3))))
    assert verdict(run_scenario(scenario, 60))["headline"] == "Nothing to find:"
    assert "θ = 0," in sizes(scenario)


def test_a_verdict_counts_what_a_plain_loop_counts(runs):
    levels = set()
    for scenario, run in runs:
        A, A_hat = solved(scenario)
        errors, counts, words = nearest_errors(A, A_hat), tally(run, run.truth), verdict(run)
        found = [entry for error, entry in errors if error < 0.1]
        assert (counts.wanted, counts.short, counts.found) == (
            len(errors),
            scenario.s - len(errors),
            len(found),
        )
        assert counts.rough == sum(0.1 <= error <= 0.5 for error, _ in errors)
        assert (f"{counts.rough} more to within 50%" in words["detail"]) == bool(counts.rough)
        assert counts.exact == sum(entry < 1e-6 for entry in found)
        assert counts.largest_error == pytest.approx(max(found, default=0), abs=1e-9)
        if not counts.wanted:
            assert words["headline"] == "Nothing to find:"
            continue
        assert f"d(Â, A) = {number(counts.distance, 2)}." in words["detail"]
        assert ("Not counted" in words["detail"]) == bool(counts.short)
        levels.add(words["level"])
        if counts.found < counts.wanted:
            assert words["headline"].startswith(f"Found {counts.found} of {counts.wanted} ")
        if words["level"] == "success":
            assert counts.found == counts.wanted > 0
            assert A_hat.shape[1] <= scenario.s
            assert scenario.n < math.inf or counts.distance < 1e-6
    assert levels == {"success", "close", "failure"}


def test_every_failure_has_a_mechanism_that_a_plain_count_bears_out(runs):
    seen = Counter()
    for scenario, run in runs:
        mechanism, A = verdict(run)["mechanism"], run.truth.mixing
        if run.succeeded or not run.truth.score.identifiable.any():
            continue
        text, attempt = mechanism["text"], run.attempt_under_way(mechanism["step"])
        assert 0 <= mechanism["step"] < len(run.trace)
        if mechanism["pair"]:
            assert (attempt.pair, attempt.chosen.attempt) == (
                mechanism["pair"],
                mechanism["attempt"],
            )
            assert ("got in" in text) == attempt.accepted
            shared = A[list(attempt.pair)].all(axis=0)
        if "shares two sources," in text:
            seen["two"] += 1
            assert (shared.sum(), mechanism["view"]) == (2, "cones")
            assert isinstance(run.trace[mechanism["step"]], SetChosen) or not attempt.accepted
        if "shares no source," in text:
            seen["none"] += 1
            assert not shared.any()
        if missed := re.match(r"Source (\d+) was missed", text):
            seen["missed"] += 1
            assert shared[int(missed[1])]
            assert not run.truth.score.found[int(missed[1])]
        if unvisited := re.match(r"No attempt took a pair from source (\d+)", text):
            seen["unvisited"] += 1
            assert not any(
                A[list(each.pair), int(unvisited[1])].all() for each in run.trace.attempts
            )
        if scenario.method == "paper" and text.startswith("Attempt") and "second time" not in text:
            seen["wrong"] += 1
            column = run.result.mixing[
                :, [each for each in run.trace.attempts if each.accepted].index(attempt)
            ]
            errors = np.minimum(*(np.linalg.norm(sign * column - A.T, axis=1) for sign in (1, -1)))
            assert (errors >= 0.1 * np.linalg.norm(A, axis=0)).all()
    assert seen.keys() == {"two", "none", "missed", "unvisited", "wrong"}


def test_sigma_is_called_diagonal_only_if_it_is(runs):
    sentences = [(run, nothing_to_show(run, scenario) or "") for scenario, run in runs]
    hidden = [run for run, words in sentences if words.startswith("To the solver")]
    empty = [run for run, words in sentences if words.startswith("No source")]
    assert min(len(hidden), len(empty)) >= 10
    for run in hidden:
        units = np.outer(run.started.units, run.started.units)
        assert (np.abs(np.triu(run.trace.covariance, 1)) <= run.started.c * units).all()
    for run in empty:
        assert not np.triu(run.truth.population, 1).any()


def test_with_an_exact_sigma_close_is_not_exact():
    words = verdict(run_scenario(Scenario(80, 100, 0.1, math.inf, seed=2, method="refined"), 60))
    assert words["level"] == "close"
    assert "only 99 of 100 columns came back exactly" in words["detail"]


def test_a_hidden_truth_stays_out_of_the_verdict():
    words = verdict(run_scenario(Scenario(n=300), 60).without_truth)
    assert (words["level"], words["mechanism"]) == ("unknown", None)
    assert "d(" not in words["detail"]


def test_a_doubt_numbers_columns_as_the_pictures_do():
    A = np.kron(np.eye(3), np.ones((8, 1))) * np.linspace(1, 2, 24)[:, None]
    A[8:16, 1] *= 0.22  # the one weak column
    solver_places = set()
    for seed in range(6):
        scenario = Scenario(mixing=drawing(A), n=700, noise=0.7, seed=seed, method="refined")
        run = run_scenario(scenario, 60)
        assert any("column 1 uncertain" in doubt for doubt in verdict(run)["doubts"])
        weak = np.abs(run.result.mixing[8:16]).sum(axis=0).argmax()
        assert any(
            f"column {weak} uncertain" in doubt for doubt in verdict(run.without_truth)["doubts"]
        )
        solver_places.add(weak)
    assert solver_places != {1}
