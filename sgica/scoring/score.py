"""How many columns a run found, missed and made up."""

from dataclasses import dataclass

import numpy as np

from sgica.arrays import Indices, Mask, Matrix, Vector
from sgica.solvers.sparse import MIN_IDENTIFIABLE

FOUND_WITHIN = 0.1  # relative ℓ₂ error
WRONG_BEYOND = 0.5  # relative ℓ₂ error
EXACT_WITHIN = 1e-6  # in every entry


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
    def exact(self) -> Mask:
        return self.identifiable & (self.entry_error < EXACT_WITHIN)

    @property
    def wrong(self) -> Mask:
        """The estimates that resemble no true column."""
        return self.estimate_error > WRONG_BEYOND


def relative_errors(estimate: Matrix, truth: Matrix) -> tuple[Matrix, Mask]:
    """Return |±â_k − a_j|₂ / |a_j|₂ for all (j, k), and where − is the better sign."""
    products = truth.T @ estimate
    norms = (estimate**2).sum(axis=0), (truth**2).sum(axis=0)[:, None]
    flipped = products < 0
    return errors_from_products(products, *norms), flipped


def errors_from_products(products: Matrix, estimate_norms: Vector, truth_norms: Vector) -> Matrix:
    """The same errors, from the squared norms and the products âᵀa, which they overwrite."""
    squared: Matrix = np.abs(products, out=products)  # at s = 4,000, each copy is 128 MB
    squared *= -2
    squared += truth_norms
    squared += estimate_norms
    np.divide(squared.clip(min=0, out=squared), truth_norms, out=squared, where=truth_norms > 0)
    np.copyto(squared, np.inf, where=truth_norms <= 0)
    return np.sqrt(squared, out=squared)


def score(estimate: Matrix, truth: Matrix) -> Score:
    """Compare Â, (r, k), with A, (r, s)."""
    s, k = truth.shape[1], estimate.shape[1]
    identifiable = np.count_nonzero(truth, axis=0) >= MIN_IDENTIFIABLE
    if k == 0:
        nothing = np.zeros(0)
        missed = np.full(s, np.inf)
        return Score(identifiable, missed, missed, nothing.astype(np.intp), nothing, nothing)

    errors, flipped = relative_errors(estimate, truth)
    error, estimate_error, nearest = errors.min(axis=1), errors.min(axis=0), errors.argmin(axis=1)
    source = (errors == estimate_error).argmax(axis=0)  # `argmin` would copy all of them
    del errors
    misfit = estimate[:, nearest] * np.where(flipped[np.arange(s), nearest], -1, 1)
    misfit -= truth
    entry_error = np.abs(misfit, out=misfit).max(axis=0)
    sign = np.where(flipped[source, np.arange(k)], -1.0, 1.0)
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


def rules_out_recovery(column: Vector, truth: Matrix) -> bool:
    """Whether every Â that holds this column has a surplus."""
    errors, _ = relative_errors(column[:, None], truth)
    return bool(np.count_nonzero(column) > 2 and (errors > WRONG_BEYOND).all())


def recovered(scored: Score, estimate: Matrix, truth: Matrix) -> bool:
    """Every identifiable column was found, and nothing else."""
    all_found = scored.found.any() and (scored.found == scored.identifiable).all()
    return bool(all_found) and not surplus(scored, estimate, truth)
