import math
from collections import Counter

import numpy as np
import pytest

import sgica
from sgica import events
from sgica.scoring.score import score
from sgica.solvers.deadline import Deadline
from sgica.solvers.paper.deflation import MAX_REJECTIONS_IN_A_ROW
from sgica.solvers.paper.residual import Residual
from sgica.solvers.paper.thresholds import choose_thresholds


def paper(covariance, n=None, **options):
    return sgica.recover(covariance, n, "paper", **options)


def test_planted_matrices_are_recovered_exactly():
    successes = 0
    for seed in range(20):
        problem = sgica.simulate(400, 10, 0.06, noise=0.5, seed=seed)
        result = paper(problem.covariance, seed=seed)
        if sgica.distance(result.mixing, problem.mixing) < 1e-9:
            successes += 1
            assert result.status == "complete"
            np.testing.assert_allclose(result.noise_variance, 0.25)
    assert successes >= 16  # about one run in fifteen is fooled by a pair with two sources


def test_the_error_falls_with_the_square_root_of_n():
    def median_error(n):
        problems = [sgica.simulate(200, 5, 0.12, n, 0.5, seed) for seed in range(6)]
        return np.median([score(paper(p.covariance, n).mixing, p.mixing).error for p in problems])

    assert median_error(10**5) < 0.03
    assert median_error(10**5) / median_error(10**9) == pytest.approx(100, rel=0.5)


def test_it_fails_with_as_many_sources_as_sensors():
    problem = sgica.simulate(200, 200, 0.05, noise=0.5)
    result = paper(problem.covariance)
    assert result.status == "stalled"
    assert score(result.mixing, problem.mixing).found.mean() < 0.1


def test_a_stall_comes_after_the_stated_run_of_rejections():
    heard = []
    result = paper(sgica.simulate(60, 60, 0.5).covariance, math.inf, on_event=heard.append)
    endings = [type(e) for e in heard if isinstance(e, events.Deflated | events.Rejected)]
    assert endings[-MAX_REJECTIONS_IN_A_ROW:] == [events.Rejected] * MAX_REJECTIONS_IN_A_ROW
    assert endings[:-MAX_REJECTIONS_IN_A_ROW][-1:] != [events.Rejected]
    assert result.reason.startswith(f"{MAX_REJECTIONS_IN_A_ROW} attempts in a row")
    assert heard[-1] == events.RunFinished("stalled", result.reason, len(endings))


def test_the_time_limit_returns_what_there_is():
    result = paper(sgica.simulate(60, 5, 0.2).covariance, time_limit=1e-9)
    assert (result.status, result.mixing.shape) == ("out_of_time", (60, 0))

    covariance, heard = sgica.simulate(60, 5, 0.2).covariance, []
    after_two = Deadline(2, lambda: sum(isinstance(event, events.Deflated) for event in heard))
    result = paper(covariance, time_limit=after_two, on_event=heard.append)
    assert result.status == "out_of_time"
    assert np.array_equal(result.mixing, paper(covariance).mixing[:, :2])


@pytest.mark.parametrize("matrix", [np.diag([1.0, 2, 0]), np.zeros((2, 2)), [[3.0]]])
@pytest.mark.parametrize("n", [None, 100])
def test_a_diagonal_matrix_is_complete_at_once(matrix, n):
    result = paper(matrix, n)
    assert (result.status, result.attempts, result.mixing.shape[1]) == ("complete", 0, 0)
    assert result.noise_variance.tolist() == np.diagonal(matrix).tolist()


def test_pairs_are_uniform_over_the_nonzero_entries():
    matrix = np.eye(5)
    for i, j, value in [(0, 1, 5.0), (0, 2, 0.01), (0, 3, 1.0), (3, 4, -1.0)]:
        matrix[i, j] = matrix[j, i] = value
    residual = Residual(matrix, choose_thresholds(matrix, math.inf, None, None))
    rng = np.random.default_rng(0)
    draws = Counter(residual.random_pair(rng) for _ in range(8000))
    assert {tuple(sorted(pair)) for pair in draws} == {(0, 1), (0, 2), (0, 3), (3, 4)}
    assert list(draws.values()) == pytest.approx([1000] * 8, abs=120)


