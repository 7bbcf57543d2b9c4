import numpy as np
import pytest

from sgica.solvers.noise import Rounding, rounding_of

VALUES = np.array([1.0, 0.53719, -0.24681, 0.081372]) * [1, np.pi / 3, np.e / 3, np.pi / 3]


def test_full_precision_is_no_rounding():
    assert rounding_of(VALUES) == Rounding(0, 0, 0)


@pytest.mark.parametrize("decimals", [2, 3, 6])
def test_decimals_are_counted_though_the_largest_value_is_a_plain_one(decimals):
    error = 10.0**-decimals / 2
    assert rounding_of(VALUES.round(decimals)) == pytest.approx((0, error, error))


def test_significant_digits_give_a_relative_error():
    assert rounding_of(np.array([123.4, -0.05678, 9.012])) == pytest.approx((5e-4, 0, 0.05))


def test_float32_is_recognised():
    assert rounding_of(VALUES.astype(np.float32).astype(float)).relative == 2.0**-23
