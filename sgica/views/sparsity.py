"""How the supports of a mixing matrix shape its covariance."""

from dataclasses import dataclass

import numpy as np

from sgica.arrays import Indices, Labels, Mask, Matrix
from sgica.runs.link import Shown
from sgica.runs.run import Run


def block_order(supports: Mask, first: int | None = None) -> Indices:
    """An order of the rows that gathers each source's rows, and source `first`'s completely."""
    r, s = supports.shape
    if s == 0:
        return np.arange(r)
    sources = np.arange(s) if first is None else np.r_[first, np.delete(np.arange(s), first)]
    # Gray-code order: the rows that a source shares with the next one end up between the two.
    gray = np.logical_xor.accumulate(supports[:, sources], axis=1)
    return np.lexsort(np.packbits(~gray, axis=1).T[::-1])


@dataclass(frozen=True, eq=False)
class Sparsity:
    """The two matrices, in their original order, and the order in which to draw their rows."""

    mixing: Matrix  # A, or Â when the truth is hidden
    mixing_name: str
    supports: Mask
    covariance: Matrix
    covariance_name: str
    order: Indices
    source: int | None
    labels: Labels


def sparsity(run: Run, shown: Shown, source: int | None, reorder: bool) -> Sparsity:
    if run.truth:
        mixing, name, supports = run.truth.mixing, "A", run.truth.mixing != 0
    else:
        mixing, name, supports = run.result.mixing, "Â", run.estimated_supports()

    covariance, title = run.trace.covariance, run.symbol
    if shown == "population" and run.truth:
        covariance, title = run.truth.population, "Σ"
    elif shown == "thresholded":
        least = run.started.c * np.outer(run.started.units, run.started.units)
        covariance = np.where(np.abs(covariance) >= least, covariance, 0)
        title = f"{run.symbol}, thresholded"

    order = block_order(supports, source) if reorder else np.arange(len(mixing))
    return Sparsity(mixing, name, supports, covariance, title, order, source, run.labels)