def test_first_pairs_come_first_and_act_as_one_scip_call_does():
    problem = sgica.simulate(60, 5, 0.2, 10**6, 0.5)
    pair = tuple(np.argsort(-np.abs(problem.mixing[:, 0]))[:2].tolist())
    in_run, alone = [], []
    paper(problem.covariance, problem.n, first_pairs=[pair, (9, 4)], on_event=in_run.append)
    sgica.scip(problem.covariance, pair, problem.n, on_event=alone.append)
    assert len(alone) == 5
    assert in_run[1:6] == alone
    chosen = [event for event in in_run if isinstance(event, events.PairChosen)]
    assert (chosen[1].i1, chosen[1].i2) == (9, 4)
    assert [event.by_hand for event in chosen[:3]] == [True, True, False]


def test_c_and_epsilon_can_be_overridden():
    heard = []
    a = np.array([1, 2, 3, 0.29, 0.31])
    paper(np.outer(a, a), 100, c=0.3, epsilon=0.07, first_pairs=[(0, 1)], on_event=heard.append)
    assert (heard[0].c, heard[0].epsilon) == (0.3, 0.07)
    assert heard[2].K.tolist() == [0, 1, 2, 4]
    assert heard[3].slopes == pytest.approx(np.exp([9 * 0.07, 10 * 0.07]))  # either side of 2


@pytest.mark.parametrize("seed", range(3))
def test_an_unknown_n_is_read_from_the_zeros(seed):
    covariance = sgica.simulate(120, 8, 0.18, 10**5, 0.5, seed).covariance
    told, estimated = (choose_thresholds(covariance, n, None, None) for n in (10**5, None))
    assert estimated.c == pytest.approx(told.c, rel=0.1)


@pytest.mark.parametrize(
    "matrix",
    [
        sgica.simulate(60, 5, 0.2).covariance,
        sgica.simulate(100, 100, 0.2, noise=0.5).covariance,
        sgica.simulate(10, 1, 1.0, noise=0.5).covariance,
        np.outer([1, 2, 3, 0, 4], [1, 2, 3, 0, 4]) + np.eye(5),
    ],
)
def test_an_exact_matrix_is_found_to_be_exact(matrix):
    assert choose_thresholds(matrix, None, None, None).epsilon == 0


@pytest.mark.parametrize("store", [lambda m: m.round(3), lambda m: m.astype(np.float32)])
def test_rounding_is_not_taken_for_exactness(store):
    problem = sgica.simulate(400, 5, 0.06, noise=0.5)
    assert sgica.distance(paper(store(problem.covariance)).mixing, problem.mixing) < 0.01


def test_silent_sensors_do_not_make_a_sample_look_exact():
    covariance = sgica.simulate(60, 5, 0.2, n=10**4, noise=0).covariance
    assert (covariance == 0).any()
    assert choose_thresholds(covariance, None, None, None).epsilon > 0.05


@pytest.mark.parametrize(
    ("matrix", "cause"),
    [
        (np.ones((2, 3)), "square"),
        (np.ones(3), "2-D"),
        (np.zeros((0, 0)), "empty"),
        ([[1, 0.5], [0.2, 1]], r"symmetric.*\(0, 1\) is 0.5.*\(1, 0\) is 0.2"),
        (1e-30 * np.array([[1, 0.5], [0.2, 1]]), "symmetric"),
        ([[1, np.nan], [np.nan, 1]], r"finite.*\(0, 1\)"),
        ([[np.inf, 0], [0, 1]], "finite"),
        ([[1, 0], [0, -1]], "negative variance"),
        ([["a", "b"], ["c", "d"]], "real numbers"),
        (1j * np.eye(2), "complex"),
    ],
)
def test_a_bad_matrix_is_refused_with_its_cause(matrix, cause):
    with pytest.raises(ValueError, match=cause):
        sgica.recover(matrix)


@pytest.mark.parametrize(
    "bad",
    [
        {"n": 0},
        {"method": "ica"},
        {"seed": 0.5},
        {"c": 0},
        {"epsilon": -1},
        {"epsilon": 1e3},
        {"time_limit": 0},
        {"on_event": 3},
    ],
)
def test_a_bad_option_is_named(bad):
    with pytest.raises(ValueError, match=f"^{next(iter(bad))} must"):
        sgica.recover(np.eye(2), **{"method": "paper"} | bad)
