"""How many sources there are, read from the eigenvalues of Σ.

With each variable in units of its own noise, Σ = AAᵀ + D has one eigenvalue above 1 for each
source, and all the others are 1. Sampling spreads those others out, and so does a model that is
only roughly true. So we measure their spread, and ask how large an eigenvalue noise of that spread
would give. A source must stand twice as far above 1.

That largest eigenvalue comes from the Marchenko–Pastur law, and D is fitted as in
maximum-likelihood factor analysis. The rule that joins them is our own, fitted to trials.
"""

import math
from dataclasses import dataclass

import numpy as np

from sgica.arrays import Matrix, Vector
from sgica.solvers.deadline import NEVER, Deadline

# A source's eigenvalue is this many times as far above 1 as the largest that noise gives.
CLEAR_OF_NOISE = 2.0
# Round-off spreads the eigenvalues of an exact, singular matrix by up to this.
ROUND_OFF = 1e-6
# This much noise is added to every variable, so that a singular matrix has an inverse.
RIDGE = 1e-8
# With n ≤ r more is added, since zero eigenvalues then come from sampling and say nothing of D.
RIDGE_IF_FEW_SAMPLES = 0.1
# A variable's noise is at least this share of what the other variables cannot predict of it.
LEAST_NOISE = 0.02
# D is refitted up to this many times, or until no entry changes by this share.
MAX_FITS = 12
SETTLED = 1e-5
# The model is rough if its misfit is this many times what sampling explains.
ROUGH = 1.2
# Finding the eigenvalues, and one fit of D with its eigenvectors, take as long as this many times
# r³ operations of a matrix product.
EIGENVALUES = 3.0
FIT = 5.0
# If the counted sources leave this share of the squared correlations, there are more of them.
MOSTLY_LEFT = 0.5


@dataclass(frozen=True, eq=False)
class SourceCount:
    """The number of sources, and the evidence for it."""

    count: int  # the eigenvalues above the bar, or the number that was given
    eigenvalues: Vector  # (r,), largest first, in units in which noise gives 1
    noise_edge: float | None  # the largest that sampling alone would give; None without n
    bar: float  # what a source must exceed, given the spread of those that were not counted
    misfit: float  # that spread, as the error of one correlation: 1/√n if the model is true
    rough: bool  # the misfit is more than n explains
    crowded: bool  # too many sources to count: they fill the spectrum, and leave no gap
    factor: Matrix  # (r, r): F with FFᵀ = correlations − D, the strongest directions first
    hurried: bool  # there was no time to fit D until it settled


