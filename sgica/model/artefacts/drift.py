"""Variables that drift from row to row, and so correlate by chance far beyond 1/√n.

For two unrelated series, the variance of their correlation is the sum over all frequencies of the
product of their shares of power. This is Bartlett's formula, written with the spectra.
"""

import math

import numpy as np

from sgica.arrays import Matrix, Vector, row_bands

SIGNIFICANT = 4.0  # standard errors
FEWEST_ON_A_SIDE = 15  # values above the mean, and below it
INFLATED = 1.5  # times the error of independent rows: below this, drift does little harm
FREQUENCY_BANDS = 200


def drifting(X: Matrix) -> tuple[int, ...]:
    """The columns with a correlation that seems clear, but that their drift could have made."""
    slow = [j for j, column in enumerate(X.T) if _stays_on_one_side(column)]
    if len(slow) < 2:
        return ()
    sizes, error = np.abs(_correlations(X, slow)), 1 / math.sqrt(len(X))
    spectra = np.array([_spectrum(X[:, j]) for j in slow])
    true_error = np.sqrt(spectra @ spectra.T)
    seems_clear = sizes > SIGNIFICANT * error
    may_be_chance = (sizes < SIGNIFICANT * true_error) & (true_error > INFLATED * error)
    doubtful = seems_clear & may_be_chance
    np.fill_diagonal(doubtful, False)
    return tuple(slow[k] for k in np.flatnonzero(doubtful.any(axis=0)))


def _stays_on_one_side(column: Vector) -> bool:
    """Wald and Wolfowitz's runs test, which no skew and no heavy tail can mislead."""
    values = column[~np.isnan(column)]
    above = values > values.mean()
    n, count = len(values), int(above.sum())
    if min(count, n - count) < FEWEST_ON_A_SIDE:
        return False
    expected = 2 * count * (n - count) / n
    error = math.sqrt(expected * (expected - 1) / (n - 1))
    return bool(np.count_nonzero(np.diff(above)) < expected - SIGNIFICANT * error)


def _correlations(X: Matrix, columns: list[int]) -> Matrix:
    means = np.array([np.nanmean(X[:, j]) for j in columns])
    products = np.zeros((len(columns), len(columns)))
    for band in row_bands(*X.shape, at_least=len(columns)):
        centred = np.nan_to_num(X[band, columns] - means)
        products += centred.T @ centred
    spread = np.sqrt(products.diagonal()).clip(min=1e-150)
    correlations: Matrix = products / spread / spread[:, None]
    return correlations


def _spectrum(column: Vector) -> Vector:
    """Shares of power in bands of frequencies, scaled so that a dot product is Bartlett's sum."""
    centred = np.nan_to_num(column - np.nanmean(column))
    power = np.abs(np.fft.rfft(centred / np.abs(centred).max())) ** 2
    edges = np.unique(np.geomspace(1, len(power), FREQUENCY_BANDS).round().astype(int))
    shares = np.add.reduceat(power, edges[:-1]) / power[1:].sum()
    scaled: Vector = shares / np.sqrt(2 * np.diff(edges))
    return scaled
