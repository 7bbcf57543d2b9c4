"""The statistical model: a sparse mixing matrix, its covariance, and a sample of it."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from sgica import checks
from sgica.arrays import Matrix, Vector
from sgica.model.sources import checked_law, sample_batches


@dataclass(frozen=True, eq=False)
class Problem:
    """A planted problem. A solver is given `covariance` and `n`; the rest is the truth."""

    mixing: Matrix  # A, (r, s)
    population: Matrix  # Σ = AAᵀ + D, (r, r)
    covariance: Matrix  # Σ̄, or Σ itself if n is None
    n: int | None


def bernoulli_gaussian(r: int, s: int, theta: float, rng: np.random.Generator) -> Matrix:
    """Draw A ~ BG(r, s, θ): each entry is N(0, 1) with probability θ, and otherwise 0."""
    present = rng.random((r, s)) < theta
    return np.where(present, rng.standard_normal((r, s)), 0.0)


def covariance_factor(A: Matrix, sigma: Vector) -> Matrix:
    """Return F with FFᵀ = AAᵀ + diag(σ²) and at most r columns, even if that is singular."""
    F = np.hstack([A, np.diag(sigma)[:, sigma > 0]])
    if F.shape[1] <= F.shape[0]:
        return F
    triangle: Matrix = np.transpose(np.linalg.qr(F.T, mode="r"))
    # QR leaves the signs to the library. Fixing them gives a seed one meaning everywhere.
    return triangle * np.where(triangle.diagonal() < 0, -1.0, 1.0)


def wishart(F: Matrix, n: int, rng: np.random.Generator) -> Matrix:
    """Draw the mean of n outer products xxᵀ, x ~ N(0, FFᵀ), without drawing any x.

    For an m × n standard normal Z, Bartlett's factorisation gives ZZᵀ the law of TTᵀ, with T
    lower triangular. If n < m, T has only n columns.
    """
    m = F.shape[1]
    rank = min(m, n)
    T = np.tril(rng.standard_normal((m, rank)), k=-1)
    np.fill_diagonal(T, np.sqrt(rng.chisquare(float(n) - np.arange(rank))))
    X = F @ T
    return X @ X.T / float(n)


def simulate(
    r: int,
    s: int,
    theta: float,
    n: float | None = None,
    noise: ArrayLike = 0.0,
    seed: int = 0,
    *,
    sources: str = "gaussian",
) -> Problem:
    """Plant a mixing matrix A ~ BG(r, s, θ) and observe its covariance.

    Parameters
    ----------
    r, s : the numbers of sensors (rows of A) and sources (columns of A).
    theta : the chance that an entry of A is nonzero, in (0, 1].
    n : the number of samples. None or infinity gives the exact covariance.
    noise : the standard deviation σ_i of each sensor's noise, one number or r of them.
    seed : with r, s and θ it fixes A, whatever n and the noise are.
    sources : "gaussian", "laplace", "uniform", "sign" (±1) or "dependent" (but uncorrelated).
        All but the first draw real samples, so n · (r + s) must be at most 10⁸.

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
    samples = None if n is None or n == math.inf else checks.whole_number("n", n, at_least=1)
    sigma = _noise_levels(noise, r)
    seed = checks.whole_number("seed", seed, at_least=0)
    sources = checked_law(sources)

    A, sample_rng = planted_mixing(r, s, theta, seed), _streams(seed)[1]
    population = A @ A.T + np.diag(sigma**2)
    if samples is None:
        return Problem(A, population, population, None)
    if sources == "gaussian":
        covariance = wishart(covariance_factor(A, sigma), samples, sample_rng)
    else:
        batches = sample_batches(A, sigma, samples, sources, sample_rng)
        covariance = sum((X.T @ X for X in batches), np.zeros((r, r))) / samples
    return Problem(A, population, covariance, samples)


def planted_mixing(r: int, s: int, theta: float, seed: int) -> Matrix:
    """The A that `simulate` plants, without the cost of its covariance."""
    return bernoulli_gaussian(r, s, theta, _streams(seed)[0])


def draw_samples(A: Matrix, n: int, noise: float, seed: int, sources: str) -> Matrix:
    """The samples themselves, (n, r), for methods that need more than their covariance."""
    sigma = _noise_levels(noise, len(A))
    return np.vstack(list(sample_batches(A, sigma, n, sources, _streams(seed)[1])))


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
