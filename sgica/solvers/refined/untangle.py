"""Two columns and any rotation of them explain the same entries. Keep the sparsest rotation."""

import numpy as np

from sgica.arrays import Matrix
from sgica.solvers.refined.column import FEWEST_ROWS, SIGNIFICANT, Column, significant_columns
from sgica.solvers.refined.fit import Fit
from sgica.solvers.refined.revisit import WORTH_A_REVISION

TANGLED = 0.6  # share of the shorter support that lies in the longer; by chance it is about θ
MOST_ANGLES = 32  # the farthest rows give the sharpest angles


def untangle(fit: Fit) -> None:
    """Rotate each two columns that nearly contain one another. Two copies of one column merge."""
    for one, other in tangled_pairs(fit):
        if fit.out_of_time:
            return
        if one not in fit.columns or other not in fit.columns:
            continue
        old = [fit.columns[one], fit.columns[other]]
        new = _sparsest_rotation(old, len(fit.residual), fit.scale.sigma)
        if new and _gain(fit, old, new) > WORTH_A_REVISION:
            for key, column in zip((one, other), new, strict=False):
                fit.revise(key, column)
            if len(new) == 1:
                fit.withdraw(other, "merged")


def tangled_pairs(fit: Fit) -> list[list[int]]:
    """The ids of each two columns of which one's support lies mostly in the other's."""
    from scipy.sparse import csr_array, triu

    if len(fit.columns) < 2:
        return []
    sizes = np.array([column.rows.size for column in fit.columns.values()])
    rows = np.concatenate([column.rows for column in fit.columns.values()])
    supports = csr_array((np.ones(rows.size), rows, np.append(0, sizes.cumsum())))
    shared = triu(supports @ supports.T, k=1)
    tangled = shared.data >= TANGLED * np.minimum(sizes[shared.row], sizes[shared.col])
    tangled &= shared.data >= FEWEST_ROWS
    positions = np.column_stack([shared.row[tangled], shared.col[tangled]])
    pairs: list[list[int]] = np.array(list(fit.columns))[positions].tolist()
    return pairs


def _sparsest_rotation(pair: list[Column], r: int, sigma: float) -> list[Column]:
    """Each row proposes the rotation that puts a zero in it. The result may be one column."""
    rows = np.union1d(pair[0].rows, pair[1].rows)
    x, y = (column.dense(r)[rows] for column in pair)
    farthest = np.argsort(-np.hypot(x, y))[:MOST_ANGLES]
    angles = np.arctan2(y, x)[farthest, None]
    rotated = np.stack(
        [np.cos(angles) * x + np.sin(angles) * y, np.cos(angles) * y - np.sin(angles) * x], axis=1
    )
    soft_counts = np.log1p((rotated / (SIGNIFICANT * sigma)) ** 2).sum(axis=(1, 2))
    return significant_columns(rows, rotated[soft_counts.argmin()].T, sigma)


def _gain(fit: Fit, old: list[Column], new: list[Column]) -> float:
    rows = np.union1d(old[0].rows, old[1].rows)

    def explained(columns: list[Column]) -> Matrix:
        A = np.array([column.dense(len(fit.residual))[rows] for column in columns])
        return A.T @ A * ~np.eye(rows.size, dtype=bool)

    def price(columns: list[Column]) -> float:
        return sum(column.rows.size * fit.cost.price(column.values) for column in columns)

    block = fit.residual[np.ix_(rows, rows)]
    saving = fit.cost(block) - fit.cost(block + explained(old) - explained(new))
    return float(saving.sum()) / 2 + price(old) - price(new)
