import subprocess
import sys
import warnings

import numpy as np
import pandas as pd
import pytest
from scipy.stats import multivariate_normal
from sklearn.exceptions import ConvergenceWarning
from sklearn.model_selection import cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import parametrize_with_checks

import sgica
from tests.io.files import LABELS, SIGMA, A, draw

X = draw(20_000)


@parametrize_with_checks([sgica.SparseGaussianICA(), sgica.SparseGaussianICA(method="paper")])
def test_conventions(estimator, check):
    check(estimator)


def test_it_finds_the_planted_model():
    ica = sgica.SparseGaussianICA().fit(X)
    assert (ica.n_components_, ica.status_, ica.assessment_.is_sparse) == (3, "complete", True)
    assert sgica.distance(ica.mixing_, A) < 0.1
    np.testing.assert_array_equal(ica.components_, ica.mixing_.T)
    np.testing.assert_allclose(ica.noise_variance_, 0.25, atol=0.05)
    np.testing.assert_allclose(ica.get_covariance(), SIGMA, atol=0.15)


def test_transform_is_the_posterior_mean():
    ica = sgica.SparseGaussianICA().fit(X)
    weighted = ica.components_ / ica.noise_variance_
    expected = np.linalg.solve(np.eye(3) + weighted @ ica.mixing_, weighted @ (X - X.mean(0)).T)
    np.testing.assert_allclose(ica.transform(X), expected.T, atol=1e-9)


def test_the_score_is_the_log_density_and_chooses_the_number_of_sources():
    ica = sgica.SparseGaussianICA().fit(X)
    expected = multivariate_normal(ica.mean_, ica.get_covariance()).logpdf(X[:50])
    np.testing.assert_allclose(ica.score_samples(X[:50]), expected)
    assert ica.score(X[:50]) == pytest.approx(expected.mean())
    assert ica.score(X[:3], sample_weight=[2, 0, 1]) == pytest.approx(expected[[0, 0, 2]].mean())
    scores = [
        cross_val_score(sgica.SparseGaussianICA(k), X[:600], cv=3).mean() for k in range(1, 5)
    ]
    assert scores[0] < scores[1] < scores[2] >= scores[3] - 1e-3


def test_inverse_transform_removes_noise():
    rng = np.random.default_rng(0)
    signal = 5 + rng.normal(size=(5000, 3)) @ A.T
    noisy = signal + 0.5 * rng.normal(size=signal.shape)
    ica = sgica.SparseGaussianICA().fit(noisy)
    assert (ica.inverse_transform(ica.transform(noisy)) - signal).std() < 0.25
    with pytest.raises(ValueError, match="2 columns, but there are 3 sources"):
        ica.inverse_transform(np.zeros((4, 2)))
    empty = sgica.SparseGaussianICA().fit(noisy - signal)
    np.testing.assert_array_equal(empty.inverse_transform(empty.transform(noisy))[7], empty.mean_)


@pytest.mark.parametrize(
    ("weights", "words"),
    [([1, -1, 1], "negative in row 1"), ([1, 1], "shape"), ([0, 1, 0], "fewer than 2")],
)
def test_bad_weights_are_refused(weights, words):
    with pytest.raises(ValueError, match=words):
        sgica.SparseGaussianICA().fit(X[:3], sample_weight=weights)


def test_units_and_a_constant_feature_change_nothing():
    odd = np.column_stack([X * np.logspace(-12, 6, 15), np.full(len(X), 0.1)])
    plain, scaled = (sgica.SparseGaussianICA().fit_transform(data) for data in (X, odd))
    assert sgica.distance(scaled[:50], plain[:50]) < 1e-3


def test_names_pass_through_a_pipeline():
    pipeline = make_pipeline(StandardScaler(), sgica.SparseGaussianICA())
    sources = pipeline.set_output(transform="pandas").fit_transform(pd.DataFrame(X, columns=LABELS))
    assert tuple(pipeline[-1].feature_names_in_) == LABELS
    assert list(sources) == [f"sparsegaussianica{j}" for j in range(3)]


def test_it_says_which_method_answered_and_what_it_doubts():
    plain = sgica.SparseGaussianICA().fit(X)
    assert (plain.method, plain.method_, plain.doubts_) == ("auto", "refined", ())
    problem = sgica.simulate(60, 15, 0.45, noise=0.5)
    samples = np.random.default_rng(0).multivariate_normal(np.zeros(60), problem.covariance, 10**4)
    assert sgica.SparseGaussianICA().fit(samples).method_ == "rotation"
    too_few = sgica.SparseGaussianICA(n_components=2).fit(X)
    assert too_few.transform(X).shape == (len(X), 2)
    assert any("residual is larger" in doubt for doubt in too_few.doubts_)
    with pytest.raises(ValueError, match="n_components"):
        sgica.SparseGaussianICA(0).fit(X)


@pytest.mark.parametrize(
    ("data", "call"),
    [
        (SIGMA, r"sgica\.recover\(X, n\)"),
        (pd.DataFrame(X).corr().round(2), r"sgica\.recover\(X, n\)"),
        (X[:40].T, r"fit\(X\.T\)"),
    ],
)
def test_what_is_not_samples_gets_a_warning_with_the_right_call(data, call):
    with pytest.warns(UserWarning, match=call):
        sgica.SparseGaussianICA().fit(data)


@pytest.mark.parametrize("n", [15, 500])
def test_samples_get_no_warning_even_if_they_are_square(n):
    with warnings.catch_warnings(action="error"):
        sgica.SparseGaussianICA().fit(np.ma.masked_equal(X[:n], 99))


def test_a_masked_value_is_never_read():
    masked = np.ma.masked_array(X, np.eye(*X.shape))
    ica = sgica.SparseGaussianICA().fit(np.ma.compress_rows(masked))
    for call in (ica.fit, ica.transform, lambda rows: ica.fit(list(rows))):
        with pytest.raises(ValueError, match="masked entries"):
            call(masked)


def test_running_out_of_time_warns():
    with pytest.warns(ConvergenceWarning, match="time_limit"):
        sgica.SparseGaussianICA(time_limit=1e-9).fit(X)


def test_importing_sgica_loads_no_heavy_library():
    code = "import sys, sgica; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "sgica.solvers.api" in loaded
    assert not {"streamlit", "plotly", "pandas", "sklearn", "pyarrow"} & set(loaded)
