import itertools
from dataclasses import replace

import numpy as np
import pytest

from sgica import recover
from sgica.features.compare.comparison import _covariance, compared_scenario, run_method
from sgica.features.compare.text import samples_note, uncounted_note, what_is_told
from sgica.runs.scenario import Scenario
from sgica.solvers.deadline import Deadline

SPARSE = Scenario(r=60, s=5, theta=0.25, n=20_000, noise=0.3, seed=1)


def test_fastica_needs_laplace_sources_and_the_covariance_does_not():
    laplace = replace(SPARSE, sources="laplace")
    assert run_method("fastica", SPARSE).found <= 1
    assert run_method("fastica", laplace).found == 5
    assert run_method("refined", SPARSE).found == run_method("refined", laplace).found == 5


def test_with_a_dense_a_only_fastica_works():
    dense = Scenario(r=20, s=5, theta=1.0, n=20_000, noise=0.1, seed=0, sources="laplace")
    assert [run_method(method, dense).found for method in ("fastica", "paper", "refined")] == [
        5,
        0,
        0,
    ]


def test_a_peer_says_when_it_cannot_run():
    entry = run_method("pca", replace(SPARSE, r=10, s=12))
    assert entry.matched is None
    assert "cannot give 12 sources" in entry.note


def test_the_matched_estimate_is_in_the_order_and_signs_of_a():
    entry = run_method("refined", SPARSE)
    assert abs(entry.matched - SPARSE.true_mixing()).max() == pytest.approx(entry.distance)


def test_an_exact_scenario_gets_as_many_samples_as_fit():
    assert compared_scenario(Scenario(r=90, s=10, n=float("inf"))).n == 100_000


@pytest.mark.parametrize("sources", ["gaussian", "laplace"])
@pytest.mark.parametrize("n", [500, 10**6, float("inf")])
def test_the_picture_says_whether_the_samples_are_homes(sources, n):
    scenario = Scenario(r=8, s=3, theta=0.5, n=n, sources=sources)
    compared = compared_scenario(scenario)
    same = np.allclose(_covariance(compared), scenario.problem().covariance, rtol=0, atol=1e-9)
    assert samples_note(scenario).startswith("The same" if same else "Not Home's")
    assert f"{compared.n:,}" in samples_note(scenario)
    assert ("the most" in samples_note(scenario)) == (n > 500)


def test_the_contest_follows_the_whole_scenario():
    drawn = np.kron(np.eye(2), [[1.0], [2], [-1], [1.5], [1]])
    for scenario in (
        replace(SPARSE, draw="nested"),
        replace(SPARSE, mixing=tuple(map(tuple, drawn))),
    ):
        for method in ("auto", "l1"):
            assert (
                abs(
                    run_method(method, compared_scenario(scenario)).matched - scenario.true_mixing()
                ).max()
                < 0.1
            )
    told = compared_scenario(replace(SPARSE, n_sources=2))
    assert run_method("refined", told).matched.any(axis=0).sum() == 2
    assert "look for 2 sources" in " ".join(what_is_told(told).values())
    crowded = replace(SPARSE, s=12)
    changes = [{}, {"order": 7}, {"test": "half"}]
    assert (
        len(
            {
                run_method("paper", replace(crowded, **change)).matched.tobytes()
                for change in changes
            }
        )
        == 3
    )


def test_auto_names_its_method_and_a_failure_has_doubts():
    dense = replace(SPARSE, s=15, theta=0.45, n=10**4)
    auto, paper = run_method("auto", dense), run_method("paper", dense)
    assert (auto.answered, auto.found, auto.doubts) == ("rotation", 15, ())
    assert paper.found == 0
    assert any("residual" in doubt for doubt in paper.doubts)


def test_auto_leaves_the_rotation_time_on_a_dense_matrix():
    problem, ticks = Scenario(100, 10, 0.6, 10**4).problem(), itertools.count()
    limit = Deadline(3000, ticks.__next__)
    # A pair picked by hand makes the refined method go first.
    result = recover(problem.covariance, problem.n, first_pairs=[(0, 1)], time_limit=limit)
    assert result.method == "rotation"
    assert 2400 < next(ticks) < 3000  # the refined method used all that it was given


@pytest.mark.parametrize("weak", range(3))
def test_a_doubt_numbers_a_column_as_the_picture_does(weak):
    A = np.kron(np.eye(3), np.ones((8, 1))) * np.where(np.arange(3) == weak, 0.2, 1)
    scenario = replace(SPARSE, n=1000, noise=0.5, mixing=tuple(map(tuple, A)))
    assert f"column {weak} uncertain" in run_method("refined", scenario).doubts[-1]


def test_a_panels_numbers_are_those_of_its_picture():
    rng = np.random.default_rng(0)
    for seed in range(60):
        r, s, theta = int(rng.integers(6, 30)), int(rng.integers(1, 5)), rng.uniform(0.05, 0.5)
        scenario = Scenario(r, s, theta, int(rng.choice([8, 5000])), rng.choice([0, 0.3]), seed)
        A, entry = (
            scenario.true_mixing(),
            run_method(str(rng.choice(["paper", "refined", "kaiser"])), scenario),
        )
        if entry.matched is None:
            continue
        wide = [a for a in A.T if np.count_nonzero(a) >= 3]
        estimates = [*entry.matched.T, *-entry.matched.T]
        near = [min(np.linalg.norm(a - b) for b in estimates) / np.linalg.norm(a) for a in wide]
        assert (entry.found, entry.identifiable) == (sum(error < 0.1 for error in near), len(wide))
        assert uncounted_note(scenario).startswith(f"{len(wide)} of {s} ") == (len(wide) < s)
        padded = np.pad(A, [(0, 0), (0, entry.matched.shape[1] - s)])
        assert entry.distance == pytest.approx(abs(entry.matched - padded).max())
