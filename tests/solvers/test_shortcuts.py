"""The paper's method skips zeros and works in bands. Its traces must not show that by one bit."""

import numpy as np
import pytest

import sgica
from sgica import arrays
from sgica.solvers.paper import deflation, scip
from sgica.solvers.paper.residual import Residual


class PlainResidual(Residual):
    """Subtracts on â's whole support, and counts everything afresh."""

    def subtract(self, column):
        block = np.ix_(column != 0, column != 0)
        left = (self.matrix - np.outer(column, column))[block]
        if not column.all():
            left *= np.abs(left) >= self._thresholds.round_off
        self.matrix[block] = left
        self._totals = self._nonzero(self.matrix).sum(axis=1).cumsum()


def plain_median(rows, divisors):
    return np.median(rows.T / divisors, axis=1) + 0.0


def bits_of_run(problem, seed):
    heard = []
    result = sgica.recover(problem.covariance, problem.n, "paper", seed, heard.append, check=False)
    values = [value for event in heard for value in vars(event).values()]
    return [np.asarray(value).tobytes() for value in (*values, result.noise_variance)]


@pytest.mark.parametrize("n", [None, 10**4, 10**8])
@pytest.mark.parametrize("size", [(60, 20, 0.1), (24, 3, 0.6)])
def test_a_trace_is_that_of_the_plain_arithmetic(size, n, monkeypatch):
    problems = [sgica.simulate(*size, n, 0.5, seed) for seed in range(3)]
    with monkeypatch.context() as patch:
        patch.setattr(deflation, "Residual", PlainResidual)
        patch.setattr(scip, "median_of_copies", plain_median)
        plain = [bits_of_run(problem, seed) for seed, problem in enumerate(problems)]
    monkeypatch.setattr(arrays, "BAND_ENTRIES", 400)
    assert [bits_of_run(problem, seed) for seed, problem in enumerate(problems)] == plain
