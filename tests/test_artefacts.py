"""Sources that are not there. The command and the estimator must say the same of them."""

import io
import wave

import numpy as np
import pandas as pd
import pytest
from PIL import Image

import sgica
from sgica.model.artefacts import screen
from tests.io.files import LABELS, A, R, draw, read, refusal
from tests.io.test_net import COUNTS, LAWS
from tests.test_questionnaires import command, fitted, frame_of, patterns, said_by  # noqa: F401


def drift(seed):
    rng = np.random.default_rng(seed)
    X = rng.normal(size=(1000, 20))
    X[:, :4] += 0.15 * rng.normal(size=(1000, 4)).cumsum(axis=0)
    return X


def spike(seed, size=60):
    X = np.random.default_rng(seed).normal(size=(1000, 15))
    X[500, :4] += size
    return X


def shares(seed, skew=3):
    amounts = np.random.default_rng(seed).lognormal(0, 0.3, (500, 12)) * [skew**2, *[1] * 11]
    return (100 * amounts / amounts.sum(axis=1, keepdims=True)).round(3)


def artefacts(X):
    names = [str(j) for j in range(X.shape[1])]
    return screen(X, np.ones(len(X)), names, str).artefacts


@pytest.mark.parametrize(
    ("X", "words"),
    [
        (drift(0), "rows are not independent: “q0”, “q1”, “q2” and “q3” drift"),
        (spike(0), "far from all others"),
        (shares(0), "rows add to a constant"),
    ],
    ids=["drift", "spike", "shares"],
)
def test_both_warn_and_neither_reports_a_plain_finding(X, words, command):  # noqa: F811
    with pytest.warns(UserWarning, match=words):
        ica = sgica.SparseGaussianICA().fit(frame_of(X))
    assert ica.n_components_ and (ica.doubts_ or not ica.assessment_.is_finding)
    said = command(frame_of(X))
    assert words in said and "Left out" not in said
    assert all(sentence in said for sentence in (ica.assessment_.sentence, *ica.doubts_))


def test_the_estimator_names_a_wild_row_and_ignores_one_without_weight():
    with pytest.warns(UserWarning, match=r"“x0” at row 500 \(counting from 0\)"):
        sgica.SparseGaussianICA().fit(spike(1), sample_weight=np.arange(1000) != 3)
    assert not sgica.SparseGaussianICA().fit(spike(1), sample_weight=np.arange(1000) != 500).notes_


def test_shares_are_no_finding():
    assert not any(fitted(frame_of(shares(seed))).assessment_.is_finding for seed in range(3))


def test_each_is_caught_on_many_seeds():
    for seed in range(20):
        [drifts] = artefacts(drift(seed))
        assert drifts.kind == "drift" and set(drifts.variables) <= {0, 1, 2, 3}
        assert artefacts(spike(seed, 16))[0][:2] == ("wild", (0, 1, 2, 3))
        for X in shares(seed), shares(seed, 1).round():
            assert artefacts(X)[0][:2] == ("constant_sum", tuple(range(12)))
        beside = np.c_[draw(500, seed=seed)[:, :2], shares(seed), draw(500)[:, 9]]
        assert artefacts(beside)[0].variables == tuple(range(2, 14))


def test_clean_samples_raise_under_two_false_alarms_in_a_hundred():
    rng, tables = np.random.default_rng(0), []
    for n in [40, 100, 300, 1000] * 3:
        for law in (*LAWS.values(), *COUNTS.values()):
            tables.append(law(rng, (n, 15)) + 0.0)
            tables.append(law(rng, (n, 3)) @ A.T + 0.5 * rng.normal(size=(n, 15)))
    assert np.mean([bool(artefacts(X)) for X in tables]) < 0.02


def test_a_sorted_table_of_counts_does_not_drift():
    table = patterns()[0].sort_values([f"q{j}" for j in range(6)])
    assert read(table.to_csv(index=False), weights="how many").warnings == ()


def test_survey_weights_get_the_n_that_completes_the_fit(command):  # noqa: F811
    X, weights = frame_of(draw(2000)), np.random.default_rng(0).integers(1000, 5000, 2000)
    n = round(weights.sum() ** 2 / (weights**2).sum())
    with pytest.warns(UserWarning, match=f"set n to {n},"):
        sgica.SparseGaussianICA(time_limit=0.1).fit(X, sample_weight=weights)
    assert f"set n to {n}," in read(X.assign(w=weights).to_csv(), weights="w").warnings[0]
    ica = sgica.SparseGaussianICA().fit(X, sample_weight=weights, n=n)
    assert (ica.status_, ica.n_components_) == ("complete", 3)
    said = command(X.assign(w=weights), "--weights", "w", "--n", str(n))
    assert "Warning" not in said and all(sentence in said for sentence in said_by(ica))


