import pytest

from sgica.solvers.refined.search import verdict
from tests.solvers.refined.planted import column, fit_of

A = column(range(8))


def verdict_on(fit):
    return verdict(fit, fit.residual.copy())


@pytest.mark.parametrize("sigma", [0.0, 0.01])
def test_a_run_is_complete_only_once_the_source_is_found(sigma):
    assert verdict_on(fit_of([A], found=[A], sigma=sigma))[0] == "complete"
    assert verdict_on(fit_of([A], sigma=sigma))[0] == "stalled"


def test_many_small_entries_are_more_than_noise():
    fit = fit_of([], sigma=0.01)
    fit.residual[fit.residual != 0] = 0.02
    assert fit.nonzeros == 0
    assert verdict_on(fit)[0] == "stalled"


@pytest.mark.parametrize("sigma", [0.0, 0.01])
def test_a_source_on_two_variables_is_named_and_does_not_stall_the_run(sigma):
    status, reason = verdict_on(fit_of([A, column([20, 21])], found=[A], sigma=sigma))
    assert status == "complete"
    assert "1 lone entry" in reason


def test_only_an_exact_matrix_shows_that_two_entries_in_a_row_are_two_sources():
    pairs = [column([20, 21]), column([21, 22])]
    assert "2 lone entries" in verdict_on(fit_of(pairs))[1]
    assert verdict_on(fit_of(pairs, sigma=0.01))[0] == "stalled"


def test_a_source_on_three_variables_is_no_lone_entry():
    assert verdict_on(fit_of([A, column([20, 21, 22])], found=[A]))[0] == "stalled"
