import numpy as np
import pytest
from scipy.stats import kurtosis

import sgica
from sgica.model.problem import draw_samples

EXCESS_KURTOSIS = {"gaussian": 0, "laplace": 3, "uniform": -1.2, "sign": -2, "dependent": 3}


@pytest.mark.parametrize("law", EXCESS_KURTOSIS)
def test_each_law_is_white_and_has_its_own_tails(law):
    z = draw_samples(np.eye(2), 400_000, 0.0, 0, law)
    np.testing.assert_allclose(z.T @ z / len(z), np.eye(2), atol=0.015)
    assert kurtosis(z[:, 0]) == pytest.approx(EXCESS_KURTOSIS[law], abs=0.2)
    together = np.mean(z[:, 0] ** 2 * z[:, 1] ** 2)
    assert together == pytest.approx(2 if law == "dependent" else 1, abs=0.1)


def test_the_law_changes_neither_a_nor_sigma():
    gaussian, laplace = (
        sgica.simulate(9, 3, 0.5, 10**5, sources=law) for law in ("gaussian", "laplace")
    )
    assert np.array_equal(gaussian.mixing, laplace.mixing)
    assert np.array_equal(gaussian.population, laplace.population)
    np.testing.assert_allclose(laplace.covariance, laplace.population, atol=0.1)


def test_real_samples_have_a_stated_limit():
    with pytest.raises(ValueError, match="at most 1,000,000"):
        sgica.simulate(90, 10, 0.1, 10**7, sources="uniform")
