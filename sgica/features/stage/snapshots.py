"""A run of the rotation method: its factor at each step, laid out to be compared with A."""

from dataclasses import dataclass

import numpy as np

from sgica.arrays import Indices, Matrix, Vector
from sgica.drawing.shading import Scale, mixing_scale
from sgica.events import FactorChosen, FactorTurned
from sgica.runs.run import Run
from sgica.wording import counted

CURVE_TITLE = "Density: the share of entries clear of 0"
GOAL_NAME = "A, measured alike"


@dataclass(frozen=True, eq=False)
class Snapshots:
    """A large factor is recorded in part. A and Â are then cut to that part, and `note` says so."""

    steps: Indices  # at which the trace holds a picture
    turns: Indices
    densities: Vector
    factors: list[Matrix]
    estimate: Matrix  # as wide as the factors, with its columns in the same places
    returned: int  # the columns of the whole Â, of which `estimate` may hold only some
    truth: Matrix | None
    goal: float | None  # the density that the factor has if it turns into A
    scale: Scale
    note: str

    def reached(self, step: int) -> int:
        """How many of the pictures have been shown by this step."""
        return int(np.searchsorted(self.steps, step, side="right"))

    def picture(self, step: int) -> tuple[str, Matrix]:
        """The title and the entries: nothing yet, then the factor, and in the end Â."""
        if not self.factors or step > self.steps[-1]:
            return f"Â: {counted(self.returned, 'column')}", self.estimate
        if step < self.steps[0]:
            return "Z: no factor yet", np.zeros_like(self.estimate)
        latest = self.reached(step) - 1
        return f"Z, after {counted(int(self.turns[latest]), 'turn')}", self.factors[latest]


def snapshots_of(run: Run) -> Snapshots:
    units, mixing = run.started.units[:, None], run.result.mixing
    truth = run.truth.mixing if run.truth else None
    turned = {
        step: event for step, event in enumerate(run.trace) if isinstance(event, FactorTurned)
    }
    factors = [
        event.levels * event.quantum * units[: len(event.levels)] for event in turned.values()
    ]
    last = factors[-1] if factors else mixing
    width = next(event.width for event in run.trace if isinstance(event, FactorChosen))
    goal = _density(truth / units, width) if truth is not None and factors else None

    rows, columns = last.shape
    parts = [f"the first {rows} rows"] if rows < len(mixing) else []
    mixing, truth = mixing[:rows], None if truth is None else truth[:rows]
    if factors and columns < width:
        # The note stands under Z, Â and A alike, so it gives the total of none of them.
        parts.append(f"at most {columns} columns")
        mixing = mixing[:, :columns]
        if truth is not None:
            truth = truth[:, np.sort(_partners(last, truth)[1])]

    places = max(columns, mixing.shape[1], 1 if truth is None else truth.shape[1])
    arrangement = _arrangement(last, truth, places)
    return Snapshots(
        np.array(list(turned), dtype=np.intp),
        np.array([event.turns for event in turned.values()], dtype=np.intp),
        np.array([event.density for event in turned.values()]),
        [factor @ arrangement for factor in factors],
        mixing @ _arrangement(mixing, truth, places),
        run.result.mixing.shape[1],
        truth,
        goal,
        mixing_scale(truth if truth is not None else last),
        f"only {', and '.join(parts)}" if parts else "",
    )


def _partners(factor: Matrix, truth: Matrix) -> tuple[Indices, Indices]:
    from scipy.optimize import linear_sum_assignment

    own, true = linear_sum_assignment(np.abs(factor.T @ truth), maximize=True)
    return own, true


def _arrangement(factor: Matrix, truth: Matrix | None, places: int) -> Matrix:
    """The signed permutation that gives each column the place and sign of its likeness in A."""
    count = factor.shape[1]
    if truth is None:
        return np.eye(count, places)
    own, true = _partners(factor, truth)
    spare = np.setdiff1d(np.arange(count), own)
    arrangement = np.zeros((count, places))
    arrangement[own, true] = np.where((factor[:, own] * truth[:, true]).sum(axis=0) < 0, -1, 1)
    arrangement[spare, truth.shape[1] + np.arange(spare.size)] = 1
    return arrangement


def _density(A: Matrix, width: int) -> float:
    """As `FactorTurned` defines it, with zeros for the factor's spare columns."""
    size = len(A) * max(width, A.shape[1])
    return float(np.count_nonzero(np.abs(A) > np.sqrt((A**2).sum() / size) / 4) / size)
