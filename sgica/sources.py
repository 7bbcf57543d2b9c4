"""Real samples x = Az + noise, for sources z that need not be Gaussian."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from sgica.arrays import Matrix, Vector

MOST_NUMBERS_DRAWN = 10**8  # n · (r + s): a few seconds' work
NUMBERS_IN_A_BATCH = 10**6

_Shape = tuple[int, int]

# Every law has mean 0 and the identity as its covariance, so all give the same Σ.
LAWS: dict[str, Callable[[np.random.Generator, _Shape], Matrix]] = {
    "gaussian": lambda rng, shape: rng.standard_normal(shape),
    "laplace": lambda rng, shape: rng.laplace(scale=math.sqrt(0.5), size=shape),
    "uniform": lambda rng, shape: rng.uniform(-math.sqrt(3), math.sqrt(3), shape),
    "sign": lambda rng, shape: rng.choice([-1.0, 1.0], shape),
    # One random loudness a sample: the sources are uncorrelated, but swell and fade together.
    "dependent": lambda rng, shape: (
        rng.standard_normal(shape) * np.sqrt(rng.exponential(size=(shape[0], 1)))
    ),
}


def most_samples(r: int, s: int) -> int:
    """The largest n for which samples are really drawn."""
    return MOST_NUMBERS_DRAWN // (r + s)


def sample_batches(
    A: Matrix, sigma: Vector, n: int, law: str, rng: np.random.Generator
) -> Iterator[Matrix]:
    """Yield n samples, one to a row, in batches that keep memory small."""
    r, s = A.shape
    if n > most_samples(r, s):
        raise ValueError(
            f"{law} sources need real samples, so n must be at most {most_samples(r, s):,} "
            f"with r = {r} and s = {s}, not {n:,}"
        )
    batch = max(NUMBERS_IN_A_BATCH // (r + s), 1)
    for start in range(0, n, batch):
        size = min(batch, n - start)
        yield LAWS[law](rng, (size, s)) @ A.T + sigma * rng.standard_normal((size, r))
