"""Real samples x = Az + noise, for sources z that need not be Gaussian."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from sgica.arrays import Matrix, Vector
from sgica.model.departures import Correlations

MAX_NUMBERS_DRAWN = 10**8  # n · (r + s): a few seconds' work
NUMBERS_IN_A_BATCH = 10**6


def _laplace(g: Matrix, _: np.random.Generator) -> Matrix:
    from scipy.special import erfc  # slow to import, and seldom needed

    z: Matrix = -np.sign(g) * np.log(erfc(np.abs(g) / math.sqrt(2))) / math.sqrt(2)
    return z


def _uniform(g: Matrix, _: np.random.Generator) -> Matrix:
    from scipy.special import erf

    z: Matrix = math.sqrt(3) * erf(g / math.sqrt(2))
    return z


def _dependent(g: Matrix, rng: np.random.Generator) -> Matrix:
    """One random loudness a sample: the sources are uncorrelated, but swell and fade together."""
    return g * np.sqrt(rng.spawn(1)[0].exponential(size=(len(g), 1)))


# Every law has mean 0 and the identity as its covariance, so all give the same Σ. Each reshapes
# the same Gaussian draws, so a switch between two laws changes the law and little else.
LAWS: dict[str, Callable[[Matrix, np.random.Generator], Matrix]] = {
    "gaussian": lambda g, _: g,
    "laplace": _laplace,
    "uniform": _uniform,
    "sign": lambda g, _: np.sign(g),
    "dependent": _dependent,
}


def max_samples(r: int, s: int) -> int:
    """The largest n for which samples are really drawn."""
    return MAX_NUMBERS_DRAWN // (r + s)


def checked_law(law: object) -> str:
    if not isinstance(law, str) or law not in LAWS:
        raise ValueError(f"sources must be one of {', '.join(LAWS)}, not {law!r}")
    return law


def check_sample_count(law: str, r: int, s: int, n: float) -> None:
    if n > max_samples(r, s):
        raise ValueError(
            f"{law} sources need real samples, so n must be at most {max_samples(r, s):,} "
            f"with r = {r} and s = {s}, not {n:,}"
        )


def sample_batches(
    A: Matrix, sigma: Vector, n: int, law: str, correlations: Correlations, rng: np.random.Generator
) -> Iterator[Matrix]:
    """Yield n samples, one to a row, in batches that keep memory small."""
    r, s = A.shape
    check_sample_count(law, r, s, n)
    batch = max(NUMBERS_IN_A_BATCH // (r + s), 1)
    B, N = correlations.source_factor(A), correlations.noise_factor(sigma)
    for start in range(0, n, batch):
        size = min(batch, n - start)
        z = LAWS[law](rng.standard_normal((size, s)), rng)
        white = rng.standard_normal((size, r))
        yield z @ B.T + (white[:, sigma > 0] @ N.T if correlations.noise else sigma * white)
