import numpy as np

from sgica.solvers.refined.attempt import sketch
from tests.solvers.refined.planted import column, fit_of, gap


def sketch_of(a, others=(), *, unanimous):
    fit = fit_of([a, *others])
    slope = a.values[1] / a.values[0]
    return sketch(fit.residual, (0, 1), slope, a.rows[2:], fit.scale.band, unanimous=unanimous)


def test_a_second_source_in_the_pair_does_not_spoil_the_scale():
    a = column(range(6))
    assert gap(sketch_of(a, [column([0, 1, 8, 9], seed=1)], unanimous=False), a) < 1e-12


def test_the_pair_alone_sets_the_scale_only_after_a_unanimous_vote():
    a = column(range(3))
    assert gap(sketch_of(a, unanimous=True), a) < 1e-12
    assert sketch_of(a, unanimous=False) is None


def test_a_triangle_with_a_negative_product_has_no_scale():
    R = np.array([[0, -1.0, 1], [-1, 0, 1], [1, 1, 0]])
    assert sketch(R, (0, 1), 1.0, np.array([2]), 1e-9, unanimous=True) is None
