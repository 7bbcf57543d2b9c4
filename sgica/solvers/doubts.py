"""Reasons why a result may not be the answer, whichever method gave it.

A zero residual proves nothing, since every rotation of Â leaves the same one. So most of these
checks look at Â itself, in standard units.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from sgica.arrays import Matrix, Vector
from sgica.solvers.deadline import NEVER, Deadline
from sgica.solvers.heywood import AT_BOUND
from sgica.solvers.refined.column import SIGNIFICANT
from sgica.solvers.remainder import FALSE_ALARM, Remainder, as_fitted, residual_bands
from sgica.solvers.result import Result
from sgica.solvers.scale import NONZERO_SIGMAS, choose_scale
from sgica.solvers.sparse import Nonzeros, Overlaps
from sgica.solvers.threads import one_thread
from sgica.solvers.uniqueness import is_unique
from sgica.wording import counted, listing, number, percent, variable_list

CLOSE_ENOUGH = 0.1  # relative error within which a column counts as found
IMPRECISE = 0.07  # a relative standard error at which a column is often not close enough
NEARLY_AS_SPARSE = 2 / 3  # the zeros that a turn makes, as a share of those that it fills
MAX_PAIRS_TURNED = 200  # those that overlap most
NEARLY_ALL = 0.75  # of a column's rows: noise hides its smallest entries
NOISELESS = 0.1  # of the variance: if most variables keep less, none is odd for keeping nothing
QUICK_TO_CHECK = 1000  # variables: up to here, all checks together take a moment
UNCHECKED = "The time limit was reached before all checks on this result were made."


@one_thread()
def with_doubts(
    result: Result,
    covariance: Matrix,
    n: float | None,
    names: Sequence[int] | None = None,
    deadline: Deadline = NEVER,
) -> Result:
    """The same result, with each doubt about it as a sentence.

    `names` numbers the columns, for a picture that shows them in another order.
    """
    numbers = range(result.mixing.shape[1]) if names is None else names
    doubts = [_too_few(result)]

    def is_late() -> bool:
        return len(covariance) > QUICK_TO_CHECK and deadline.passed

    def finished(*last: str) -> Result:
        return replace(result, doubts=(*filter(None, doubts), *last))

    if is_late():
        return finished(UNCHECKED)
    scale = as_fitted(choose_scale(covariance, n))
    with np.errstate(all="ignore"):  # a matrix that is no covariance may overflow
        A = Nonzeros.of(result.mixing, scale.units)
        clear = A.only(np.abs(A.values) > SIGNIFICANT * scale.sigma)
        overlaps, errors = clear.overlaps(), _standard_errors(A, scale.sigma)
        remainder = Remainder(covariance, scale)
        every_check: list[Callable[[], str | None]] = [
            lambda: _not_unique(clear, scale.sigma),
            lambda: _turnable(clear, overlaps, scale.sigma, numbers),
            lambda: _nested(clear, overlaps, numbers),
            lambda: _misfit(A, remainder, n),
            lambda: _heywood(A, errors, result.noise_variance, remainder),
            lambda: _imprecise(A, errors, scale.units, numbers),
        ]
        for check in every_check:
            if is_late():
                return finished(UNCHECKED)
            doubts.append(check())
    return finished()


def _too_few(result: Result) -> str | None:
    found, asked = result.mixing.shape[1], result.n_sources
    if asked is None or found >= asked:
        return None
    return (
        f"Â has {counted(found, 'column')}, fewer than the {asked:,} asked for. There may be no "
        "more, or the others may be too weak, too short or too dense to find."
    )


def _not_unique(A: Nonzeros, sigma: float) -> str | None:
    if is_unique(A, sigma):
        return None
    return "The fit is not unique: other values in the same nonzero places of Â fit as well."


def _turnable(A: Nonzeros, overlaps: Overlaps, sigma: float, names: Sequence[int]) -> str | None:
    """A turn of two columns fills the rows that only one has, and may empty some that both have."""
    sizes, spans = A.sizes(), A.spans()
    two = overlaps.shared >= 2
    first, second, shared = overlaps.first[two], overlaps.second[two], overlaps.shared[two]
    needed = np.maximum(NEARLY_AS_SPARSE * (sizes[first] + sizes[second] - 2 * shared), 2)
    roomy = np.flatnonzero((shared >= needed) & (first < second))
    for t in roomy[np.argsort(-shared[roomy] / needed[roomy], kind="stable")][:MAX_PAIRS_TURNED]:
        j, k = spans[first[t]], spans[second[t]]
        _, in_j, in_k = np.intersect1d(A.rows[j], A.rows[k], True, return_indices=True)
        points = A.values[j][in_j] + 1j * A.values[k][in_k]
        turned = points * (points.conj() / np.abs(points))[:, None]  # each point onto an axis
        emptied = np.minimum(np.abs(turned.real), np.abs(turned.imag)) <= SIGNIFICANT * sigma
        if emptied.sum(axis=1).max() >= needed[t]:
            return (
                f"Columns {names[first[t]]} and {names[second[t]]} can be turned into each other: "
                "a rotation of the two fits equally well, and leaves about as many zeros or more."
            )
    return None


def _nested(A: Nonzeros, overlaps: Overlaps, names: Sequence[int]) -> str | None:
    """Correlated sources can be written as independent ones only by mixing their columns."""
    r, k = A.shape
    if k < 2:
        return None
    inner, outer, common = overlaps
    size, density = A.sizes()[inner], A.values.size / (r * k)
    if (worst := _beyond_chance(common, size, density, math.comb(k, 2))) is not None:
        column, whose = names[outer[worst]], f"column {names[inner[worst]]}"
    else:  # what they share may be one more column, over others that are each too short to tell
        heard = np.bincount(A.rows, minlength=r)
        common = A.column_sums((heard[A.rows] > 1).astype(float))
        size = np.count_nonzero(heard) - A.sizes() + common
        if (worst := _beyond_chance(common, size, density, k)) is None:
            return None
        column, whose = names[worst], "the other columns"
    return (
        f"Column {column} reaches {common[worst]:.0f} of the {size[worst]:.0f} variables of "
        f"{whose}. Independent sparse sources rarely contain one another, but correlated sources "
        "look like this."
    )


def _beyond_chance(common: Vector, size: Vector, density: float, looks: int) -> int | None:
    """Of the sets of rows that a column nearly contains, the least likely, if it is no chance."""
    inside = np.flatnonzero((common >= NEARLY_ALL * size) & (common > 0))
    if not inside.size:
        return None
    from scipy.special import bdtrc  # slow to import, and seldom needed

    chances = bdtrc(common[inside].astype(int) - 1, size[inside].astype(int), density)
    return int(inside[chances.argmin()]) if chances.min() * looks <= FALSE_ALARM else None


def _heywood(A: Nonzeros, errors: Vector, D: Vector, remainder: Remainder) -> str | None:
    """The paper's method may claim more than a variable's variance. The others stop at it."""
    scale, reached = remainder.scale, np.unique(A.rows)
    left = D / scale.units**2
    error = scale.sigma + 2 * np.sqrt(A.row_sums((A.values * errors) ** 2))
    cases = left < -NONZERO_SIGMAS * error
    if reached.size and np.median(left[reached]) > min(NOISELESS, scale.c):
        # Without samples, a variable may truly have no noise. Its row then fits.
        strained = scale.sampled | (remainder.row_largest >= scale.c)
        cases[reached] |= ((left <= AT_BOUND) & strained)[reached]
    if not cases.any():
        return None
    return (
        f"A Heywood case: the best fit to the correlations would explain more than all the "
        f"variance of {variable_list(np.flatnonzero(cases).tolist())}. Too few samples, a wrong "
        "number of sources, or a total among the variables can cause this."
    )


def _misfit(A: Nonzeros, remainder: Remainder, n: float | None) -> str | None:
    """Fills `remainder`."""
    scale, largest = remainder.scale, 0.0
    products = replace(A, values=np.abs(A.values)).gram_bands()
    for band in residual_bands(A, remainder.covariance, scale):
        largest = max(largest, band.residual.max(), -band.residual.min())
        if scale.sampled:  # a method need not be efficient: columns that are close enough are right
            leeway = CLOSE_ENOUGH * next(products)
            band = band._replace(residual=band.residual - band.residual.clip(-leeway, leeway))
        remainder.add(band)
    if remainder.is_noise or remainder.lone_entries():
        return None
    if n == math.inf:
        cause = "an exact matrix"
    else:
        cause = "the noise seen in the matrix" if n is None else f"n = {number(n)}"
    return (
        f"The residual is larger than {cause} allows: a correlation of "
        f"{number(largest, 2)} is left unexplained."
    )


def _imprecise(A: Nonzeros, errors: Vector, units: Vector, names: Sequence[int]) -> str | None:
    error, length = (A.column_sums((each * units[A.rows]) ** 2) for each in (errors, A.values))
    relative = np.sqrt(error / length)
    weak = sorted(names[j] for j in np.flatnonzero(relative > IMPRECISE).tolist())
    if not weak:
        return None
    return (
        f"Noise alone leaves {'columns' if weak[1:] else 'column'} {listing(weak)} uncertain by "
        f"more than {percent(IMPRECISE)}."
    )


def _standard_errors(A: Nonzeros, sigma: float) -> Vector:
    """Of each clear nonzero, if the rest of its column were known."""
    rest = A.column_sums(A.values**2)[A.columns] - A.values**2
    errors = sigma / np.sqrt(np.maximum(rest, sigma**2))
    return np.where(np.abs(A.values) > SIGNIFICANT * sigma, errors, 0)
