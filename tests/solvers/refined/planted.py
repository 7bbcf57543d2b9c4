"""Small states of the solver, built by hand, in units where the diagonal plays no part."""

from functools import partial

import numpy as np

import sgica
from sgica.events import Emitter
from sgica.solvers.deadline import Deadline
from sgica.solvers.refined.column import Column
from sgica.solvers.refined.fit import Fit
from sgica.solvers.scale import EXACT_SIGMA, Scale

R = 30

recover = partial(sgica.recover, method="refined")


def column(rows, seed=0):
    """A column on these rows, with entries of either sign and sizes from 0.2 to 0.5."""
    rng = np.random.default_rng(seed)
    return Column(np.array(rows), rng.uniform(0.2, 0.5, len(rows)) * rng.choice([-1, 1], len(rows)))


def times(factor, a):
    return Column(a.rows, factor * a.values)


def fit_of(truth, found=(), sigma=0.0, listener=None):
    """A run on the matrix that `truth` and noise make, at the point where Â is `found`."""
    noise = np.triu(np.random.default_rng(0).normal(0, sigma, (R, R)), 1)
    matrix = sum((np.outer(a.dense(R), a.dense(R)) for a in truth), noise + noise.T)
    scale = Scale(np.ones(R), max(sigma, EXACT_SIGMA), sampled=sigma > 0)
    fit = Fit(matrix, scale, Emitter(listener), Deadline())
    for a in found:
        fit.add(a)
    fit.update_cost()
    return fit


def gap(estimate, truth):
    """The largest difference between two columns, under the better sign."""
    return min(np.abs(sign * estimate.dense(R) - truth.dense(R)).max() for sign in (1, -1))
