"""Fitting all nonzeros of Â at once, so that overlapping columns share fairly.

`refit` lowers the search's own cost. `polish` is the last fit for samples, by maximum likelihood.
"""

from contextlib import suppress

import numpy as np

from sgica.arrays import Indices, Matrix, Vector
from sgica.caches import cached
from sgica.solvers.likelihood import Likelihood, gram, least_noise
from sgica.solvers.refined.column import Column
from sgica.solvers.refined.fit import Fit
from sgica.solvers.sparse import MIN_IDENTIFIABLE

# Columns overlap little, so L-BFGS is near the minimum after this many steps. It stops sooner once
# every value is within about SETTLED standard errors of its best.
MAX_STEPS = 25
SETTLED = 0.05
# A gain of fewer nats than this moves no value by a standard error, and is not taken.
WORTH_A_REFIT = 0.5
# The supports hardly change after the third round of Fisher scoring.
ROUNDS = 4
# A round takes this many steps of conjugate gradients, and the next round makes up what is missing.
SOLVER_STEPS = 15
# A round takes about as long as this many times r³ operations of a dense product.
ROUND_COST = 8


class _Objective:
    """The cost of the entries that Â reaches, and its gradient, as Â's nonzeros move.

    All nonzeros stand in one vector, column after column. It remembers the best values seen, so
    that a search which is cut short still has an answer.
    """

    def __init__(self, fit: Fit) -> None:
        self.fit = fit
        columns = list(fit.columns.values())
        rows, self.start = (np.concatenate(part) for part in zip(*columns, strict=True))
        sizes = [column.rows.size for column in columns]
        self.ends = np.cumsum(sizes)

        # Each two nonzeros of a column make a term a(i) · a(k). For each term, `first` and `second`
        # are the places of its factors, and `entry` numbers the entry (i, k) that it adds to.
        terms = [_pairs(size) + end - size for size, end in zip(sizes, self.ends, strict=True)]
        self.first, self.second = np.concatenate(terms, axis=1)
        places = rows[self.first] * len(fit.residual) + rows[self.second]
        reached = np.zeros(fit.residual.size, dtype=bool)
        reached[places] = True
        self.entry = reached.cumsum()[places] - 1
        self.target = fit.residual.ravel()[reached] + self._explained(self.start)

        # Steps are counted in standard errors, so that the cost curves about equally in all
        # directions, and L-BFGS converges quickly.
        information = self._gather(np.ones(self.entry.size), self.start**2)
        self.step_size = fit.scale.sigma / np.sqrt(information)
        self.best = self.start
        self.least = self.at_start = float(fit.cost(fit.residual.ravel()[reached]).sum())

    def __call__(self, steps: Vector) -> tuple[float, Vector]:
        if self.fit.out_of_time:
            raise TimeoutError
        cost, values = self.fit.cost, self.start + self.step_size * steps
        left = self.target - self._explained(values)
        total = float(cost(left).sum())
        if total < self.least:
            self.least, self.best = total, values
        slopes = cost.weights(left) * left / cost.sigma**2
        return total, -self.step_size * self._gather(slopes[self.entry], values)

    def _explained(self, values: Vector) -> Vector:
        return np.bincount(self.entry, values[self.first] * values[self.second]).astype(float)

    def _gather(self, per_term: Vector, values: Vector) -> Vector:
        """For each nonzero, the sum over its terms of `per_term` times the other factor."""
        total = np.bincount(self.first, per_term * values[self.second], values.size)
        total += np.bincount(self.second, per_term * values[self.first], values.size)
        return total.astype(float)


def refit(fit: Fit) -> None:
    """Lower the cost by moving Â's nonzeros, with SciPy's L-BFGS-B.

    On a clean residual this is least squares.
    """
    if fit.scale.is_exact or not fit.columns or fit.out_of_time:
        return
    from scipy.optimize import minimize

    objective = _Objective(fit)
    with suppress(TimeoutError):
        options = {"maxiter": MAX_STEPS, "gtol": SETTLED}
        minimize(objective, 0 * objective.start, jac=True, method="L-BFGS-B", options=options)
    if objective.at_start - objective.least > WORTH_A_REFIT:
        new_values = np.split(objective.best, objective.ends[:-1])
        parts = zip(fit.columns.items(), new_values, strict=True)
        fit.revise_together({key: Column(old.rows, values) for (key, old), values in parts})


@cached(20 * 10**6)
def _pairs(size: int) -> Indices:
    return np.array(np.triu_indices(size, 1))


def polish(fit: Fit) -> bool:
    """Refit Â by maximum likelihood, and keep just the entries that are then significant.

    Return whether there was time for all rounds. If not, Â keeps what the finished ones gained.
    """
    r, keys = len(fit.residual), list(fit.columns)
    if not fit.scale.sampled or not keys:
        return True
    operations = polish_operations(r) / ROUNDS
    if fit.out_of_time or not fit.deadline.allows(operations):
        return False
    A = np.column_stack([fit.columns[key].dense(r) for key in keys])
    correlations = gram(A) + fit.residual
    np.fill_diagonal(correlations, 1)
    D = 1 - (A * A).sum(axis=1)

    done = 0
    with suppress(TimeoutError):
        while done < ROUNDS and fit.deadline.allows(operations):
            A, D = _scoring_round(fit, correlations, A, D, done)
            done += 1
    if done > 0:
        fit.revise_together(
            {key: Column(np.flatnonzero(a), a[a != 0]) for key, a in zip(keys, A.T, strict=True)}
        )
    return done == ROUNDS


def polish_operations(r: int) -> float:
    return ROUNDS * ROUND_COST * r**3


def _scoring_round(
    fit: Fit, correlations: Matrix, A: Matrix, D: Vector, done: int
) -> tuple[Matrix, Vector]:
    """A better A and D, by one step of Fisher scoring, after `done` earlier ones."""
    sigma, band = fit.scale.sigma, fit.scale.band
    likelihood = Likelihood(A, np.maximum(D, least_noise(sigma)))
    free = A != 0
    if done > 0:
        wanted = likelihood.significant(_error(correlations, A, D, band), sigma)
        if done == ROUNDS - 1:
            # A new nonzero would have no later round to confirm it.
            wanted &= free
        free = np.where(wanted.sum(axis=0) >= MIN_IDENTIFIABLE, wanted, free)
    # A without its dropped entries is made twice, so that no copy is held during the step.
    error = _error(correlations, A * free, D, band)
    A_step, D_step = likelihood.step(error, free, SOLVER_STEPS, fit.deadline)
    A_step += A * free
    return A_step, D + D_step


def _error(correlations: Matrix, A: Matrix, D: Vector, band: float) -> Matrix:
    """What the model leaves, clipped so that a missing column cannot bend the others."""
    error: Matrix = (correlations - gram(A) - np.diag(D)).clip(-band, band)
    return error
