import numpy as np
from scipy.optimize import check_grad

from sgica.solvers.refined.refit import _Objective, refit
from tests.solvers.refined.planted import column, fit_of, gap, times

A, B = column(range(10)), column(range(6, 16), seed=1)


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
