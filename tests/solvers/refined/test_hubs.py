"""A few rows that hear half of the sources."""

import numpy as np
import pytest

import sgica
from benchmarks.cells import Cell
from sgica import events
from sgica.scoring.score import score
from sgica.solvers.deadline import NEVER
from sgica.solvers.refined.hubs import find_hubs
from sgica.solvers.refined.regression import sparse_regression


def nonzero(problem):
    return (problem.covariance != 0) & ~np.eye(len(problem.covariance), dtype=bool)


@pytest.mark.parametrize("seed", range(3))
def test_counting_finds_the_hubs_and_no_others(seed):
    problem = Cell(150, 180, 0.06, hubs=5).problem(seed)
    planted = np.flatnonzero(np.count_nonzero(problem.mixing, axis=1) > 50)
    assert find_hubs(nonzero(problem)).tolist() == planted.tolist()
    for cell in (Cell(150, 180, 0.06), Cell(60, 5, 0.25), Cell(100, 10, 0.5)):
        assert find_hubs(nonzero(cell.problem(seed))).size == 0


def test_a_half_empty_vector_follows_from_fewer_equations_than_unknowns():
    rng = np.random.default_rng(0)
    B, x = rng.normal(size=(80, 100)), rng.normal(size=100) * (np.arange(100) % 2)
    y = B @ x + 5 * (np.arange(80) == 7)
    posterior = sparse_regression(B, y, 1e-4, np.full(80, 0.01), 0.5, NEVER)
    np.testing.assert_allclose(posterior.mean[:100], x, atol=1e-3)
    assert np.flatnonzero(posterior.nonzero[100:] > 0.5).tolist() == [7]


@pytest.mark.parametrize(("n", "by_hand"), [(None, False), (None, True), (10**7, False)])
def test_hubs_are_recovered_and_the_trace_tells_of_the_whole_matrix(n, by_hand):
    problem = Cell(90, 80, 0.09, n, hubs=3).problem(0)
    hub = np.count_nonzero(problem.mixing, axis=1).argmax()
    pairs = [(hub, k) for k in range(90) if k != hub][:30] if by_hand else []
    trace = sgica.Trace(problem.covariance)
    result = sgica.recover(problem.covariance, n, on_event=trace.record, first_pairs=pairs)
    scored = score(result.mixing, problem.mixing)
    assert result.method == "refined"
    assert (scored.found if n else scored.exact)[scored.identifiable].all()
    assert np.array_equal(trace.mixing_at(-1), result.mixing)

    threshold = trace[0].c * np.outer(trace[0].units, trace[0].units)
    for step in [*range(0, len(trace), 19), len(trace) - 2]:
        event, large = trace[step], np.abs(trace.residual_at(step)) >= threshold
        np.fill_diagonal(large, False)
        if hasattr(event, "nonzeros"):
            assert event.nonzeros == large.sum() // 2
        if isinstance(event, events.SupportsIntersected):
            both = large[list(trace.attempt_at(step).pair)].all(axis=0)
            assert event.K.tolist() == np.flatnonzero(both).tolist()
