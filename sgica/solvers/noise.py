"""How far the given matrix may be from the true Σ, read from n or from the matrix itself."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sgica.arrays import Indices, Mask, Matrix, Vector

ROUND_OFF = 1e-11  # relative differences below this are floating-point error
ROWS_READ = 200  # rows enough to see a noise level, however large the matrix
PAIRS_READ = 25  # pairs of rows enough to see whether ratios repeat
FAR_POINTS = 6  # among more, two rounded ratios would be equal by chance
TWO_DIGITS = 19  # rounding errors: ratios of one-digit numbers repeat by chance
SMALL_INTEGER = 300  # a matrix of these is a made-up example: nobody rounds data so coarsely
HALF_NORMAL_MEDIAN = 0.6745  # half of all |N(0, 1)| are smaller
HALF_NORMAL_DECILE = 0.1257  # and a tenth are smaller than this
MAX_DIGITS = 10  # rounding to more digits than this is as good as none
WHOLE_WITHIN = 1e-4  # round-off in a ten-digit whole number stays below this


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
        # Zeros survive rounding too, but equal ratios do not.
        if (
            rounding == 0
            or _small_integers(entries)
            or _far_ratios_repeat(covariance, rows, rounding)
        ):
            return NoiseLevel(0.0, 0.0)
    elif all(_equal_ratios(x, y).all() for x, y in _related_rows(covariance, rows, 0.0)):
        return NoiseLevel(0.0, 0.0)  # a single source that reaches every variable leaves no zeros
    return NoiseLevel(spread_of_zeros(correlations), rounding)


def spread_of_zeros(magnitudes: Vector) -> float:
    """Fit a normal to the peak at zero, starting too wide and closing in."""
    sigma = float(np.quantile(magnitudes, 0.1)) / HALF_NORMAL_DECILE
    for _ in range(20):
        sigma = float(np.median(magnitudes[magnitudes <= 3 * sigma])) / HALF_NORMAL_MEDIAN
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
    """Some rows, each with its closest relative, where both exceed `least`: largest first."""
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
