"""Standard units, in which every entry of the matrix has the same noise level σ, and that level.

They are mostly the units of the correlations. The rules for finding σ without n are our own.
"""

import math
from dataclasses import dataclass

import numpy as np

from sgica.arrays import Mask, Matrix, Vector, row_bands
from sgica.solvers.noise import ROWS_READ, NoiseLevel, measure_noise, rounding_of, spread_of_zeros

# The σ of an exact matrix leaves room for the round-off of thousands of deflations.
EXACT_SIGMA = 1e-10
# An entry is nonzero from this many σ. Noise gets there once in 16,000 entries.
NONZERO_SIGMAS = 4.0
# A band of this many σ around a line keeps 99% of the points that belong to it.
BAND_SIGMAS = 2.5
# Entries that seem to be rounded more coarsely than this may be a textbook's exact numbers.
COARSE_ROUNDING = 0.005
# If the zeros spread by less than this, one entry at round-off level may be chance, and does not
# show that the matrix is exact.
TINY_NOISE = 1e-3
# No rounding gives a correlation beyond this, so the diagonal then says nothing about the scale.
IMPOSSIBLE_CORRELATION = 2.0
# An estimate of σ under this share of another is smaller by more than chance.
CLEARLY_SMALLER = 0.7
# Partial correlations are used only with this many variables, and no eigenvalue below SINGULAR.
MIN_FOR_PARTIALS = 10
SINGULAR = 1e-6


@dataclass(frozen=True, eq=False)
class Scale:
    """Entry (i, j), divided by units[i] · units[j], is off by about σ."""

    units: Vector
    sigma: float
    sampled: bool = False  # the noise comes from sampling, not from rounding
    guessed: bool = False  # σ is the spread of the small entries, which may be signal

    @property
    def c(self) -> float:
        """The least entry that counts as nonzero."""
        return NONZERO_SIGMAS * self.sigma

    @property
    def band(self) -> float:
        """How far a value may be from a prediction and still agree with it."""
        return BAND_SIGMAS * self.sigma

    @property
    def is_exact(self) -> bool:
        return self.sigma <= EXACT_SIGMA

    def standardise(self, covariance: Matrix) -> Matrix:
        """The correlations, with zeros on the diagonal, where D hides."""
        correlations = np.empty(covariance.shape)
        for band in row_bands(len(covariance)):
            correlations[band] = self.standardise_rows(covariance, band)
        return correlations

    def standardise_rows(self, covariance: Matrix, band: slice) -> Matrix:
        correlations: Matrix = covariance[band] / np.outer(self.units[band], self.units)
        np.fill_diagonal(correlations[:, band], 0)
        return correlations


def choose_scale(covariance: Matrix, n: float | None) -> Scale:
    """σ is the larger of two errors: that of sampling, and that of the last digit written down."""
    units = _standard_deviations(covariance)
    sampling = 0.0 if n is None else 1 / math.sqrt(n)
    varying = np.flatnonzero(covariance.diagonal() > 0)
    if n == math.inf or varying.size < 2:
        return Scale(units, max(sampling, EXACT_SIGMA), sampled=sampling > EXACT_SIGMA)

    rows = varying[:: math.ceil(varying.size / ROWS_READ)]
    entries = covariance[np.ix_(rows, varying)]
    relative, absolute, _ = rounding_of(entries[entries != 0])
    rounding = max(relative, absolute / float(np.median(units[varying])) ** 2)
    # With n and many digits, it does not matter how the matrix looks, and looking takes time.
    must_look = n is None or rounding > COARSE_ROUNDING
    looks_exact = must_look and measure_noise(covariance, None) == NoiseLevel(0.0, 0.0)
    if looks_exact and rounding > COARSE_ROUNDING:
        rounding = absolute = 0.0
    if n is None:
        correlations = entries / np.outer(units[rows], units[varying])
        # A zero that was rounded stands for anything up to the rounding error.
        correlations[correlations == 0] = 0 if absolute == 0 else rounding / 2
        sampling = _guess_sampling(correlations, rows[:, None] == varying, looks_exact)

    sigma = max(sampling, rounding, EXACT_SIGMA)
    # A fixed number of decimals is coarser for a small variable. A larger unit evens that out.
    units = np.maximum(units, math.sqrt(absolute / sigma))
    sampled = sampling > max(rounding, EXACT_SIGMA)
    return Scale(units, sigma, sampled, guessed=sampled and n is None)


def _guess_sampling(correlations: Matrix, diagonal: Mask, looks_exact: bool) -> float:
    """The spread of the zeros in some rows of the correlations: 1/√n, for a sample."""
    spread = spread_of_zeros(np.abs(correlations[~diagonal]))
    if looks_exact:
        return spread if EXACT_SIGMA < spread < TINY_NOISE else 0.0
    partial = _spread_of_partials(correlations[:, diagonal.any(axis=0)])
    return partial if partial < CLEARLY_SMALLER * spread else spread


def _spread_of_partials(correlations: Matrix) -> float:
    """The spread of the zeros among the partial correlations, or infinity if they are of no use.

    They have the same noise as the correlations. But they stay small where a few sources reach all
    variables, and leave no correlation near zero.
    """
    if len(correlations) < MIN_FOR_PARTIALS or np.linalg.eigvalsh(correlations)[0] < SINGULAR:
        return math.inf
    precision = np.linalg.inv(correlations)
    spread = np.sqrt(precision.diagonal())
    partials = precision / np.outer(spread, spread)
    return spread_of_zeros(np.abs(partials[np.triu_indices(len(partials), 1)]))


def _standard_deviations(covariance: Matrix) -> Vector:
    units: Vector = np.sqrt(covariance.diagonal())
    if has_correlation_beyond(covariance, IMPOSSIBLE_CORRELATION):
        units = np.sqrt(np.maximum(covariance.max(axis=1), -covariance.min(axis=1)))
    return np.where(units > 0, units, 1.0)


def has_correlation_beyond(covariance: Matrix, limit: float) -> bool:
    units = np.sqrt(covariance.diagonal())
    return any(
        (np.abs(covariance[b, : b.stop]) / limit > np.outer(units[b], units[: b.stop])).any()
        for b in row_bands(len(covariance))
    )
