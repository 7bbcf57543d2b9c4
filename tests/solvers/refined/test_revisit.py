from sgica.solvers.refined.column import Column
from sgica.solvers.refined.review import revisit
from tests.solvers.refined.planted import column, fit_of, gap

A, B = column(range(8)), column(range(6, 14), seed=1)


def test_a_missed_row_is_added_and_a_right_column_left_alone():
    fit = fit_of([A, B], found=[Column(A.rows[1:], A.values[1:]), B])
    revisit(fit)
    assert gap(fit.columns[0], A) < 1e-12
    assert fit.columns[1] is B
    assert fit.nonzeros == 0


def test_a_column_that_no_longer_pays_is_withdrawn():
    heard = []
    fit = fit_of([A], found=[A, column(range(20, 25))], listener=heard.append)
    revisit(fit)
    assert list(fit.columns) == [0]
    assert (heard[-1].column_id, heard[-1].reason, heard[-1].nonzeros) == (1, "not_cheaper", 0)
