"""The five steps that a student can replace, each as the plainest function that does its job.

A run calls only those that were replaced. For the others it has quicker forms, which give the
same answers and tell a trace more.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import ArrayLike

from sgica.arrays import Indices, Matrix, Pair, Vector
from sgica.events import Emitter
from sgica.solvers.paper import scip
from sgica.solvers.paper.own_steps import OwnStep, OwnSteps


def papers_pair(residual: Matrix, c: float, rng: np.random.Generator) -> Pair:
    """Any nonzero entry off the diagonal, as under "Deflation" in Section 4."""
    nonzero = np.abs(residual) >= c
    np.fill_diagonal(nonzero, False)
    pairs = np.argwhere(nonzero)
    i1, i2 = pairs[rng.integers(len(pairs))]
    return int(i1), int(i2)


def papers_set(gamma1: Vector, gamma2: Vector, c: float, epsilon: float) -> Indices:
    """Lines 2–4 of Procedure 2."""
    L = scip.choose_set(gamma1, gamma2, c, epsilon, Emitter(None))
    return np.zeros(0, dtype=np.intp) if L is None else L


def papers_median(copies: Matrix) -> Vector:
    """Lines 5–7 of Procedure 2."""
    median: Vector = np.median(copies, axis=1)
    return median


def papers_test(before: Matrix, after: Matrix, c: float) -> bool:
    """Whether the block becomes sparser, as under "Deflation" in Section 4."""

    def nonzeros(block: Matrix) -> int:
        return int(np.count_nonzero(np.triu(np.abs(block) >= c, 1)))

    return nonzeros(after) < nonzeros(before)


@dataclass(frozen=True, kw_only=True)
class Steps:
    """Your own functions for steps of the paper's method. Each field defaults to the paper's.

    Parameters
    ----------
    choose_pair : (residual, c, rng) → (i₁, i₂), the entry that an attempt starts from.
    choose_set : (gamma1, gamma2, c, epsilon) → the indices of L, from rows i₁ and i₂.
    combine : (copies) → ã, (r,). `copies` is (r, |L|): the columns in L, each divided by its
        entry in row i₁.
    scale : (a_tilde, entry, i2) → the t that makes â = t · ã, or None to reject the pair.
        `entry` is the residual's at (i₁, i₂).
    accept : (before, after, c) → whether to keep â. The two matrices are the residual's block
        on â's support, without and with ââᵀ taken away.

    Examples
    --------
    >>> import sgica
    >>> problem = sgica.simulate(60, 5, 0.25, noise=0.5, seed=232)
    >>> def error(steps):
    ...     result = sgica.recover(problem.covariance, method="paper", steps=steps)
    ...     return sgica.distance(result.mixing, problem.mixing)
    >>> error(sgica.Steps(combine=lambda copies: np.median(copies, axis=1))) < 1e-9
    True
    >>> error(sgica.Steps(combine=lambda copies: np.mean(copies, axis=1))) > 0.1
    True
    """

    choose_pair: Callable[[Matrix, float, np.random.Generator], ArrayLike] = papers_pair
    choose_set: Callable[[Vector, Vector, float, float], ArrayLike] = papers_set
    combine: Callable[[Matrix], ArrayLike] = papers_median
    scale: Callable[[Vector, float, int], float | None] = scip.scale
    accept: Callable[[Matrix, Matrix, float], bool | np.bool_] = papers_test

    def __post_init__(self) -> None:
        for name, function in vars(self).items():
            if not callable(function):
                raise ValueError(f"{name} must be a function, not {function!r}")


def own_steps(steps: Steps) -> OwnSteps:
    """The steps that differ from the paper's, wrapped so that a run checks their answers."""
    if not isinstance(steps, Steps):
        raise ValueError(f"steps must be such as sgica.Steps(combine=my_function), not {steps!r}")
    given = {field.name: getattr(steps, field.name) for field in fields(Steps)}
    replaced = [field.name for field in fields(Steps) if given[field.name] is not field.default]
    return OwnSteps(**{name: OwnStep(name, given[name]) for name in replaced})
