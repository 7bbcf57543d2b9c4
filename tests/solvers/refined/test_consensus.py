import numpy as np

from sgica.solvers.refined.column import Column
from sgica.solvers.refined.consensus import consensus, settle
from sgica.solvers.refined.cost import Cost
from tests.solvers.refined.planted import column, fit_of, gap, times

A = column(range(10))


def test_a_row_is_right_though_most_of_its_entries_are_spoilt():
    fit = fit_of([A])
    fit.residual[9, :6] = fit.residual[:6, 9] = np.random.default_rng(1).normal(size=6)
    assert gap(consensus(fit.residual, A, fit.cost), A) < 1e-12


def test_a_part_of_a_column_grows_to_the_whole():
    fit = fit_of([A, column(range(8, 16), seed=1)])
    assert gap(settle(fit.residual, Column(A.rows[:4], A.values[:4]), fit.cost), A) < 1e-12


def test_a_wrong_scale_is_mended():
    fit = fit_of([A])
    assert gap(consensus(fit.residual, times(1.7, A), fit.cost), A) < 1e-12


def test_noise_adds_no_rows():
    fit = fit_of([A], sigma=0.005)
    estimate = settle(fit.residual, A, fit.cost)
    assert estimate.rows.tolist() == A.rows.tolist()
    assert gap(estimate, A) < 0.02


def test_a_column_that_is_not_there_dissolves():
    fit = fit_of([], sigma=0.005)
    assert settle(fit.residual, A, fit.cost) is None


def test_a_row_is_found_whose_entries_are_each_too_small_to_stand_out():
    values = np.append(np.full(20, 0.5), 0.025)
    fit = fit_of([Column(np.arange(21), values)])
    cost = Cost(sigma=0.005, clean=0.9, width=0.2)  # the last row's entries are 2.5σ
    estimate = consensus(fit.residual, Column(np.arange(20), values[:20]), cost)
    np.testing.assert_allclose(estimate.values, values)
