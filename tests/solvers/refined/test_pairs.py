import numpy as np

from sgica.solvers.refined.search import PairPicker


def picker_of(entries):
    residual = np.zeros((6, 6))
    for (i, j), value in entries.items():
        residual[i, j] = residual[j, i] = value
    nonzero = np.abs(residual) >= 1e-7
    return nonzero, PairPicker(residual, nonzero, np.random.default_rng(0))


def test_a_round_offers_each_nonzero_once_and_strong_ones_first():
    _, picker = picker_of({(0, 1): 1e-6, (2, 3): -1.0, (1, 4): 1e-3, (0, 5): 1e-8})
    assert list(picker.one_round()) == [(2, 3), (1, 4), (0, 1)]


def test_an_entry_that_has_gone_is_skipped():
    nonzero, picker = picker_of({(0, 1): 1.0, (2, 3): 1e-3})
    offers = picker.one_round()
    next(offers)
    nonzero[2, 3] = nonzero[3, 2] = False
    assert list(offers) == []


def test_an_entry_that_keeps_failing_gives_way():
    _, picker = picker_of({(0, 1): 1.0, (2, 3): 0.01})
    firsts = [next(picker.one_round()) for _ in range(10)]
    assert firsts[0] == (0, 1)
    assert (2, 3) in firsts


def test_an_empty_residual_offers_nothing():
    assert list(picker_of({})[1].one_round()) == []
