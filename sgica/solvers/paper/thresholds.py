"""Values for c and ε, the inputs in line 1 of Procedure 2.

The paper puts conditions on them, but gives no values. The rule here is our own.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sgica.arrays import Matrix, row_bands
from sgica.solvers.noise import measure_noise

# "Zero" in an exact matrix, relative to its largest entry off the diagonal. It leaves room for
# the round-off of a few thousand deflations.
RELATIVE_ZERO = 1e-10


@dataclass(frozen=True)
class Thresholds:
    c: float  # an entry smaller than this counts as zero
    epsilon: float  # a cone's half-width in log slope; 0 gives population SCIP
    round_off: float  # an entry smaller than this is zero, but for floating-point error


def choose_thresholds(
    covariance: Matrix, n: float | None, c: float | None, epsilon: float | None
) -> Thresholds:
    """Fill in whichever of c and ε the caller did not give.

    With η the largest error to expect in an entry, and u the size of a typical nonzero entry,
    ε = √(η/u) and c = εu. So cε = η, c carries the data's units, and ε has none.
    """
    largest = max(float(sizes.max()) for sizes in _sizes_off_diagonal(covariance))
    round_off = max(RELATIVE_ZERO * largest, float(np.finfo(float).tiny))
    eta = _largest_error(covariance, n)

    if eta <= round_off:
        default_c, default_epsilon = round_off, 0.0
    else:
        signal = [sizes[sizes > eta] for sizes in _sizes_off_diagonal(covariance)]
        signal_to_noise = np.concatenate(signal) / eta
        u_over_eta = math.sqrt(np.mean(signal_to_noise**2)) if signal_to_noise.size else 1.0
        default_c, default_epsilon = eta * math.sqrt(u_over_eta), 1 / math.sqrt(u_over_eta)

    c = default_c if c is None else c
    return Thresholds(c, default_epsilon if epsilon is None else epsilon, min(round_off, c))


def _sizes_off_diagonal(covariance: Matrix) -> Iterator[Matrix]:
    """|Σ| with a zero diagonal, a few rows at a time."""
    for band in row_bands(len(covariance)):
        sizes = np.abs(covariance[band])
        np.fill_diagonal(sizes[:, band], 0)
        yield sizes


def _largest_error(covariance: Matrix, n: float | None) -> float:
    """η ≈ |Σ̄ − Σ|∞. The two variables with the largest variances have the noisiest entry."""
    noise = measure_noise(covariance, n)
    two_largest = np.sort(np.abs(covariance.diagonal()))[-2:]
    spread = float(np.sqrt(two_largest).prod())
    return max(math.sqrt(2 * math.log(len(covariance))) * spread * noise.sampling, noise.rounding)
