"""How far the given matrix may be from the true Σ, read from n or from the matrix itself.

Without n, an exact matrix shows itself by exact zeros, and by rows that are exactly proportional
where they share one source. Otherwise the entries near zero show the noise. These rules are our
own.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sgica.arrays import Indices, Mask, Matrix, Vector

# A relative difference below this is floating-point error.
ROUND_OFF = 1e-11
# This many rows are enough to see the noise level, and this many pairs to see whether ratios
# repeat.
ROWS_READ = 200
PAIRS_READ = 25
# Only this many ratios of a pair are compared. Among more, two rounded ones would agree by chance.
FAR_POINTS = 6
# An entry of more than this many rounding errors has two digits. Ratios of one-digit numbers would
# agree by chance.
TWO_DIGITS = 19
# A matrix of whole numbers below this is a made-up example, since nobody rounds data so coarsely.
SMALL_INTEGER = 300
# Half of all values of |N(0, 1)| are below the first number, and a tenth are below the second.
HALF_NORMAL_MEDIAN = 0.6745
HALF_NORMAL_DECILE = 0.1257
# The estimates of the noise usually settle long before this many have been made.
MAX_ESTIMATES = 20
# Rounding to more digits than this counts as no rounding.
MAX_DIGITS = 10
# Round-off moves a whole number of ten digits by less than this.
WHOLE_WITHIN = 1e-4


@dataclass(frozen=True)
class NoiseLevel:
    """The two ways in which an entry can be off. Both are 0 for an exact matrix."""

    sampling: float  # standard deviation of a correlation that is truly zero: 1/√n
    rounding: float  # largest error from writing an entry down, in the matrix's units


def measure_noise(covariance: Matrix, n: float | None) -> NoiseLevel:
    """Use n if it is known (infinity means exact), and otherwise Σ's many zeros."""
    if n is not None:
        return NoiseLevel(1 / math.sqrt(n), 0.0)

    # A constant variable has exact zeros in any sample, which prove nothing.
    varying = np.flatnonzero(covariance.diagonal() > 0)
    if varying.size < 2:
        return NoiseLevel(0.0, 0.0)
    rows = varying[:: math.ceil(varying.size / ROWS_READ)]
    entries = covariance[np.ix_(rows, varying)]
    spread = np.sqrt(covariance.diagonal())
    correlations = np.abs(entries / spread[rows, None] / spread[varying])[rows[:, None] != varying]

    rounding = rounding_of(entries[entries != 0]).largest
    if correlations.min() < ROUND_OFF:
        # Rounding makes zeros too, but it does not keep ratios exactly equal.
        is_exact = (
            rounding == 0
            or _small_integers(entries)
            or _far_ratios_repeat(covariance, rows, rounding)
        )
    else:
        # A single source that reaches every variable leaves no zeros, but makes all ratios equal.
        is_exact = all(_equal_ratios(x, y).all() for x, y in _related_rows(covariance, rows, 0.0))
    if is_exact:
        return NoiseLevel(0.0, 0.0)
    return NoiseLevel(spread_of_zeros(correlations), rounding)


def spread_of_zeros(magnitudes: Vector) -> float:
    """The standard deviation of the entries that are only noise, given the sizes of all.

    The first estimate takes every entry for noise, and is too large. Each next one uses only the
    entries within three times the last.
    """
    sigma = float(np.quantile(magnitudes, 0.1)) / HALF_NORMAL_DECILE
    for _ in range(MAX_ESTIMATES):
        last = sigma
        sigma = float(np.median(magnitudes[magnitudes <= 3 * last])) / HALF_NORMAL_MEDIAN
        if sigma == last:
            break
    return sigma


def _small_integers(entries: Matrix) -> bool:
    return bool(np.abs(entries).max() < SMALL_INTEGER and (entries == np.rint(entries)).all())


def _far_ratios_repeat(covariance: Matrix, rows: Indices, rounding: float) -> bool:
    """Whether most related rows are exactly proportional in two of their largest entries."""
    votes = [
        _equal_ratios(x[:FAR_POINTS], y[:FAR_POINTS]).any()
        for x, y in _related_rows(covariance, rows, TWO_DIGITS * rounding)
    ]
    return bool(any(votes) and 2 * sum(votes) >= len(votes))


def _related_rows(covariance: Matrix, rows: Indices, least: float) -> list[tuple[Vector, Vector]]:
    """Some pairs of rows that are likely to share a source.

    Each row is paired with that of its largest entry. A pair keeps only the places where both
    exceed `least`, with the largest first.
    """
    found = []
    for i1 in rows:
        first = covariance[i1].copy()
        first[i1] = 0
        i2 = np.abs(first).argmax()
        first[i2] = 0
        sizes = np.minimum(np.abs(first), np.abs(covariance[i2]))
        both = np.argsort(-sizes)[: np.count_nonzero(sizes > least)]
        if both.size >= 2:
            found.append((first[both], covariance[i2, both]))
        if len(found) == PAIRS_READ:
            break
    return found


def _equal_ratios(x: Vector, y: Vector) -> Mask:
    """Whether each of the sorted ratios y / x equals the next."""
    ratios = np.sort(y / x)
    equal: Mask = np.diff(ratios) <= ROUND_OFF * np.abs(ratios[1:])
    return equal


class Rounding(NamedTuple):
    """The largest error from writing a value down. It is relative or absolute, never both."""

    relative: float = 0.0  # as a share of the value
    absolute: float = 0.0  # as an amount
    largest: float = 0.0  # the amount for the largest value, in either case


def rounding_of(values: Vector) -> Rounding:
    """Find the fewest digits in which all of these nonzero values can be written."""
    sizes = np.abs(values)
    leading = 10.0 ** np.floor(np.log10(sizes))
    needs_more = np.ones(sizes.size, dtype=bool)
    for digits in range(MAX_DIGITS):
        last_digit = leading / 10.0**digits
        short = _is_whole(sizes / last_digit)
        if short.all():
            # Only values that use every digit show the step: a diagonal of ones does not.
            step = float(last_digit[needs_more].max())
            if sizes.min() > step / 2 and _is_whole(sizes / step).all():
                return Rounding(absolute=step / 2, largest=step / 2)
            return Rounding(relative=10.0**-digits / 2, largest=step / 2)
        needs_more = ~short

    mantissas = np.frexp(values)[0]
    if np.array_equal(mantissas, mantissas.astype(np.float32)):
        epsilon = float(np.finfo(np.float32).eps)
        return Rounding(relative=epsilon, largest=epsilon * float(sizes.max()))
    return Rounding()


def _is_whole(values: Vector) -> Mask:
    whole: Mask = np.abs(values - np.rint(values)) < WHOLE_WITHIN
    return whole
