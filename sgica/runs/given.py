"""The run that a caller of the library hands over, as a trace and perhaps its truth."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from sgica import checks
from sgica.arrays import Matrix
from sgica.model.problem import Problem
from sgica.runs.run import Run, recorded_run, with_truth
from sgica.scoring.diagnosis import check_truth
from sgica.trace.record import Trace

ROUND_OFF = 1e-9  # of the largest entry


def given_run(
    trace: Trace, truth: Problem | ArrayLike | None, labels: Sequence[object] | None
) -> Run:
    run = recorded_run(trace, None)
    if labels is not None:
        if len(labels) != run.started.r:
            raise ValueError(f"there are {run.started.r} variables and {len(labels)} labels")
        run = replace(run, labels=tuple(map(str, labels)))
    if truth is None:
        return run
    if isinstance(truth, Problem):
        return with_truth(replace(run, n=truth.n or math.inf), truth)
    problem = _problem_behind(trace.covariance, checks.real_matrix("truth", truth))
    gap = np.abs(problem.population - trace.covariance).max()
    is_exact = gap <= ROUND_OFF * np.abs(trace.covariance).max()
    return with_truth(replace(run, n=math.inf if is_exact else None), problem)


def _problem_behind(covariance: Matrix, A: Matrix) -> Problem:
    """Whatever A leaves on the diagonal is taken for D."""
    check_truth(A, len(covariance))
    population = A @ A.T
    np.fill_diagonal(population, np.maximum(population.diagonal(), covariance.diagonal()))
    return Problem(A, population, covariance, None)