def count_sources(
    covariance: Matrix,
    n: float | None = None,
    n_sources: int | None = None,
    deadline: Deadline = NEVER,
) -> SourceCount:
    """Count the sources behind a covariance matrix, (r, r), or judge the count `n_sources`.

    `n` is the number of samples: infinite for an exact matrix, and None if it is not known.

    Examples
    --------
    >>> import sgica
    >>> problem = sgica.simulate(60, 7, 0.5, n=2000, noise=0.5)
    >>> counted = count_sources(problem.covariance, problem.n)
    >>> counted.count, bool(counted.eigenvalues[6] > counted.bar > counted.eigenvalues[7])
    (7, True)
    """
    step_began = deadline.clock()
    r = len(covariance)
    sampling = 0.0 if n is None else 1 / math.sqrt(n)
    few_samples = n is not None and n <= r
    C = _positive_correlations(covariance, RIDGE_IF_FEW_SAMPLES if few_samples else RIDGE)
    limit = min(max_countable(r), int(n or 0) // 2 if few_samples else r)

    # What the other variables cannot predict of a variable is at least its noise.
    unpredicted = 1 / np.linalg.inv(C).diagonal()
    D = unpredicted
    first_values, first_vectors = _spectrum(C, D)
    values, vectors = first_values, first_vectors
    count = _count(values, sampling, limit) if n_sources is None else n_sources

    # The count needs D, and D needs the count, so improve them in turn.
    hurried = False
    for _ in range(MAX_FITS if count <= limit else 0):
        previous_began = step_began
        step_began = deadline.clock()
        if not has_time_to_count(r, deadline, step_began - previous_began):
            hurried = True
            break
        refitted = _refit_noise(D, values[count:], vectors[:, count:])
        refitted = refitted.clip(LEAST_NOISE * unpredicted, C.diagonal())
        change = np.abs(refitted / D - 1).max()
        D = refitted
        values, vectors = _spectrum(C, D)
        if n_sources is None:
            count = _count(values, sampling, limit)
        if change < SETTLED or deadline.passed:
            break

    judged = min(count, limit)
    misfit = _misfit(values, judged)
    rough = n is not None and misfit > ROUGH * max(sampling, ROUND_OFF)
    factor = _factor(D, values, vectors, floor=1.0)
    unexplained = _off_diagonal(C - factor[:, :count] @ factor[:, :count].T)
    may_have_missed_some = n_sources is None and (rough or n is None)
    leaves_most = unexplained > MOSTLY_LEFT * _off_diagonal(C)
    crowded = count > limit or (may_have_missed_some and leaves_most)
    if crowded:
        # D cannot then be told from weak sources, so take out only what surely is noise.
        factor = _factor(unpredicted, first_values, first_vectors, floor=first_values[-1])
    edge = None if n is None else _edge(sampling, r - judged)
    bar = _bar(values, judged, sampling)
    return SourceCount(count, values, edge, bar, misfit, rough, crowded, factor, hurried)


def has_time_to_count(r: int, deadline: Deadline, last_step: float = 0.0) -> bool:
    """Whether there is time for two fits of D: one, and about as much work around it."""
    return deadline.allows(2 * FIT * r**3, 2 * last_step)


def max_countable(r: int) -> int:
    """The most sources that eigenvalues can count: the bound of Ledermann (1937).

    With more, a dense A and D have more unknowns than Σ has entries.
    """
    return max((k for k in range(r) if (r - k) ** 2 >= r + k), default=0)


def _count(values: Vector, sampling: float, limit: int) -> int:
    """The largest k whose eigenvalue stands clear of all the smaller ones."""
    return next((k for k in range(limit, 0, -1) if values[k - 1] > _bar(values, k, sampling)), 0)


def _bar(values: Vector, count: int, sampling: float) -> float:
    """What an eigenvalue must exceed, if all but the first `count` are noise."""
    edge = _edge(max(_misfit(values, count), sampling, ROUND_OFF), values.size - count)
    return float(values[count:].mean()) * (1 + CLEAR_OF_NOISE * (edge - 1))


def _edge(sigma: float, dimensions: int) -> float:
    """The largest eigenvalue of white noise, seen through 1/σ² samples (Marchenko and Pastur)."""
    return (1 + sigma * math.sqrt(dimensions)) ** 2


def _misfit(values: Vector, count: int) -> float:
    """The σ that would spread the uncounted eigenvalues as far as they are spread."""
    rest = values[count:] / values[count:].mean()
    freedom = rest.size**2 - (values.size + count)
    return math.sqrt(((rest - 1) ** 2).sum() / max(freedom, 1))


def _refit_noise(D: Vector, values: Vector, vectors: Matrix) -> Vector:
    """One step of Fisher scoring, towards the D that brings these eigenvalues nearest to 1."""
    information = (vectors @ vectors.T) ** 2 + ROUND_OFF * np.eye(D.size)
    step = np.linalg.solve(information, vectors**2 @ (values - 1))
    refitted: Vector = D * (1 + step).clip(1 / 3, 3)
    return refitted


def _spectrum(C: Matrix, D: Vector) -> tuple[Vector, Matrix]:
    values, vectors = np.linalg.eigh(C / np.sqrt(np.outer(D, D)))
    return values[::-1], vectors[:, ::-1]


def _factor(D: Vector, values: Vector, vectors: Matrix, floor: float) -> Matrix:
    """The factor of C − floor · D, from the spectrum of C in units of the noise."""
    factor: Matrix = np.sqrt(D)[:, None] * vectors * np.sqrt((values - floor).clip(min=0))
    return factor


def _off_diagonal(matrix: Matrix) -> float:
    """The sum of the squares off the diagonal."""
    return float(2 * (np.triu(matrix, 1) ** 2).sum())


def standard_deviations(covariance: Matrix) -> Vector:
    """Each variable's standard deviation. A constant one gets 1, so that it can be divided by."""
    return np.where(covariance.diagonal() > 0, np.sqrt(covariance.diagonal().clip(min=0)), 1.0)


def _positive_correlations(covariance: Matrix, ridge: float) -> Matrix:
    """Rounded or pairwise correlations may have a negative eigenvalue. More noise lifts it."""
    units = standard_deviations(covariance)
    C = covariance / np.outer(units, units)
    np.fill_diagonal(C, 1)
    try:
        np.linalg.cholesky(C)  # several times as quick as the eigenvalues
    except np.linalg.LinAlgError:
        ridge += 2 * max(0.0, -np.linalg.eigvalsh(C)[0])
    np.fill_diagonal(C, 1 + ridge)
    return C
