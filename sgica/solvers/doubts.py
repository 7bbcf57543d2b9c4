"""Reasons why a result may not be the answer, whichever method gave it.

A zero residual proves nothing, since every rotation of Â leaves the same one. So most of these
checks look at Â itself, in standard units.
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from sgica import checks
from sgica.arrays import Matrix, Vector, row_bands
from sgica.solvers.deadline import NEVER, Deadline
from sgica.solvers.heywood import AT_BOUND
from sgica.solvers.rank import EIGENVALUES, standard_deviations
from sgica.solvers.refined.column import SIGNIFICANT
from sgica.solvers.remainder import FALSE_ALARM, Remainder, as_fitted, residual_bands
from sgica.solvers.result import UNCHECKED, Doubt, Result
from sgica.solvers.scale import NONZERO_SIGMAS, Scale, choose_scale
from sgica.solvers.sparse import MIN_IDENTIFIABLE, Nonzeros, Overlaps
from sgica.solvers.threads import one_thread
from sgica.solvers.uniqueness import is_unique

CLOSE_ENOUGH = 0.1  # relative error within which a column counts as found
IMPRECISE = 0.07  # a relative standard error at which a column is often not close enough
NEARLY_AS_SPARSE = 2 / 3  # the zeros that a turn makes, as a share of those that it fills
MAX_PAIRS_TURNED = 200  # those that overlap most
NEARLY_ALL = 0.75  # of a column's rows: noise hides its smallest entries
NEIGHBOURS = 3  # variables at most so many places apart
FEWEST_LINKS = 5  # fewer overlapping columns make no chain
NOISELESS = 0.1  # of the variance: if most variables keep less, none is odd for keeping nothing
QUICK_TO_CHECK = 1000  # variables: up to here, all checks together take a moment
DEFINITE_BY = 1e-4  # an eigenvalue of the correlations, far above single precision's round-off


@one_thread()
def with_doubts(
    result: Result, covariance: Matrix, n: float | None, deadline: Deadline = NEVER
) -> Result:
    """The same result, with each doubt about it that there is time to find."""
    found, asked = result.mixing.shape[1], result.n_sources or 0
    doubts = [doubt for doubt in result.doubt_records if doubt.kind == "cut_short"]
    if found < asked:
        doubts.append(Doubt("too_few", figures=(found, asked)))

    def is_late() -> bool:
        return len(covariance) > QUICK_TO_CHECK and deadline.passed

    if is_late():
        return result.doubting(*doubts, UNCHECKED)
    scale = as_fitted(choose_scale(covariance, n))
    with np.errstate(all="ignore"):  # a matrix that is no covariance may overflow
        A = Nonzeros.of(result.mixing, scale.units)
        clear = A.only(np.abs(A.values) > SIGNIFICANT * scale.sigma)
        overlaps, errors = clear.overlaps(), _standard_errors(A, scale.sigma)
        remainder = Remainder(covariance, scale)
        every_check: list[Callable[[], Doubt | None]] = [
            lambda: _chained(clear),
            lambda: None if is_unique(clear, scale.sigma) else Doubt("not_unique"),
            lambda: _rotatable(clear, overlaps, scale.sigma),
            lambda: _nested(clear, overlaps),
            lambda: _misfit(A, remainder, n),
            lambda: _heywood(A, errors, result.noise_variance, remainder),
            lambda: _imprecise(A, errors, scale.units),
        ]
        for check in every_check:
            if is_late():
                return result.doubting(*doubts, UNCHECKED)
            if doubt := check():
                doubts.append(doubt)
    return result.doubting(*doubts)


def _chained(A: Nonzeros) -> Doubt | None:
    """Noise that neighbours share passes for a chain of short sources along the diagonal.

    A questionnaire's scales also lie on neighbours, but they do not overlap as links do.
    """
    r, k = A.shape
    cores = {}  # The rows of a column's three largest entries, if they are neighbours.
    for j, span in enumerate(A.spans()):
        core = A.rows[span][np.argsort(-np.abs(A.values[span]))[:MIN_IDENTIFIABLE]]
        if core.size == MIN_IDENTIFIABLE and np.ptp(core) <= NEIGHBOURS:
            cores[j] = core
    if len(cores) < FEWEST_LINKS:
        return None
    uses = np.bincount(np.concatenate(list(cores.values())))
    links = tuple(j for j, core in cores.items() if uses[core].max() > 1)
    from scipy.special import bdtrc

    chance = min(r * math.comb(NEIGHBOURS, 2) / math.comb(r, MIN_IDENTIFIABLE), 1)
    if len(links) < FEWEST_LINKS or bdtrc(len(links) - 1, k, chance) > FALSE_ALARM:
        return None
    return Doubt("chained", links, figures=(k,))


def _rotatable(A: Nonzeros, overlaps: Overlaps, sigma: float) -> Doubt | None:
    """A turn of two columns fills the rows that only one has, and may empty some that both have."""
    sizes, spans = A.sizes(), A.spans()
    two = overlaps.shared >= 2
    first, second, shared = overlaps.first[two], overlaps.second[two], overlaps.shared[two]
    needed = np.maximum(NEARLY_AS_SPARSE * (sizes[first] + sizes[second] - 2 * shared), 2)
    candidates = np.flatnonzero((shared >= needed) & (first < second))
    for t in candidates[np.argsort(-shared[candidates] / needed[candidates], kind="stable")][
        :MAX_PAIRS_TURNED
    ]:
        j, k = spans[first[t]], spans[second[t]]
        _, in_j, in_k = np.intersect1d(A.rows[j], A.rows[k], True, return_indices=True)
        points = A.values[j][in_j] + 1j * A.values[k][in_k]
        turned = points * (points.conj() / np.abs(points))[:, None]  # each point onto an axis
        emptied = np.minimum(np.abs(turned.real), np.abs(turned.imag)) <= SIGNIFICANT * sigma
        if emptied.sum(axis=1).max() >= needed[t]:
            return Doubt("rotatable", (int(first[t]), int(second[t])))
    return None


def _nested(A: Nonzeros, overlaps: Overlaps) -> Doubt | None:
    """Correlated sources can be written as independent ones only by mixing their columns."""
    r, k = A.shape
    if k < 2:
        return None
    inner, outer, common = overlaps
    size, density = A.sizes()[inner], A.values.size / (r * k)
    if (worst := _beyond_chance(common, size, density, math.comb(k, 2))) is not None:
        columns = [int(outer[worst]), int(inner[worst])]
    else:  # what they share may be one more column, over others that are each too short to tell
        heard = np.bincount(A.rows, minlength=r)
        common = A.column_sums((heard[A.rows] > 1).astype(float))
        size = np.count_nonzero(heard) - A.sizes() + common
        if (worst := _beyond_chance(common, size, density, k)) is None:
            return None
        columns = [worst]
    return Doubt("nested", tuple(columns), figures=(float(common[worst]), float(size[worst])))


def _beyond_chance(common: Vector, size: Vector, density: float, looks: int) -> int | None:
    """Of the sets of rows that a column nearly contains, the least likely, if it is no chance."""
    inside = np.flatnonzero((common >= NEARLY_ALL * size) & (common > 0))
    if not inside.size:
        return None
    from scipy.special import bdtrc  # slow to import, and seldom needed

    chances = bdtrc(common[inside].astype(int) - 1, size[inside].astype(int), density)
    return int(inside[chances.argmin()]) if chances.min() * looks <= FALSE_ALARM else None


def _heywood(A: Nonzeros, errors: Vector, D: Vector, remainder: Remainder) -> Doubt | None:
    """The paper's method may claim more than a variable's variance. The others stop at it."""
    scale, reached = remainder.scale, np.unique(A.rows)
    left = D / scale.units**2
    error = scale.sigma + 2 * np.sqrt(A.row_sums((A.values * errors) ** 2))
    cases = left < -NONZERO_SIGMAS * error
    if reached.size and np.median(left[reached]) > min(NOISELESS, scale.c):
        # Without samples, a variable may truly have no noise. Its row then fits.
        strained = scale.sampled | (remainder.row_largest >= scale.c)
        cases[reached] |= ((left <= AT_BOUND) & strained)[reached]
    variables = tuple(np.flatnonzero(cases).tolist())
    return Doubt("heywood", variables=variables) if variables else None


def _misfit(A: Nonzeros, remainder: Remainder, n: float | None) -> Doubt | None:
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
    return Doubt("misfit", figures=(float(largest),) if n is None else (float(largest), n))


def _imprecise(A: Nonzeros, errors: Vector, units: Vector) -> Doubt | None:
    error, length = (A.column_sums((each * units[A.rows]) ** 2) for each in (errors, A.values))
    weak = tuple(np.flatnonzero(np.sqrt(error / length) > IMPRECISE).tolist())
    return Doubt("imprecise", weak, figures=(IMPRECISE,)) if weak else None


def _standard_errors(A: Nonzeros, sigma: float) -> Vector:
    """Of each clear nonzero, if the rest of its column were known."""
    rest = A.column_sums(A.values**2)[A.columns] - A.values**2
    errors = sigma / np.sqrt(np.maximum(rest, sigma**2))
    return np.where(np.abs(A.values) > SIGNIFICANT * sigma, errors, 0)


def not_semidefinite(matrix: Matrix, result: Result, deadline: Deadline) -> str | None:
    """A warning, if it has a clearly negative eigenvalue. A TimeoutError if there is no telling."""
    r = len(matrix)
    if r <= QUICK_TO_CHECK:
        return checks.not_semidefinite(matrix)
    if not deadline.passed and _is_shown_by_fit(matrix, result):
        return None
    if deadline.allows(r**3 / 2) and _is_clearly_definite(matrix):
        return None
    if not deadline.allows(r**3 / 3):
        raise TimeoutError
    return checks.not_semidefinite(matrix, quick=not deadline.allows(2 * EIGENVALUES * r**3))


def _is_clearly_definite(matrix: Matrix) -> bool:
    """Cholesky is twice as quick in single precision, and a margin makes that safe."""
    from scipy.linalg.lapack import spotrf

    units, lowered = standard_deviations(matrix), np.empty(matrix.shape, dtype=np.float32)
    with np.errstate(all="ignore"):  # a matrix that is no covariance may overflow
        for band in row_bands(len(matrix)):
            lowered[band] = matrix[band] / units / units[band, None]
    np.fill_diagonal(lowered, lowered.diagonal() - DEFINITE_BY)
    factor, failure = spotrf(lowered.T, clean=False, overwrite_a=True)
    return not failure and bool(np.isfinite(factor.diagonal()).all())


def _is_shown_by_fit(matrix: Matrix, result: Result) -> bool:
    """ÂÂᵀ is semidefinite, and so is the rest if its diagonal outweighs its rows (Gershgorin)."""
    scale = Scale(standard_deviations(matrix), 0.0)
    allowed = result.noise_variance / scale.units**2 + checks.NEGATIVE_TOLERANCE
    bands = residual_bands(Nonzeros.of(result.mixing, scale.units), matrix, scale)
    with np.errstate(all="ignore"):  # a matrix that is no covariance may overflow
        return all(
            (np.abs(band.residual).sum(axis=1) <= allowed[band.rows]).all() for band in bands
        )
