"""The table of loadings, and the sentence about the eigenvalues."""

import math

import numpy as np
import pytest

import sgica
from sgica.features.own_data.loadings import SMALL, loadings
from sgica.features.own_data.spectrum import spectrum
from sgica.wording import number


@pytest.mark.parametrize("seed", range(10))
def test_the_table_is_sorted_and_holds_the_correlations_with_the_sources(seed):
    problem = sgica.simulate(30, 4, 0.3, noise=0.5, seed=seed)
    A, variances = problem.mixing, problem.covariance.diagonal()
    table = loadings(A, problem.covariance, [str(i) for i in range(30)])
    rows = [int(label) for label in table.labels]
    assert sorted(rows) == list(range(30))
    true = (A / np.sqrt(variances)[:, None])[rows]
    largest, is_shown = np.abs(true).max(axis=1), ~np.isnan(table.values)
    np.testing.assert_allclose(table.values[is_shown], true[is_shown])
    is_largest = (np.abs(true) == largest[:, None]) & (true != 0)
    assert (is_shown == (is_largest | (np.abs(true) >= SMALL))).all()
    keys = [(np.abs(row).argmax() if row.any() else 4, -np.abs(row).max()) for row in true]
    assert keys == sorted(keys)
    np.testing.assert_allclose(table.explained, ((A**2).sum(axis=1) / variances)[rows])
    assert table.carried.sum() == pytest.approx(table.explained.mean())


def test_a_constant_has_no_share_and_no_column_is_needed():
    rows = list(loadings(np.zeros((2, 0)), np.diag([0.0, 2.0]), "ab").rows())
    assert rows == [["variable", "explained"], ["a", ""], ["b", "0%"], ["explained", "0%"]]


@pytest.mark.parametrize("n", [None, 2000, math.inf])
@pytest.mark.parametrize("s", [1, 4, 12])
def test_the_count_that_is_stated_stands_above_the_bar(n, s):
    for seed in range(5):
        view = spectrum(sgica.simulate(60, s, 0.4, n=n or 2000, noise=0.5, seed=seed).covariance, n)
        assert f"suggest {s} source" in view.sentence
        assert np.count_nonzero(view.eigenvalues > view.bar) == s
        assert view.line.split(" | ")[0].endswith(number(view.eigenvalues[s - 1]))


def test_noise_alone_reaches_about_the_edge_and_gives_no_source():
    for seed in range(10):
        view = spectrum(np.cov(np.random.default_rng(seed).normal(size=(40, 1000))), 1000)
        assert "suggest no source" in view.sentence
        assert view.eigenvalues[0] == pytest.approx(view.noise_edge, rel=0.1)


@pytest.mark.parametrize(
    ("covariance", "words"),
    [(np.eye(2), "so few variables"), (sgica.simulate(40, 60, 0.15).covariance, "no count")],
)
def test_where_there_is_no_count_it_says_so(covariance, words):
    view = spectrum(covariance, math.inf)
    assert (view.count, words in view.sentence) == (None, True)
