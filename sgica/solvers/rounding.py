"""How a matrix was written down: to a number of decimals, of significant digits, or as float32."""

from typing import NamedTuple

import numpy as np

from sgica.arrays import Mask, Vector

MAX_DIGITS = 10  # rounding to more digits than this is as good as none
WHOLE_WITHIN = 1e-4  # round-off in a ten-digit whole number stays below this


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
