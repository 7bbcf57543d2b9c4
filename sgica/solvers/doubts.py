"""Reasons why a result may not be the answer, whichever method gave it.

A zero residual proves nothing, since every rotation of Â leaves the same one. So most of these
checks look at Â itself, in standard units.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sgica.arrays import Mask, Matrix, Vector
from sgica.solvers.refined.column import SIGNIFICANT
from sgica.solvers.refined.verdict import FALSE_ALARM, as_fitted, is_noise, only_lone_entries
from sgica.solvers.result import Result
from sgica.solvers.scale import NONZERO_SIGMAS, Scale, choose_scale
from sgica.solvers.threads import one_thread
from sgica.solvers.uniqueness import is_unique
from sgica.wording import counted, listing, number, percent

CLOSE_ENOUGH = 0.1  # relative error within which a column counts as found
IMPRECISE = 0.07  # a relative standard error at which a column is often not close enough
NEARLY_AS_SPARSE = 2 / 3  # the zeros that a turn makes, as a share of those that it fills
MAX_PAIRS_TURNED = 200  # those that overlap most
NEARLY_ALL = 0.75  # of a column's rows: noise hides its smallest entries


@one_thread()
def with_doubts(
    result: Result, covariance: Matrix, n: float | None, names: Sequence[int] | None = None
) -> Result:
    """The same result, with each doubt about it as a sentence.

    `names` numbers the columns, for a picture that shows them in another order.
    """
    names = range(result.mixing.shape[1]) if names is None else names
    scale = as_fitted(choose_scale(covariance, n))
    with np.errstate(all="ignore"):  # a matrix that is no covariance may overflow
        A = result.mixing / scale.units[:, None]
        S = np.abs(A) > SIGNIFICANT * scale.sigma
        shared = S.T.astype(float) @ S  # rows that two columns have in common
        errors = _standard_errors(A, S, scale.sigma)
        doubts = (
            _not_unique(A * S, scale.sigma),
            _turnable(A, S, shared, scale.sigma, names),
            _nested(S, shared, names),
            _negative_noise(A, errors, result.noise_variance, scale),
            _misfit(A, scale.standardise(covariance), scale, n),
            _imprecise(result.mixing, errors * scale.units[:, None], names),
        )
    return replace(result, doubts=tuple(filter(None, doubts)))


def _not_unique(A: Matrix, sigma: float) -> str | None:
    if is_unique(A, sigma):
        return None
    return "The fit is not unique: other values in the same nonzero places of Â fit as well."


def _turnable(A: Matrix, S: Mask, shared: Matrix, sigma: float, names: Sequence[int]) -> str | None:
    """A turn of two columns fills the rows that only one has, and may empty some that both have."""
    sizes = shared.diagonal()
    needed = np.maximum(NEARLY_AS_SPARSE * (sizes + sizes[:, None] - 2 * shared), 2)
    room = np.triu(shared / needed, 1)
    for j, k in sorted(np.argwhere(room >= 1), key=lambda jk: -room[*jk])[:MAX_PAIRS_TURNED]:
        both = S[:, j] & S[:, k]
        points = A[both, j] + 1j * A[both, k]
        turned = points * (points.conj() / np.abs(points))[:, None]  # each point onto an axis
        emptied = np.minimum(np.abs(turned.real), np.abs(turned.imag)) <= SIGNIFICANT * sigma
        if emptied.sum(axis=1).max() >= needed[j, k]:
            return (
                f"Columns {names[j]} and {names[k]} can be turned into each other: a rotation of "
                "the two fits equally well, and leaves about as many zeros or more."
            )
    return None


def _nested(S: Mask, shared: Matrix, names: Sequence[int]) -> str | None:
    """Correlated sources can be written as independent ones only by mixing their columns."""
    k = len(shared)
    if k < 2:
        return None
    sizes, density = shared.diagonal(), float(S.mean())
    inner, outer = np.nonzero((shared >= NEARLY_ALL * sizes[:, None]) & ~np.eye(k, dtype=bool))
    common, size = shared[inner, outer], sizes[inner]
    if (at := _beyond_chance(common, size, density, math.comb(k, 2))) is not None:
        column, whose = names[outer[at]], f"column {names[inner[at]]}"
    else:  # what they share may be one more column, over others that are each too short to tell
        others = S.sum(axis=1, keepdims=True) > S
        common, size = (S & others).sum(axis=0), others.sum(axis=0)
        if (at := _beyond_chance(common, size, density, k)) is None:
            return None
        column, whose = names[at], "the other columns"
    return (
        f"Column {column} reaches {common[at]:.0f} of the {size[at]:.0f} variables of {whose}. "
        "Independent sparse sources rarely contain one another, but correlated sources look like "
        "this."
    )


def _beyond_chance(common: Vector, size: Vector, density: float, looks: int) -> int | None:
    """Of the sets of rows that a column nearly contains, the least likely, if it is no chance."""
    inside = np.flatnonzero((common >= NEARLY_ALL * size) & (common > 0))
    if not inside.size:
        return None
    from scipy.special import bdtrc  # slow to import, and seldom needed

    chances = bdtrc(common[inside].astype(int) - 1, size[inside].astype(int), density)
    return int(inside[chances.argmin()]) if chances.min() * looks <= FALSE_ALARM else None


def _negative_noise(A: Matrix, errors: Matrix, D: Vector, scale: Scale) -> str | None:
    error = scale.sigma + 2 * np.linalg.norm(A * errors, axis=1)
    negative = np.flatnonzero(D / scale.units**2 < -NONZERO_SIGMAS * error)
    if not negative.size:
        return None
    return (
        f"The noise variance is negative for {counted(negative.size, 'variable')}, down to "
        f"{number(D[negative].min())}: the columns claim more variance than there is."
    )


def _misfit(A: Matrix, correlations: Matrix, scale: Scale, n: float | None) -> str | None:
    residual = correlations - A @ A.T
    np.fill_diagonal(residual, 0)
    unexcused = residual
    if scale.sampled:  # a method need not be efficient: columns that are close enough are right
        leeway = CLOSE_ENOUGH * np.abs(A) @ np.abs(A).T
        unexcused = residual - residual.clip(-leeway, leeway)
    if is_noise(unexcused, correlations, scale) or only_lone_entries(
        unexcused, correlations, scale
    ):
        return None
    if n == math.inf:
        cause = "an exact matrix"
    else:
        cause = "the noise seen in the matrix" if n is None else f"n = {number(n)}"
    return (
        f"The residual is larger than {cause} allows: a correlation of "
        f"{number(np.abs(residual).max(), 2)} is left unexplained."
    )


def _imprecise(A: Matrix, errors: Matrix, names: Sequence[int]) -> str | None:
    relative = np.linalg.norm(errors, axis=0) / np.linalg.norm(A, axis=0)
    weak = sorted(names[j] for j in np.flatnonzero(relative > IMPRECISE).tolist())
    if not weak:
        return None
    return (
        f"Noise alone leaves {'columns' if weak[1:] else 'column'} {listing(weak)} uncertain by "
        f"more than {percent(IMPRECISE)}."
    )


def _standard_errors(A: Matrix, S: Mask, sigma: float) -> Matrix:
    """Of each nonzero, if the rest of its column were known."""
    rest = (A**2).sum(axis=0) - A**2
    return np.where(S, sigma / np.sqrt(np.maximum(rest, sigma**2)), 0)
