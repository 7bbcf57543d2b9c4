import pytest

from sgica.solvers.refined.verdict import verdict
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


def test_a_source_on_two_variables_is_named():
    status, reason = verdict_on(fit_of([A, column([20, 21])], found=[A]))
    assert status == "stalled"
    assert "two variables" in reason
