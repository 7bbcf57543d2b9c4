"""The steps of the rotation method. What spare columns leave behind is planted, and mended."""

import numpy as np
import pytest

import sgica
from sgica.solvers.deadline import Deadline
from sgica.solvers.rotation.finish import finish
from sgica.solvers.rotation.support import has_spare_zeros, twins
from sgica.solvers.rotation.turning import Turning
from sgica.solvers.scale import EXACT_SIGMA

PROBLEM = sgica.simulate(60, 40, 0.2, noise=0.5)
UNITS = np.sqrt(PROBLEM.covariance.diagonal())[:, None]
A, C = PROBLEM.mixing / UNITS, PROBLEM.covariance / UNITS / UNITS.T
ROW = np.eye(60)[np.flatnonzero(A[:, 0])[0]]


@pytest.mark.parametrize("width", [10, 14])
def test_every_turn_leaves_an_exact_factor(width):
    mixing = sgica.simulate(40, 10, 0.4).mixing
    turning = Turning(mixing, width, np.random.default_rng(0))
    start = turning.Z
    for _ in range(200):
        turning.turn(1.0, 1.0)
        Z = turning.unit * turning.Z
        assert np.abs(Z @ Z.T - mixing @ mixing.T).max() < 1e-4
    assert np.abs(turning.Z).sum() < 0.8 * np.abs(start).sum()


def test_the_zeros_that_any_factor_can_be_given_are_no_evidence():
    assert not has_spare_zeros(np.tri(30, 20, dtype=bool))
    assert has_spare_zeros(sgica.simulate(30, 20, 0.3).mixing != 0)


def test_two_mixed_columns_are_twins():
    mixing = sgica.simulate(60, 6, 0.3).mixing
    assert twins(mixing != 0) == []
    mixing[:, [1, 4]] = mixing[:, [1, 4]] @ [[0.8, 0.6], [-0.6, 0.8]]
    assert twins(mixing != 0) == [(1, 4)]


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
