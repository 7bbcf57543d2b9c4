"""Reasons why a result may not be the answer, whichever method gave it.

A zero residual proves nothing, since every rotation of Â leaves the same one. So most of these
checks look at Â itself, in standard units. They are our own, and `result.Doubt` words them.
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

# A column counts as found if its relative error is within this.
CLOSE_ENOUGH = 0.1
# With this relative standard error, a column is often not close enough.
IMPRECISE = 0.07
# A turn of two columns is a rival if it makes this many zeros for each zero that it fills.
NEARLY_AS_SPARSE = 2 / 3
# Only this many pairs of columns are turned: those that overlap most.
MAX_PAIRS_TURNED = 200
# A column contains another if it has this share of its rows. Noise may hide the rest.
NEARLY_ALL = 0.75
# Variables are neighbours if they are at most this many places apart.
NEIGHBOURS = 3
# A chain has at least this many overlapping columns.
FEWEST_LINKS = 5
# If most variables have under this share of noise, it is not odd that one has none.
NOISELESS = 0.1
# Up to this many variables, all checks together take a moment, and the time limit is ignored.
QUICK_TO_CHECK = 1000
# An eigenvalue of the correlations above this is positive beyond single precision's round-off.
DEFINITE_BY = 1e-4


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
        overlaps = clear.overlaps()
        errors = _standard_errors(A, scale.sigma)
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
    # A column's core is the rows of its three largest entries, if they are neighbours.
    cores = {}
    for j, span in enumerate(A.spans()):
        core = A.rows[span][np.argsort(-np.abs(A.values[span]))[:MIN_IDENTIFIABLE]]
        if core.size == MIN_IDENTIFIABLE and np.ptp(core) <= NEIGHBOURS:
            cores[j] = core
    if len(cores) < FEWEST_LINKS:
        return None
    uses = np.bincount(np.concatenate(list(cores.values())))
    links = tuple(j for j, core in cores.items() if uses[core].max() > 1)
    from scipy.special import bdtrc

    # This is the chance that three random rows are neighbours. bdtrc(m − 1, k, p) is the chance of
    # m or more successes in k trials.
    chance = min(r * math.comb(NEIGHBOURS, 2) / math.comb(r, MIN_IDENTIFIABLE), 1)
    if len(links) < FEWEST_LINKS or bdtrc(len(links) - 1, k, chance) > FALSE_ALARM:
        return None
    return Doubt("chained", links, figures=(k,))


def _rotatable(A: Nonzeros, overlaps: Overlaps, sigma: float) -> Doubt | None:
    """Look for two columns that some rotation leaves about as sparse.

    A turn fills a zero in each row that only one of them reaches. It may make a zero in rows that
    both reach.
    """
    sizes, spans = A.sizes(), A.spans()
    two = overlaps.shared >= 2
    first, second, shared = overlaps.first[two], overlaps.second[two], overlaps.shared[two]
    needed = np.maximum(NEARLY_AS_SPARSE * (sizes[first] + sizes[second] - 2 * shared), 2)
    candidates = np.flatnonzero((shared >= needed) & (first < second))
    most_overlap_first = np.argsort(-shared[candidates] / needed[candidates], kind="stable")
    for t in candidates[most_overlap_first][:MAX_PAIRS_TURNED]:
        j, k = spans[first[t]], spans[second[t]]
        _, in_j, in_k = np.intersect1d(A.rows[j], A.rows[k], True, return_indices=True)
        # Take the shared rows as complex numbers, and try each turn that lays one on an axis.
        points = A.values[j][in_j] + 1j * A.values[k][in_k]
        turned = points * (points.conj() / np.abs(points))[:, None]
        emptied = np.minimum(np.abs(turned.real), np.abs(turned.imag)) <= SIGNIFICANT * sigma
        if emptied.sum(axis=1).max() >= needed[t]:
            return Doubt("rotatable", (int(first[t]), int(second[t])))
    return None


def _nested(A: Nonzeros, overlaps: Overlaps) -> Doubt | None:
    """Look for a column that contains another's rows, as correlated sources cause.

    They can be written as independent sources only by mixing their columns.
    """
    r, k = A.shape
    if k < 2:
        return None
    density = A.values.size / (r * k)

    inner, outer, common = overlaps
    size = A.sizes()[inner]
    worst = _beyond_chance(common, size, density, looks=math.comb(k, 2))
    if worst is not None:
        columns = (int(outer[worst]), int(inner[worst]))
        return Doubt("nested", columns, figures=(float(common[worst]), float(size[worst])))

    # Each inner column may be too short to tell. So compare each column with all others together.
    columns_in_row = np.bincount(A.rows, minlength=r)
    common = A.column_sums((columns_in_row[A.rows] > 1).astype(float))
    size = np.count_nonzero(columns_in_row) - A.sizes() + common
    worst = _beyond_chance(common, size, density, looks=k)
    if worst is None:
        return None
    return Doubt("nested", (worst,), figures=(float(common[worst]), float(size[worst])))


def _beyond_chance(common: Vector, size: Vector, density: float, looks: int) -> int | None:
    """The case that chance explains least, or None if chance explains them all.

    In case t, a column has `common[t]` of a set of `size[t]` rows. By chance it would have each
    with the probability `density`. `looks` is the number of cases searched (Bonferroni's
    correction).
    """
    inside = np.flatnonzero((common >= NEARLY_ALL * size) & (common > 0))
    if not inside.size:
        return None
    from scipy.special import bdtrc  # slow to import, and seldom needed

    chances = bdtrc(common[inside].astype(int) - 1, size[inside].astype(int), density)
    return int(inside[chances.argmin()]) if chances.min() * looks <= FALSE_ALARM else None


def _heywood(A: Nonzeros, errors: Vector, D: Vector, remainder: Remainder) -> Doubt | None:
    """Look for variables of which Â explains the whole variance, or more: see `heywood.py`.

    The paper's method may explain more. The other methods stop at the bound.
    """
    scale, reached = remainder.scale, np.unique(A.rows)
    left = D / scale.units**2
    error = scale.sigma + 2 * np.sqrt(A.row_sums((A.values * errors) ** 2))
    cases = left < -NONZERO_SIGMAS * error
    if reached.size and np.median(left[reached]) > min(NOISELESS, scale.c):
        # Without samples, a variable may truly have no noise. Its row then fits.
        is_suspicious = scale.sampled | (remainder.row_largest >= scale.c)
        cases[reached] |= ((left <= AT_BOUND) & is_suspicious)[reached]
    variables = tuple(np.flatnonzero(cases).tolist())
    return Doubt("heywood", variables=variables) if variables else None


def _misfit(A: Nonzeros, remainder: Remainder, n: float | None) -> Doubt | None:
    """Look for a residual that is more than noise. It also fills `remainder`, for `_heywood`."""
    scale, largest = remainder.scale, 0.0
    products = replace(A, values=np.abs(A.values)).gram_bands()
    for band in residual_bands(A, remainder.covariance, scale):
        largest = max(largest, band.residual.max(), -band.residual.min())
        if scale.sampled:
            # Columns that are close enough count as right, so forgive what their error may leave.
            leeway = CLOSE_ENOUGH * next(products)
            band = band._replace(residual=band.residual - band.residual.clip(-leeway, leeway))
        remainder.add(band)
    if remainder.is_noise or remainder.lone_entries():
        return None
    return Doubt("misfit", figures=(float(largest),) if n is None else (float(largest), n))


def _imprecise(A: Nonzeros, errors: Vector, units: Vector) -> Doubt | None:
    squared_error = A.column_sums((errors * units[A.rows]) ** 2)
    squared_length = A.column_sums((A.values * units[A.rows]) ** 2)
    relative_error = np.sqrt(squared_error / squared_length)
    weak = tuple(np.flatnonzero(relative_error > IMPRECISE).tolist())
    return Doubt("imprecise", weak, figures=(IMPRECISE,)) if weak else None


def _standard_errors(A: Nonzeros, sigma: float) -> Vector:
    """The standard error of each significant nonzero, if the rest of its column were known."""
    rest = A.column_sums(A.values**2)[A.columns] - A.values**2
    errors = sigma / np.sqrt(np.maximum(rest, sigma**2))
    return np.where(np.abs(A.values) > SIGNIFICANT * sigma, errors, 0)


def not_semidefinite(matrix: Matrix, result: Result, deadline: Deadline) -> str | None:
    """A warning if the matrix has a clearly negative eigenvalue, or else None.

    For a large matrix the cheapest tests go first. It raises a TimeoutError if there is no time to
    find out.
    """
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
    """Test by Cholesky in single precision, which is twice as quick. A margin makes that safe."""
    from scipy.linalg.lapack import spotrf

    units, lowered = standard_deviations(matrix), np.empty(matrix.shape, dtype=np.float32)
    with np.errstate(all="ignore"):  # a matrix that is no covariance may overflow
        for band in row_bands(len(matrix)):
            lowered[band] = matrix[band] / units / units[band, None]
    np.fill_diagonal(lowered, lowered.diagonal() - DEFINITE_BY)
    factor, failure = spotrf(lowered.T, clean=False, overwrite_a=True)
    return not failure and bool(np.isfinite(factor.diagonal()).all())


def _is_shown_by_fit(matrix: Matrix, result: Result) -> bool:
    """Whether the fit proves the matrix semidefinite.

    ÂÂᵀ always is. By Gershgorin's theorem, so is the rest if each diagonal entry outweighs its row.
    """
    scale = Scale(standard_deviations(matrix), 0.0)
    allowed = result.noise_variance / scale.units**2 + checks.NEGATIVE_TOLERANCE
    bands = residual_bands(Nonzeros.of(result.mixing, scale.units), matrix, scale)
    with np.errstate(all="ignore"):  # a matrix that is no covariance may overflow
        return all(
            (np.abs(band.residual).sum(axis=1) <= allowed[band.rows]).all() for band in bands
        )
