"""One attempt, with the residual that it saw: what the figures of an attempt are drawn from."""

from dataclasses import dataclass

import numpy as np

from sgica.arrays import Indices, Labels, Matrix, Vector
from sgica.events import ColumnEstimated, RunStarted, SetChosen, SupportsIntersected
from sgica.runs.run import Run
from sgica.scoring.diagnosis import Diagnosis
from sgica.solvers.methods import method_named
from sgica.trace.record import Attempt

_NO_INDICES = np.zeros(0, dtype=np.intp)


@dataclass(frozen=True, eq=False)
class AttemptContext:
    """`mixing` and `diagnosis` are None when the truth is hidden or unknown."""

    started: RunStarted
    attempt: Attempt
    residual: Matrix  # just before the attempt
    labels: Labels = None
    mixing: Matrix | None = None
    diagnosis: Diagnosis | None = None

    @property
    def refined(self) -> bool:
        return not method_named(self.started.method).runs_scip

    @property
    def K(self) -> Indices:
        event = self.attempt.find(SupportsIntersected)
        return event.K if event else _NO_INDICES

    @property
    def L(self) -> Indices:
        event = self.attempt.find(SetChosen)
        return event.L if event else _NO_INDICES

    @property
    def column(self) -> Vector | None:
        event = self.attempt.find(ColumnEstimated)
        return event.column if event else None

    @property
    def source(self) -> int | None:
        return self.diagnosis.source if self.diagnosis else None

    @property
    def true_column(self) -> Vector | None:
        """a_j, with the sign that â should have."""
        if self.mixing is None or self.source is None:
            return None
        a = self.mixing[:, self.source]
        agreement = a[self.attempt.chosen.i1] if self.column is None else a @ self.column
        return -a if agreement < 0 else a

    def true_slopes(self) -> list[float]:
        """a_j(i₂) / a_j(i₁) for the first few sources j that the pair shares."""
        if self.mixing is None or self.diagnosis is None:
            return []
        first, second = self.mixing[list(self.attempt.pair)]
        return [float(second[j] / first[j]) for j in self.diagnosis.shared[:5]]


def attempt_context(run: Run, step: int) -> AttemptContext | None:
    """The context of the attempt that holds this step, or None if the run made no attempt."""
    attempt = run.trace.attempt_at(step)
    if attempt is None:
        return None
    residual = run.trace.residual_at(attempt.first_step)
    if run.truth is None:
        return AttemptContext(run.started, attempt, residual, run.labels)
    diagnosis = run.truth.diagnoses[run.attempt_index(step)]
    return AttemptContext(run.started, attempt, residual, run.labels, run.truth.mixing, diagnosis)
