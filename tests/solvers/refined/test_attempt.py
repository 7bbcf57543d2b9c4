import pytest

from sgica import events
from sgica.solvers.refined.attempt import attempt
from tests.solvers.refined.planted import column, fit_of, gap

A, B = column(range(8)), column(range(6, 14), seed=1)


def test_an_accepted_attempt_tells_each_of_the_papers_steps():
    heard = []
    fit = fit_of([A, B], listener=heard.append)
    assert attempt(fit, (0, 6))
    _, intersected, counted, elected, estimated, verified, deflated = heard
    assert intersected.K.tolist() == [1, 2, 3, 4, 5, 7]
    assert sorted(counted.counts) == [1, 5, 5, 5, 5, 5]
    assert elected.L.tolist() == [1, 2, 3, 4, 5]  # B spoils entry (6, 7)
    assert elected.slope == pytest.approx(A.values[6] / A.values[0])
    assert estimated.column == pytest.approx(deflated.column)
    assert verified.after < verified.before
    assert deflated.nonzeros == 8 * 7 // 2
    assert gap(fit.columns[0], A) < 1e-12


def test_a_rejected_attempt_says_why_and_changes_nothing():
    heard = []
    fit = fit_of([A, column([20, 21])], listener=heard.append)
    before = fit.residual.copy()
    assert not attempt(fit, (20, 21))
    assert heard[-1] == events.Rejected("empty_K")
    assert (fit.residual == before).all()
    assert (fit.columns, fit.attempts) == ({}, 1)
