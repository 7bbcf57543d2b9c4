from sgica.solvers.refined.review import confirm, suspects, tangles, unstick
from tests.solvers.refined.planted import column, fit_of, times

A, B = column(range(6)), column(range(10, 16), seed=1)


def stuck():
    return fit_of([A, B], found=[A, times(1.3, B)])


def test_a_tangle_is_a_support_that_lies_mostly_within_another():
    columns = {3: A, 5: B, 8: column([1, 2, 3, 20]), 9: column([10, 11, 21, 22])}
    assert tangles(columns) == [[3, 8]]


def test_only_a_column_with_an_unexplained_block_is_suspect():
    assert suspects(stuck()) == [1]


def test_a_cheaper_outcome_is_kept():
    fit = stuck()
    unstick(fit, lambda: fit.add(B))
    assert (list(fit.columns), fit.nonzeros) == ([0, 2], 0)


def test_a_dearer_outcome_is_undone():
    fit = stuck()
    before = fit.estimate().dense()
    unstick(fit, lambda: fit.add(column(range(20, 26))))
    assert (fit.estimate().dense() == before).all()


def test_a_guess_is_not_returned():
    fit = stuck()
    confirm(fit)
    assert list(fit.columns) == [0]


def test_a_source_on_two_variables_does_not_discredit_a_column():
    small = column(range(3))
    fit = fit_of([small, column([0, 1], seed=1)], found=[small])
    confirm(fit)
    assert list(fit.columns) == [0]
