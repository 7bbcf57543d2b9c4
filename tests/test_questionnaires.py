"""Ordinary questionnaires, through the command and the estimator, which must say the same."""

import io
import sys
import time
import warnings

import numpy as np
import pandas as pd
import pytest

import sgica
from benchmarks.scales import items
from sgica.cli import main, progress
from sgica.features.own_data.loadings import loadings
from sgica.io import ReadError
from sgica.model.derived import find_derived
from sgica.solvers.methods import METHODS
from tests.io.files import notes, read, refusal

HEYWOOD = np.eye(13)
HEYWOOD[:10, :10] = np.kron(np.eye(2), np.full((5, 5), 0.49)) + 0.51 * np.eye(10)
HEYWOOD[10:, 10:] = [[1, 0.75, 0.7], [0.75, 1, 0.4], [0.7, 0.4, 1]]


def frame_of(X):
    return pd.DataFrame(X).add_prefix("q")


def likert(n=400, seed=0):
    return frame_of((items(3, 5, n, seed)[0] * 1.1 + 3).round().clip(1, 5))


def patterns():
    """Each pattern of six binary answers once with its count, and the 3,000 rows themselves."""
    rows = frame_of((items(2, 3, 3000, 0, loading=0.85)[0] > 0).astype(int))
    return rows.value_counts().rename("how many").reset_index(), rows


