"""What spare columns leave behind is planted here, and must be mended."""

import numpy as np
import pytest

import sgica
from sgica.solvers.deadline import Deadline
from sgica.solvers.rotation.finish import finish
from sgica.solvers.scale import EXACT_SIGMA

PROBLEM = sgica.simulate(60, 40, 0.2, noise=0.5)
UNITS = np.sqrt(PROBLEM.covariance.diagonal())[:, None]
A, C = PROBLEM.mixing / UNITS, PROBLEM.covariance / UNITS / UNITS.T
ROW = np.eye(60)[np.flatnonzero(A[:, 0])[0]]


@pytest.mark.parametrize(
    "first_columns",
    [
        pytest.param([], id="a lost source"),
        pytest.param([0.6 * A[:, 0], -0.8 * A[:, 0]], id="a source in two columns"),
        pytest.param([0.7 * A[:, 0] + 0.1 * ROW, 0.7 * A[:, 0] - 0.1 * ROW], id="but for a row"),
        pytest.param([A[:, 0], 0.1 * ROW + 0.005 * (np.arange(60) < 3)], id="a part of D"),
    ],
)
def test_the_finish_ends_on_A(first_columns):
    mends(np.column_stack([*first_columns, A[:, 1:]]))


def test_two_sources_in_three_columns_are_parted():
    angles = 0.3 + 2 * np.pi / 3 * np.arange(3)
    mends(np.hstack([A[:, :2] @ [np.cos(angles), np.sin(angles)] / np.sqrt(1.5), A[:, 2:]]))


def mends(Z):
    found, misfit = finish(C, Z, EXACT_SIGMA, True, Deadline())
    assert found.shape == A.shape
    assert sgica.distance(found, A) < 1e-7
    assert misfit < 1e-9