def test_no_source_goes_there_and_back_as_a_data_frame():
    X = frame_of(np.random.default_rng(0).normal(size=(200, 5)))
    ica = sgica.SparseGaussianICA().set_output(transform="pandas").fit(X)
    np.testing.assert_allclose(ica.inverse_transform(ica.transform(X)), np.tile(X.mean(), (200, 1)))


def test_n_is_asked_for_only_where_the_guess_may_have_misled(command):  # noqa: F811
    rough = np.corrcoef(draw(300).T)
    rough[:5, 11:] += 0.3 * np.eye(5, 4)  # No source explains these pairs.
    rough = frame_of(np.triu(rough) + np.triu(rough, 1).T)
    assert "Enter n" in command(rough, "--method", "paper")
    assert "Enter n" not in command(rough, "--method", "paper", "--n", "300")
    assert "Enter n" not in command(frame_of(R))


@pytest.mark.parametrize("level_names", [None, ["Price", "Ticker"]])
def test_labels_on_two_levels_are_named_by_the_level_that_differs(level_names):
    labels = pd.MultiIndex.from_product([["Close"], LABELS], names=level_names)
    saved = pd.DataFrame(R, labels, labels).to_csv()
    assert read(f"A title\n{saved}N = 200\n".replace("\n", ",\n")).labels == LABELS
    data = read(saved)
    assert (data.labels, data.kind) == (LABELS, "correlation")
    np.testing.assert_allclose(data.covariance, R)


def test_levels_that_all_differ_are_joined_in_a_matrix_and_in_samples():
    labels = pd.MultiIndex.from_product([["Open", "High", "Low"], list("abcde")])
    joined = tuple(map(" ".join, labels))
    pd.DataFrame(R, labels, labels).to_excel(merged := io.BytesIO())
    assert read(merged.getvalue()).labels == joined
    assert read(pd.DataFrame(draw(50), columns=labels).to_csv()).labels == joined


def test_columns_on_two_levels_are_matched_to_their_rows_in_any_order():
    labels = pd.MultiIndex.from_product([["Open", "High", "Low"], list("abcde")])
    order = np.random.default_rng(0).permutation(len(labels))
    data = read(pd.DataFrame(R, labels, labels).iloc[:, order].to_csv())
    assert data.labels == tuple(map(" ".join, labels))
    np.testing.assert_allclose(data.covariance, R)


def beside(table, name, values):
    table[name, ""] = values
    return table


@pytest.mark.parametrize(
    ("change", "kept", "left_out"),
    [
        (lambda table: beside(table, "mean", np.arange(15.0)), 15, "mean"),
        (lambda table: beside(table, "remark", "checked"), 15, None),
        (lambda table: table.iloc[:-1], 14, "low e"),
        (lambda table: table.iloc[:, :-1], 14, "low e"),
        (lambda table: table.swaplevel(), 15, None),
    ],
    ids=["more numbers", "more words", "a row short", "a column short", "levels swapped"],
)
def test_a_matrix_on_two_levels_never_passes_for_samples(change, kept, left_out):
    labels = pd.MultiIndex.from_product([["Open", "High", "Low"], list("abcde")])
    data = read(change(pd.DataFrame(R, labels, labels)).to_csv())
    assert data.labels == tuple(map(" ".join, labels))[:kept]
    np.testing.assert_allclose(data.covariance, R[:kept, :kept])
    said = [note for note in data.notes if note.startswith("Left out")]
    assert [left_out in note for note in said] == ([True] if left_out else [])


def test_a_row_on_two_levels_that_has_no_column_is_named():
    labels = pd.MultiIndex.from_product([["Open", "High", "Low"], list("abcde")])
    saved = pd.DataFrame(R, labels, labels).to_csv().replace("\nHigh,c,", "\nHigh,z,")
    assert "the header lacks “high z”" in refusal(saved)


def test_what_holds_no_table_is_named():
    for kind in ("PNG", "JPEG", "GIF", "TIFF", "WebP"):
        Image.new("RGB", (4, 4)).save(picture := io.BytesIO(), kind)
        assert f"is a {kind} picture" in refusal(picture.getvalue())
    with wave.open(sound := io.BytesIO(), "wb") as file:
        file.setparams((1, 2, 8000, 0, "NONE", ""))
    assert "is a WAV sound" in refusal(sound.getvalue())
    assert "is a saved trace" in refusal('{"format": "sgica-trace", "version": 2}')
    assert read("ID3,RIFF\n1.5,2\n3,1\n2,7\n").labels == ("ID3", "RIFF")
