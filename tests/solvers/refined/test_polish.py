import numpy as np

import sgica
from benchmarks.oracle import oracle
from sgica.events import Emitter
from sgica.solvers.deadline import Deadline
from sgica.solvers.refined.column import Column
from sgica.solvers.refined.fit import Fit
from sgica.solvers.refined.refit import polish
from sgica.solvers.scale import choose_scale

PROBLEM = sgica.simulate(80, 30, 0.15, 10**5, 0.5)
LEAST_SQUARES = oracle(PROBLEM.covariance, PROBLEM.mixing)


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
