"""How many columns a run found, missed and made up."""

from dataclasses import dataclass

import numpy as np

from sgica.arrays import Indices, Mask, Matrix, Vector
from sgica.solvers.sparse import MIN_IDENTIFIABLE

FOUND_WITHIN = 0.1  # relative ℓ₂ error
WRONG_BEYOND = 0.5  # relative ℓ₂ error
EXACT_WITHIN = 1e-6  # in every entry
# Two sources this close can both be found by one estimate, so they are twins.
TWINS_WITHIN = 3 * FOUND_WITHIN
SOURCES_AT_ONCE = 250  # a table of errors for 4,000 would take 128 MB


@dataclass(frozen=True, eq=False)
class Score:
    """Each column of A beside the nearest column of Â, and the other way round."""

    identifiable: Mask  # (s,) a_j has enough nonzeros to be recoverable at all
    error: Vector  # (s,) relative ℓ₂ error of the nearest estimate; infinite if there is none
    entry_error: Vector  # (s,) the largest error in any of its entries
    source: Indices  # (k,) the true column nearest to each estimate
    sign: Vector  # (k,) the sign that brings it nearest
    estimate_error: Vector  # (k,) the relative ℓ₂ error between those two

    @property
    def found(self) -> Mask:
        return self.identifiable & (self.error < FOUND_WITHIN)

    @property
    def missed(self) -> Mask:
        return self.identifiable & ~self.found

    @property
    def exact(self) -> Mask:
        return self.identifiable & (self.entry_error < EXACT_WITHIN)

    @property
    def wrong(self) -> Mask:
        """The estimates that resemble no true column."""
        return self.estimate_error > WRONG_BEYOND


def relative_errors(estimate: Matrix, truth: Matrix) -> tuple[Matrix, Mask]:
    """Return |±â_k − a_j|₂ / |a_j|₂ for all (j, k), and where − is the better sign."""
    products = truth.T @ estimate
    norms = np.einsum("ik,ik->k", estimate, estimate), (truth**2).sum(axis=0)[:, None]
    return errors_from_products(products, *norms), products < 0


def errors_from_products(products: Matrix, estimate_norms: Vector, truth_norms: Vector) -> Matrix:
    """The same errors, from the squared norms and the products âᵀa."""
    squared = (truth_norms - 2 * np.abs(products) + estimate_norms).clip(min=0)
    relative = np.divide(squared, truth_norms, np.full_like(squared, np.inf), where=truth_norms > 0)
    errors: Matrix = np.sqrt(relative)
    return errors


def score(estimate: Matrix, truth: Matrix) -> Score:
    """Compare Â, (r, k), with A, (r, s)."""
    s, k = truth.shape[1], estimate.shape[1]
    identifiable = np.count_nonzero(truth, axis=0) >= MIN_IDENTIFIABLE
    error, entry_error = np.full(s, np.inf), np.full(s, np.inf)
    source, sign, estimate_error = np.zeros(k, np.intp), np.ones(k), np.full(k, np.inf)
    for start in range(0, s if k else 0, SOURCES_AT_ONCE):
        part = slice(start, start + SOURCES_AT_ONCE)
        errors, flipped = relative_errors(estimate, truth[:, part])
        signs = np.where(flipped, -1.0, 1.0)
        error[part], nearest = errors.min(axis=1), errors.argmin(axis=1)
        misfit = estimate[:, nearest] * signs[np.arange(len(errors)), nearest] - truth[:, part]
        entry_error[part] = np.abs(misfit).max(axis=0)
        (closer,) = (errors.min(axis=0) < estimate_error).nonzero()
        best = errors.argmin(axis=0)[closer]
        source[closer], sign[closer] = start + best, signs[best, closer]
        estimate_error[closer] = errors[best, closer]
    return Score(identifiable, error, entry_error, source, sign, estimate_error)


def places(scored: Score) -> Indices:
    """Where each estimate goes beside A: at j if it is the best likeness of a_j, else past s."""
    s, wrong = scored.error.size, scored.wrong
    place = np.full(scored.source.size, -1)
    taken = np.zeros(s, dtype=bool)
    for k in np.argsort(scored.estimate_error):
        if not wrong[k] and not taken[scored.source[k]]:
            place[k] = scored.source[k]
            taken[place[k]] = True
    place[place < 0] = s + np.arange(np.count_nonzero(place < 0))
    return place


def surplus(scored: Score, estimate: Matrix, truth: Matrix) -> int:
    """How many columns of Â stand for no source: wrong ones, and second copies."""
    # A guess at an unidentifiable column is no failure.
    excused = np.count_nonzero(np.count_nonzero(truth, axis=0) == 2)
    placeless = places(scored) >= scored.error.size
    tiny = np.count_nonzero(estimate, axis=0) <= 2
    return int(placeless.sum() - min(excused, (placeless & tiny).sum()))


def recovered(scored: Score, estimate: Matrix, truth: Matrix) -> bool:
    """Every identifiable column was found, and nothing else."""
    all_found = scored.found.any() and (scored.found == scored.identifiable).all()
    return bool(all_found) and not surplus(scored, estimate, truth)


class Prospects:
    """Follows a run that never takes a column back, to tell when it cannot be `recovered`."""

    def __init__(self, truth: Matrix) -> None:
        self._truth = truth
        self._norms = (truth**2).sum(axis=0)
        self._taken: set[int] = set()  # the sources that a column of Â stands for

    def are_ended_by(self, column: Vector) -> bool:
        """Whether the run has failed once it accepts this next column, whatever comes later."""
        if np.count_nonzero(column) < MIN_IDENTIFIABLE:  # `surplus` may excuse it
            return False
        errors = self._errors_of(column)
        j = int(errors.argmin())
        if errors[j] > WRONG_BEYOND:
            return True
        is_second_copy = j in self._taken
        self._taken.add(j)
        # A rough copy leaves its source to be found by another column, and is then a second copy.
        source = self._truth[:, j]
        is_rough = errors[j] >= FOUND_WITHIN and np.count_nonzero(source) >= MIN_IDENTIFIABLE
        return bool(is_second_copy or is_rough) and not self._has_twin(source)

    def _has_twin(self, source: Vector) -> bool:
        # The source is also that close to itself.
        return bool(np.count_nonzero(self._errors_of(source) < TWINS_WITHIN) > 1)

    def _errors_of(self, column: Vector) -> Vector:
        return errors_from_products(column @ self._truth, column @ column, self._norms)
