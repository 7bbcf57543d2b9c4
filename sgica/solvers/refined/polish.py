"""The last fit, for samples: maximum likelihood on the supports, which it also corrects."""

import numpy as np

from sgica.arrays import Matrix, Vector
from sgica.solvers.likelihood import Likelihood, least_noise
from sgica.solvers.refined.column import MIN_ROWS, Column
from sgica.solvers.refined.fit import Fit

ROUNDS = 4  # of Fisher scoring; the supports hardly move after the third
SOLVER_STEPS = 15  # of conjugate gradients in a round; the next round makes up the rest
MAX_WORK = 1e9  # r²(r + k): each step multiplies dense matrices, which beyond this takes seconds


def polish(fit: Fit) -> None:
    """Refit Â by likelihood, taking in the zeros that are significant and dropping the rest."""
    r, keys = len(fit.residual), list(fit.columns)
    if not fit.scale.sampled or not keys or r * r * (r + len(keys)) > MAX_WORK:
        return
    A = np.column_stack([fit.columns[key].dense(r) for key in keys])
    correlations = A @ A.T + fit.residual
    np.fill_diagonal(correlations, 1)
    D = 1 - (A * A).sum(axis=1)
    sigma, band = fit.scale.sigma, fit.scale.band

    for done in range(ROUNDS):
        if fit.out_of_time:
            return
        likelihood = Likelihood(A, np.maximum(D, least_noise(sigma)))
        free = A != 0
        if done > 0:
            wanted = likelihood.significant(_error(correlations, A, D, band), sigma)
            if done == ROUNDS - 1:
                wanted &= free  # a newcomer would have no later round to confirm it
            free = np.where(wanted.sum(axis=0) >= MIN_ROWS, wanted, free)
            A = A * free
        A_step, D_step = likelihood.step(_error(correlations, A, D, band), free, SOLVER_STEPS)
        A, D = A + A_step, D + D_step

    fit.revise_together(
        {key: Column(np.flatnonzero(a), a[a != 0]) for key, a in zip(keys, A.T, strict=True)}
    )


def _error(correlations: Matrix, A: Matrix, D: Vector, band: float) -> Matrix:
    """What the model leaves. Columns never found must not be forced on the others, so clip it."""
    error: Matrix = (correlations - A @ A.T - np.diag(D)).clip(-band, band)
    return error