@pytest.fixture
def command(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("sgica.cli.recover.read_in_worker", sgica.io.read_data)

    def run(frame, *flags):
        frame.to_csv(tmp_path / "data.csv", index=False)
        main(["recover", str(tmp_path / "data.csv"), *flags])
        return capsys.readouterr().out

    return run


def fitted(frame, **options):
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        return sgica.SparseGaussianICA(**options).fit(frame)


def said_by(ica):
    return [ica.assessment_.sentence, *ica.notes_, *ica.doubts_]


@pytest.mark.parametrize(
    ("derive", "words"),
    [
        (lambda X: X.iloc[:, :5].sum(axis=1), "the sum of “q0”, “q1”, “q2”, “q3” and “q4”"),
        (lambda X: X.iloc[:, 5:8].mean(axis=1).round(2), "the mean of “q5”, “q6” and “q7”"),
        (lambda X: X.iloc[:, :5].mean(axis=1).round(), "the mean of “q0”"),
        (lambda X: ((X.q0 + X.q1 + X.q2) / 0.15).round(), "the sum of “q0”, “q1” and “q2”"),
        (lambda X: 0.5 * X.q0 + 0.3 * X.q1 + X.q2, "a weighted sum of “q0”"),
        (lambda X: 6 - X.q3, "reversed or rescaled: “extra” (of “q3”)"),
        (lambda X: ((X.q3 - X.q3.mean()) / X.q3.std()).round(2), "“extra” (of “q3”)"),
    ],
)
def test_a_total_or_a_copy_is_named_and_left_out(derive, words, command):
    frame = likert().assign(extra=derive)
    with pytest.warns(UserWarning, match="Left out as"):
        ica = sgica.SparseGaussianICA().fit(frame)
    assert words in ica.notes_[0]
    np.testing.assert_allclose(ica.mixing_[:15], fitted(likert()).mixing_, atol=1e-6)
    assert (ica.n_components_, ica.mixing_[15].any()) == (3, False)
    said = command(frame)
    assert all(sentence in said for sentence in said_by(ica))


def test_totals_of_totals_are_left_out_wherever_they_stand_and_despite_gaps():
    answers = likert()
    totals = pd.DataFrame(
        {f"s{k}": answers.iloc[:, 5 * k : 5 * k + 5].sum(axis=1) for k in range(3)}
    )
    frame = pd.concat([totals.sum(axis=1).rename("all"), totals, answers], axis=1)
    frame.iloc[:20, 7] = np.nan
    assert read(frame.to_csv(index=False)).labels == tuple(answers)


@pytest.mark.parametrize("seed", range(3))
def test_items_are_not_taken_for_totals(seed):
    X, A = items(3, 5, 100, seed, loading=0.9)
    noiseless = X[:, :3] @ A.T
    referenced = X - X.mean(axis=1, keepdims=True)  # as in EEG: the channels add up to zero
    for table in (X, X.round(), X > 0.5, noiseless, referenced):
        assert find_derived(table + 0.0) == []


@pytest.mark.parametrize("method", ["auto", "refined", "rotation"])
def test_a_heywood_case_is_held_at_its_variance_and_named(method, command):
    white = np.linalg.qr(np.c_[np.ones(400), items(1, 13, 400, 0)[0]])[0][:, 1:]
    frame = frame_of(20 * white @ np.linalg.cholesky(HEYWOOD).T)
    ica = fitted(frame, method=method)
    np.testing.assert_allclose(ica.get_covariance().diagonal(), frame.var(), rtol=1e-9)
    np.testing.assert_allclose(ica.get_covariance(), frame.cov(), atol=0.07)
    [doubt] = ica.doubts_
    assert "Heywood case" in doubt and "variance of “q10”." in doubt
    said = command(frame, "--method", method)
    assert doubt in said and "1.00       100%" in said


@pytest.mark.parametrize("method", METHODS)
def test_no_share_is_above_100_percent_and_the_trace_still_replays(method):
    at_bound = 0
    for seed in range(3):
        X = items(2, 3, 80, seed, loading=0.8)[0]
        covariance = np.cov(np.c_[X, X[:, :3].sum(axis=1) + 0.3 * X[:, 5]].T)
        trace = sgica.Trace(covariance)
        result = sgica.recover(covariance, 2000, method, on_event=trace.record)
        assert np.array_equal(trace.mixing_at(-1), result.mixing)
        assert METHODS[method].runs_scip or result.noise_variance.min() >= 0
        largest = loadings(result.mixing, covariance, "abcdefg").explained.max()
        assert largest <= 1 + 1e-9
        at_bound += largest > 0.999
    assert at_bound


@pytest.mark.parametrize(("seed", "method"), list(enumerate(["auto", "refined", "rotation"])))
def test_a_scale_of_two_items_is_named_with_the_reason(seed, method, command):
    frame = frame_of(items(3, 5, 1000, seed)[0][:, :12])
    ica = fitted(frame, method=method)
    [note] = ica.notes_
    assert (ica.n_components_, "“q10” and “q11”. Two items cannot" in note) == (2, True)
    assert note in command(frame, "--method", method)


def test_a_single_scale_shows_its_loadings(command):
    frame = frame_of(items(1, 8, 300, 0)[0])
    assert fitted(frame).assessment_.is_finding
    said = command(frame)
    assert "unique up to its sign" in said and "Other columns" not in said
    rows = [line.split() for line in said.splitlines() if line.startswith("q")]
    np.testing.assert_allclose([abs(float(row[1])) for row in rows], [0.7] * 8, atol=0.1)


@pytest.mark.parametrize("seed", range(2))
def test_binary_items_give_their_scales_or_a_doubt_about_difficulty(seed, command):
    X = items(3, 8, 1000, seed, loading=0.85)[0]
    unequal = frame_of(np.tile(np.linspace(-1.6, 1.6, 8), 3) < X).astype(int)
    ica = fitted(unequal)
    doubted = [doubt for doubt in ica.doubts_ if "unequal difficulty" in doubt]
    assert bool(doubted) == (ica.n_components_ > 3)
    assert all(doubt in command(unequal) for doubt in doubted)
    equal = fitted(frame_of(X > 0).astype(int))
    assert (equal.n_components_, equal.doubts_) == (3, ())


def test_a_column_of_counts_is_noticed_under_any_name_and_stands_for_its_rows(command, capsys):
    table, rows = patterns()
    with pytest.raises(SystemExit):
        command(table)
    assert "(Add --weights 'how many')" in capsys.readouterr().err
    data = read(table.to_csv(index=False), weights="how many")
    assert (data.n, data.labels) == (3000, tuple(rows))
    np.testing.assert_allclose(data.covariance, rows.cov())
    assert "Â has 2 sources" in command(table, "--weights", "how many")
    assert len(read(table.to_csv(index=False), weights="none", missing="none").labels) == 7
    weighted = sgica.SparseGaussianICA().fit(table[list(rows)], sample_weight=table["how many"])
    assert sgica.distance(weighted.mixing_, fitted(rows).mixing_) < 1e-6


@pytest.mark.parametrize("seed", range(3))
def test_an_age_or_a_number_of_children_is_no_column_of_counts(seed):
    rng, X = np.random.default_rng(seed), items(2, 3, 60, seed)[0]
    for answers in ((X > 0) + 0, X.round()):
        for extra in (rng.integers(18, 80, 60), rng.poisson(1.5, 60)):
            assert "counts" not in notes(
                read(frame_of(answers).assign(n=extra).to_csv(index=False))
            )


@pytest.mark.parametrize("gaps", [0, 150])
def test_weights_that_are_no_counts_give_an_effective_n(gaps):
    frame, weights = likert(), np.random.default_rng(0).uniform(0.2, 3, 400)
    expected = np.cov(frame.T, aweights=weights)
    frame.iloc[:gaps, 0] = np.nan
    data = read(frame.assign(w=1000 * weights).to_csv(index=False), weights="w")
    np.testing.assert_allclose(data.covariance[1:, 1:], expected[1:, 1:])
    effective = weights.sum() ** 2 / (weights @ weights)
    assert data.n == round(effective * weights[gaps:].sum() / weights.sum())


@pytest.mark.parametrize(
    ("weights", "name", "words"),
    [
        ([1, -2, 1], "w", "line 3"),
        ([1, None, 1], "w", "the weight is missing"),
        ([0, 0, 5], "w", "fewer than 2 rows"),
        ([1, "many", 1], "w", "is not a number"),
        ([1, 2, 1], "v", "“v” is not a column"),
    ],
)
def test_bad_weights_are_refused_with_the_cause(weights, name, words):
    frame = likert(6)[["q0", "q1"]].assign(w=[*weights, 0, 0, 0])
    assert words in refusal(frame.to_csv(index=False), weights=name)


def test_a_count_may_equal_the_code_for_a_missing_answer():
    frame = likert(6)[["q0", "q1"]].assign(w=[9, 2, 9, 1, 1, 3])
    assert read(frame.to_csv(index=False), weights="w", missing="9").n == 25


def test_a_row_without_any_number_needs_no_weight():
    assert read("a,b,w\n-,-,-\n1,2,3\n2,1,4\n3,3,2\n5,1,1\n", weights="w").n == 10


def test_a_matrix_takes_no_weights():
    with pytest.raises(ReadError, match="this is a matrix"):
        read(likert().cov().to_csv(), weights="q0")


@pytest.mark.parametrize("is_terminal", [True, False])
def test_long_work_shows_its_progress_on_a_terminal_only(is_terminal, monkeypatch):
    stream = io.StringIO()
    stream.isatty = lambda: is_terminal
    monkeypatch.setattr(sys, "stderr", stream)
    monkeypatch.setattr(progress, "QUIET", 0)
    with progress.progress("Finding the sources", 60):
        for _ in range(500 if is_terminal else 10):
            time.sleep(0 if stream.getvalue() else 0.01)
    assert ("Finding the sources: 0 s of at most 60" in stream.getvalue()) == is_terminal
