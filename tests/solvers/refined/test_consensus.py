import numpy as np
import pytest

from sgica.solvers.refined.column import Column
from sgica.solvers.refined.consensus import consensus, settle
from sgica.solvers.refined.cost import Cost
from tests.solvers.refined.planted import column, fit_of, gap, times

COST = Cost(sigma=0.01, clean=0.7, width=0.2)
A = column(range(10))


def test_the_cost_is_the_negative_log_of_the_mixture():
    from scipy.stats import cauchy, norm

    entries = np.array([0, 0.005, -0.03, 0.1, -2.0])
    density = 0.7 * norm.pdf(entries, scale=0.01) + 0.3 * cauchy.pdf(entries, scale=0.2)
    np.testing.assert_allclose(COST(entries), np.log(density[0] / density), atol=1e-12)


def test_the_weights_give_the_slope_of_the_cost():
    entries, step = np.array([0.004, -0.02, 0.035, 0.5]), 1e-7
    slopes = (COST(entries + step) - COST(entries - step)) / (2 * step)
    np.testing.assert_allclose(COST.weights(entries) * entries / 0.01**2, slopes, rtol=1e-5)


def test_the_mixture_is_read_from_the_residual():
    rng = np.random.default_rng(0)
    residual = np.where(rng.random((300, 300)) < 0.25, 0.3, rng.normal(0, 0.001, (300, 300)))
    cost = Cost.of(residual, 0.001)
    assert (cost.clean, cost.width) == pytest.approx((0.75, 0.3), abs=0.01)


def test_a_true_column_pays_its_price_and_a_made_up_one_does_not():
    true, made_up = column(range(6)), column(range(6), seed=1)
    fit = fit_of([true], sigma=0.003)
    assert fit.cost.saving(fit.residual, true) > 0 > fit.cost.saving(fit.residual, made_up)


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
