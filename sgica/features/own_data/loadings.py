"""Â as a factor analyst reads it: a table of loadings, sorted by source."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from sgica.arrays import Indices, Matrix, Vector
from sgica.solvers.heywood import possible_mixing

SMALL = 0.3  # the customary size below which a loading is left blank
LEGEND = (
    f"A loading is a variable's correlation with a source. Those under {SMALL} are blank, except "
    "a variable's largest. “Explained” is the share of variance that the sources account for."
)


@dataclass(frozen=True, eq=False)
class Loadings:
    """The rows are sorted. The columns keep the numbers that they have in Â and in its doubts."""

    labels: tuple[str, ...]
    values: Matrix  # (r, k): Â, each row over its variable's standard deviation; NaN if blank
    homes: Indices  # (r,): the source that each variable loads on most, or k if on none
    explained: Vector  # (r,): of each variable, blank entries included; NaN for a constant
    carried: Vector  # (k,): each source's share of all the variance, in standard units

    def rows(self, most_rows: int | None = None, most: int | None = None) -> Iterator[list[str]]:
        """The header, the variables and the sources' shares as text, for the first sources."""
        carried = self.carried[:most]
        yield ["variable", *(f"source_{j}" for j in range(carried.size)), "explained"]
        for i, label in enumerate(self.labels[:most_rows]):
            entries = ["" if math.isnan(x) else f"{x:.2f}" for x in self.values[i, :most].tolist()]
            yield [label, *entries, _share(self.explained[i])]
        yield ["explained", *map(_share, carried), _share(self.carried.sum())]


def loadings(mixing: Matrix, covariance: Matrix, labels: Sequence[str]) -> Loadings:
    """
    >>> A = np.array([[0.1, 0.8], [0.6, 0.0], [-0.9, 0.3]])
    >>> for row in loadings(A, np.eye(3), "abc").rows():
    ...     print(row)
    ['variable', 'source_0', 'source_1', 'explained']
    ['c', '-0.90', '0.30', '90%']
    ['b', '0.60', '', '36%']
    ['a', '', '0.80', '65%']
    ['explained', '39%', '24%', '64%']
    """
    varies = covariance.diagonal() > 0
    mixing = possible_mixing(mixing, covariance)
    standard = mixing / np.sqrt(np.where(varies, covariance.diagonal(), np.inf))[:, None]
    sizes = np.abs(standard)
    largest = sizes.max(axis=1, initial=0)
    homes = np.column_stack([sizes, largest == 0]).argmax(axis=1)
    is_shown = (sizes > 0) & (sizes >= np.minimum(largest, SMALL)[:, None])
    order = np.lexsort((-largest, homes))
    return Loadings(
        labels=tuple(labels[i] for i in order.tolist()),
        values=np.where(is_shown, standard, np.nan)[order],
        homes=homes[order],
        explained=np.where(varies, (standard**2).sum(axis=1), np.nan)[order],
        carried=(standard**2).sum(axis=0) / max(varies.sum(), 1),
    )


def _share(value: float) -> str:
    return "" if math.isnan(value) else f"{value:.0%}"
