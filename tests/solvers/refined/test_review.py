from sgica.solvers.refined.column import Column
from sgica.solvers.refined.prune import prune
from sgica.solvers.refined.review import confirm, nested_groups, retry_suspects, revisit, suspects
from tests.solvers.refined.planted import column, fit_of, gap, times

LEFT, RIGHT = column(range(8)), column(range(6, 14), seed=1)
A, B = column(range(6)), column(range(10, 16), seed=1)
LONG = column(range(10))


def test_a_missed_row_is_added_and_a_right_column_left_alone():
    fit = fit_of([LEFT, RIGHT], found=[Column(LEFT.rows[1:], LEFT.values[1:]), RIGHT])
    revisit(fit)
    assert gap(fit.columns[0], LEFT) < 1e-12
    assert fit.columns[1] is RIGHT
    assert fit.nonzeros == 0


def test_a_column_that_no_longer_pays_is_withdrawn():
    heard = []
    fit = fit_of([LEFT], found=[LEFT, column(range(20, 25))], listener=heard.append)
    revisit(fit)
    assert list(fit.columns) == [0]
    assert (heard[-1].column_id, heard[-1].reason, heard[-1].nonzeros) == (1, "not_cheaper", 0)


def stuck():
    return fit_of([A, B], found=[A, times(1.3, B)])


def test_columns_are_nested_if_one_support_lies_mostly_within_the_other():
    columns = {3: A, 5: B, 8: column([1, 2, 3, 20]), 9: column([10, 11, 21, 22])}
    assert nested_groups(columns) == [[3, 8]]


def test_only_a_column_with_an_unexplained_block_is_suspect():
    assert suspects(stuck()) == [1]


def test_a_cheaper_outcome_is_kept():
    fit = stuck()
    retry_suspects(fit, lambda: fit.add(B))
    assert (list(fit.columns), fit.nonzeros) == ([0, 2], 0)


def test_a_dearer_outcome_is_undone():
    fit = stuck()
    before = fit.estimate().dense()
    retry_suspects(fit, lambda: fit.add(column(range(20, 26))))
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


def test_a_source_split_in_two_is_joined():
    fit = fit_of([LONG], found=[times(0.8, LONG), times(0.6, LONG)], sigma=0.01)
    prune(fit)
    (joined,) = fit.columns.values()
    assert gap(joined, LONG) < 1e-12


def test_two_strong_sources_on_the_same_rows_both_stay():
    other = Column(LONG.rows, LONG.values * [1, -1, 1, -1, 1, -1, 1, -1, 1, -1])
    fit = fit_of([LONG, other], found=[LONG, other], sigma=0.01)
    before = fit.estimate().dense()
    prune(fit)
    assert (fit.estimate().dense() == before).all()
