"""Which entries to try: strong ones first, with some luck, and rarely the same one twice."""

from collections.abc import Iterator

import numpy as np

from sgica.arrays import Mask, Matrix, Pair

LUCK = 0.5  # spread of the random factor on an entry's size, in logs: seeds take different paths
RETRY_HANDICAP = 1.0  # each earlier try makes an entry count e times smaller
MAX_PAIRS = 20_000  # a round ends long before it has tried so many, and sorting more is slow


class PairPicker:
    """Offers the nonzero entries of a residual, which may change between offers."""

    def __init__(self, residual: Matrix, nonzero: Mask, rng: np.random.Generator) -> None:
        self._residual, self._nonzero, self._rng = residual, nonzero, rng
        self._tries = np.zeros(residual.shape, dtype=np.uint16)

    def one_round(self) -> Iterator[Pair]:
        """Each entry that is nonzero now, at most once, unless it has gone by its turn."""
        rows, columns = np.divmod(np.flatnonzero(self._nonzero), len(self._nonzero))
        rows, columns = rows[rows < columns], columns[rows < columns]
        promise = np.log(np.abs(self._residual[rows, columns]))
        promise += LUCK * self._rng.standard_normal(rows.size)
        promise -= RETRY_HANDICAP * self._tries[rows, columns]
        best = np.argpartition(-promise, min(MAX_PAIRS, rows.size - 1))[:MAX_PAIRS]
        for t in best[np.argsort(-promise[best])]:
            i1, i2 = int(rows[t]), int(columns[t])
            if self._nonzero[i1, i2]:
                self._tries[i1, i2] += 1
                yield i1, i2
