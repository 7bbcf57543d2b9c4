from sgica.solvers.refined.column import Column
from sgica.solvers.refined.prune import prune
from tests.solvers.refined.planted import column, fit_of, gap, times

A = column(range(10))


def test_a_source_split_in_two_is_joined():
    fit = fit_of([A], found=[times(0.8, A), times(0.6, A)], sigma=0.01)
    prune(fit)
    (joined,) = fit.columns.values()
    assert gap(joined, A) < 1e-12


def test_two_strong_sources_on_the_same_rows_both_stay():
    other = Column(A.rows, A.values * [1, -1, 1, -1, 1, -1, 1, -1, 1, -1])
    fit = fit_of([A, other], found=[A, other], sigma=0.01)
    before = fit.estimate().dense()
    prune(fit)
    assert (fit.estimate().dense() == before).all()
