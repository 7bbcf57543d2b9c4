import numpy as np
from scipy.optimize import check_grad

import sgica
from benchmarks.oracle import oracle
from sgica.events import Emitter
from sgica.solvers.deadline import Deadline
from sgica.solvers.refined.column import Column
from sgica.solvers.refined.fit import Fit
from sgica.solvers.refined.refit import _Objective, polish, refit
from sgica.solvers.scale import choose_scale
from tests.solvers.refined.planted import column, fit_of, gap, times

A, B = column(range(10)), column(range(6, 16), seed=1)
PROBLEM = sgica.simulate(80, 30, 0.15, 10**5, 0.5)
LEAST_SQUARES = oracle(PROBLEM.covariance, PROBLEM.mixing)


def slightly_off():
    return fit_of([A, B], found=[times(1.02, A), times(0.98, B)], sigma=0.002)


def test_the_gradient_is_that_of_the_cost():
    objective = _Objective(slightly_off())
    steps = np.random.default_rng(0).normal(size=20)
    assert check_grad(lambda x: objective(x)[0], lambda x: objective(x)[1], steps) < 1e-3


def test_overlapping_columns_move_to_the_truth_on_their_own_supports():
    fit = slightly_off()
    before = fit.total(fit.cost)
    refit(fit)
    assert fit.total(fit.cost) < before
    for estimate, truth in zip(fit.columns.values(), (A, B), strict=True):
        assert estimate.rows.tolist() == truth.rows.tolist()
        assert gap(estimate, truth) < 0.006


def test_a_column_not_yet_found_does_not_pull_the_others():
    fit = fit_of([A, B], found=[times(1.02, A)], sigma=0.002)
    refit(fit)
    assert gap(fit.columns[0], A) < 0.006


def polished(start):
    scale = choose_scale(PROBLEM.covariance, PROBLEM.n)
    fit = Fit(PROBLEM.covariance, scale, Emitter(None), Deadline())
    for a in start.T / scale.units:
        fit.add(Column(np.flatnonzero(a), a[a != 0]))
    fit.update_cost()
    polish(fit)
    return fit.estimate().dense() * fit.scale.units[:, None]


def test_likelihood_is_more_accurate_than_least_squares():
    before, after = (
        np.linalg.norm(A - PROBLEM.mixing) for A in (LEAST_SQUARES, polished(LEAST_SQUARES))
    )
    assert after < 0.9 * before


def test_small_nonzeros_that_were_missed_are_taken_in():
    small = (np.abs(PROBLEM.mixing) > 0.015) & (np.abs(PROBLEM.mixing) < 0.04)
    assert small.sum() >= 5
    assert (polished(LEAST_SQUARES * ~small)[small] != 0).all()
