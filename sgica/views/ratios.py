"""Step 2: the ratios Σ(·, L) / γ_{i₁}(L), and one row of them with its median or consensus."""

from dataclasses import dataclass

import numpy as np

from sgica.arrays import Indices, Labels, Mask, Matrix, Vector
from sgica.events import ColumnEstimated
from sgica.runs.attempt import Scene
from sgica.scoring.diagnosis import contaminated


@dataclass(frozen=True, eq=False)
class Ratios:
    table: Matrix  # (r, |L|); each column is a noisy copy of ã
    L: Indices
    row: int  # the row i that is looked at closely
    direction: Vector  # ã, as the solver recorded it
    spoiled: Mask | None  # which of the row's ratios are contaminated
    true_value: float | None  # a_j(i) / a_j(i₁)
    estimator: str  # what the solver takes of a row's ratios
    labels: Labels


def ratios(scene: Scene, row: int | None) -> Ratios | None:
    """None if the attempt ended before step 2, or its column does not reach row i₁.

    Without a `row`, an instructive one is picked.
    """
    estimated = scene.attempt.find(ColumnEstimated)
    i1 = scene.attempt.chosen.i1
    if estimated is None or estimated.direction[i1] == 0:
        return None
    table = scene.residual[:, scene.L] / scene.residual[i1, scene.L]
    if row is None:
        row = _instructive_row(scene, table, estimated.direction)

    spoiled, true_value = None, None
    A, diagnosis, j = scene.mixing, scene.diagnosis, scene.source
    if A is not None and diagnosis is not None and j is not None and A[i1, j] != 0:
        spoiled = contaminated(A, diagnosis, i1, row, scene.L, table[row])
        true_value = float(A[row, j] / A[i1, j])
    estimator = "consensus" if scene.refined else "median"
    return Ratios(
        table, scene.L, row, estimated.direction, spoiled, true_value, estimator, scene.labels
    )


def _instructive_row(scene: Scene, table: Matrix, direction: Vector) -> int:
    """The row that went most wrong, or else a large one whose median had outliers to ignore."""
    if scene.diagnosis and not scene.diagnosis.right and scene.diagnosis.worst_row is not None:
        return scene.diagnosis.worst_row
    outliers = (np.abs(table - direction[:, None]) > 0.2 * np.abs(direction)[:, None]).sum(axis=1)
    interest = np.abs(direction) * np.minimum(outliers + 0.01, 3)
    interest[list(scene.attempt.pair)] = -1
    return int(interest.argmax())
