import numpy as np
import pytest

from sgica.solvers.refined.cost import Cost
from tests.solvers.refined.planted import column, fit_of

COST = Cost(sigma=0.01, clean=0.7, width=0.2)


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
