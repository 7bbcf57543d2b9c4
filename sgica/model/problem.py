"""The statistical model: a sparse mixing matrix, its covariance, and a sample of it."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from sgica import checks
from sgica.arrays import Matrix, Vector
from sgica.model.departures import ENTRIES, UNCORRELATED, Correlations, checked_entries
from sgica.model.draws import covariance_factor, nested_mixing, nested_triangle
from sgica.model.sources import checked_law, sample_batches

LARGEST_ENTRY = 1e100


@dataclass(frozen=True, eq=False)
class Problem:
    """A planted problem. A solver is given `covariance` and `n`; the rest is the truth."""

    mixing: Matrix  # A, (r, s)
    population: Matrix  # Σ, (r, r): AAᵀ + D, plus what the `correlations` add
    covariance: Matrix  # Σ̄, or Σ itself if n is None
    n: int | None
    correlations: Correlations = UNCORRELATED


def bernoulli_gaussian(r: int, s: int, theta: float, rng: np.random.Generator) -> Matrix:
    """Draw A ~ BG(r, s, θ): each entry is N(0, 1) with probability θ, and otherwise 0."""
    present = rng.random((r, s)) < theta
    return np.where(present, rng.standard_normal((r, s)), 0.0)


def bartlett_triangle(m: int, n: int, rng: np.random.Generator) -> Matrix:
    """Draw a lower triangular T such that TTᵀ has the law of ZZᵀ, for an m × n standard normal Z.

    That gives the covariance of n Gaussian samples without drawing any. If n < m, T is m × n.
    """
    rank = min(m, n)
    T = np.tril(rng.standard_normal((m, rank)), k=-1)
    np.fill_diagonal(T, np.sqrt(rng.chisquare(float(n) - np.arange(rank))))
    return T


def simulate(
    r: int,
    s: int,
    theta: float,
    n: float | None = None,
    noise: ArrayLike = 0.0,
    seed: int = 0,
    nested: bool = False,
    *,
    sources: str = "gaussian",
    entries: str = "gaussian",
    source_correlation: float = 0.0,
    noise_correlation: float = 0.0,
) -> Problem:
    """Plant a mixing matrix A ~ BG(r, s, θ) and observe its covariance.

    Parameters
    ----------
    r, s : the numbers of sensors (rows of A) and sources (columns of A).
    theta : the chance that an entry of A is nonzero, in (0, 1].
    n : the number of samples. None or infinity gives the exact covariance.
    noise : the standard deviation σ_i of each sensor's noise, one number or r of them.
    seed : with r, s and θ it fixes A, whatever n and the noise are.
    nested : draw so that a larger r adds rows to the same A, a larger s adds columns, a larger θ
        adds entries, and a larger n shrinks the same sampling noise. The law is the same.
    sources : "gaussian", "laplace", "uniform", "sign" (±1) or "dependent" (but uncorrelated).
        All but the first draw real samples, so n · (r + s) must be at most 10⁸.
    entries : A's nonzeros are "gaussian", or their signs with "sign", or their sizes with
        "positive". The pattern stays.
    source_correlation : ρ between every two sources, from 0 to below 1. Then
        Σ = A((1 − ρ)I + ρ11ᵀ)Aᵀ + D.
    noise_correlation : a ρ from 0 to below 1. The noise of sensors i and k then has the
        correlation ρ^|i − k|.

    Examples
    --------
    >>> problem = simulate(60, 5, 0.2, n=10_000, noise=0.5)
    >>> problem.mixing.shape, problem.covariance.shape
    ((60, 5), (60, 60))
    """
    r = checks.whole_number("r", r, at_least=1)
    s = checks.whole_number("s", s, at_least=1)
    if checks.finite_number("theta", theta) > 1:
        raise ValueError(f"theta is a probability and must be at most 1, not {theta!r}")
    seed = checks.whole_number("seed", seed, at_least=0)
    if not isinstance(nested, bool | np.bool_):
        raise ValueError(f"nested must be True or False, not {nested!r}")
    correlations = Correlations.checked(source_correlation, noise_correlation)
    A = planted_mixing(r, s, theta, seed, nested, checked_entries(entries))
    return problem_of(A, n, noise, seed, sources, nested, correlations)


def observe(
    mixing: ArrayLike,
    n: float | None = None,
    noise: ArrayLike = 0.0,
    seed: int = 0,
    *,
    sources: str = "gaussian",
    source_correlation: float = 0.0,
    noise_correlation: float = 0.0,
) -> Problem:
    """The problem of any mixing matrix, (r, s). The other arguments are those of `simulate`.

    Examples
    --------
    >>> observe([[1, 0], [2, 1], [0, 3]], noise=1).covariance
    array([[ 2.,  2.,  0.],
           [ 2.,  6.,  3.],
           [ 0.,  3., 10.]])
    """
    A = checks.real_matrix("mixing", mixing).copy()
    if not A.size:
        raise ValueError(f"mixing must have a row and a column, not the shape {A.shape}")
    if np.abs(A).max() > LARGEST_ENTRY:
        raise ValueError(f"mixing has entries above {LARGEST_ENTRY:g}, whose products overflow")
    seed = checks.whole_number("seed", seed, at_least=0)
    correlations = Correlations.checked(source_correlation, noise_correlation)
    return problem_of(A, n, noise, seed, sources, nested=True, correlations=correlations)


def problem_of(
    A: Matrix,
    n: float | None,
    noise: ArrayLike,
    seed: int,
    sources: str,
    nested: bool,
    correlations: Correlations = UNCORRELATED,
) -> Problem:
    samples = None if n is None or n == math.inf else checks.whole_number("n", n, at_least=1)
    sigma, sources = _noise_levels(noise, len(A)), checked_law(sources)
    population, rng = A @ A.T + np.diag(sigma**2), _streams(seed)[1]
    if correlations.sources:
        population += correlations.source_term(A)
    if correlations.noise:
        population += correlations.noise_term(sigma)
    if samples is None:
        return Problem(A, population, population, None, correlations)
    if sources == "gaussian":
        F = covariance_factor(correlations.source_factor(A), correlations.noise_factor(sigma))
        m = F.shape[1]
        T = nested_triangle(m, samples, seed) if nested else bartlett_triangle(m, samples, rng)
        batches = iter([(F @ T).T])
    else:
        batches = sample_batches(A, sigma, samples, sources, correlations, rng)
    covariance = sum((X.T @ X for X in batches), np.zeros_like(population)) / float(samples)
    return Problem(A, population, covariance, samples, correlations)


def planted_mixing(
    r: int, s: int, theta: float, seed: int, nested: bool = False, entries: str = "gaussian"
) -> Matrix:
    """The A that `simulate` plants, without the cost of its covariance."""
    if nested:
        return ENTRIES[entries](nested_mixing(r, s, theta, seed))
    return ENTRIES[entries](bernoulli_gaussian(r, s, theta, _streams(seed)[0]))


def draw_samples(
    A: Matrix,
    n: int,
    noise: float,
    seed: int,
    sources: str,
    correlations: Correlations = UNCORRELATED,
) -> Matrix:
    """The samples themselves, (n, r), for methods that need more than their covariance."""
    sigma = _noise_levels(noise, len(A))
    return np.vstack(list(sample_batches(A, sigma, n, sources, correlations, _streams(seed)[1])))


def _streams(seed: int) -> list[np.random.Generator]:
    """One stream for A and one for the samples, so that n never changes A."""
    return np.random.default_rng(seed).spawn(2)


def _noise_levels(noise: ArrayLike, r: int) -> Vector:
    try:
        sigma = np.broadcast_to(np.ma.asarray(noise, dtype=np.float64).filled(np.nan), (r,))
    except (TypeError, ValueError):
        raise ValueError(f"noise must be one number or {r} numbers, not {noise!r}") from None
    if not (np.isfinite(sigma) & (sigma >= 0)).all():
        raise ValueError(f"noise must be finite and at least 0, not {noise!r}")
    return sigma
