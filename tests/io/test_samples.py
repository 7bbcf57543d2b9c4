"""What is odd about a table of samples is handled, and reported."""

import numpy as np
import pandas as pd
import pytest

from tests.io.files import cells, draw, notes, read, refusal

FRAME = pd.DataFrame(draw(40)[:, :4], columns=list("abcd"))


def csv(frame=FRAME, **settings):
    return frame.to_csv(index=False, **settings)


@pytest.mark.parametrize(
    ("extra", "note"),
    [
        ({"school": "Pasteur"}, "Left out as text: “school” (such as “Pasteur”)"),
        ({"id": range(40, 0, -1)}, "Left out as an id or index (set columns to keep it): “id”"),
        ({"e": FRAME.b}, "Left out as a duplicate: “e” (the same as “b”)"),
        ({"e": np.nan}, "Left out as empty: “e”"),
        ({"e": FRAME.a[:5]}, "Left out as mostly empty (set columns to keep it): “e”"),
    ],
)
def test_columns_that_are_not_variables(extra, note):
    data = read(csv(FRAME.assign(**extra)))
    assert data.notes == (f"{note}.",)
    assert data.available_columns == (*"abcd", *extra)
    np.testing.assert_allclose(data.covariance, FRAME.cov())


def test_an_id_is_kept_if_asked_for():
    assert read(csv(FRAME.assign(id=range(40))), columns="id,a").labels == ("id", "a")


@pytest.mark.parametrize("spelling", ["", "NA", "NaN", "#N/A", "."])
def test_a_few_gaps_cost_their_rows(spelling):
    frame = FRAME.copy()
    frame.iloc[[0, 39], [0, 3]] = np.nan
    data = read(csv(frame, na_rep=spelling))
    assert data.n == 38
    np.testing.assert_allclose(data.covariance, frame.dropna().cov())


def test_many_gaps_are_handled_pair_by_pair():
    frame = FRAME.mask(np.arange(40)[:, None] % 5 == np.arange(4))
    data = read(csv(frame))
    assert data.n == 24
    assert "32 cells are blank or missing, in too many rows" in notes(data)
    np.testing.assert_allclose(data.covariance, frame.cov())


def test_variables_that_never_meet():
    frame = FRAME.assign(a=FRAME.a[:20], b=FRAME.b[20:])
    assert "Fewer than 2 rows have both “a” and “b”" in refusal(csv(frame))


def test_more_variables_than_rows():
    data = read(cells(draw(6)))
    assert "no more rows (6) than variables (15)" in notes(data)
    np.testing.assert_allclose(data.covariance, np.cov(draw(6).T))


def test_square_samples_need_the_kind():
    assert "set kind to samples" in refusal(cells(draw(15)))
    np.testing.assert_allclose(read(cells(draw(15)), kind="samples").covariance, np.cov(draw(15).T))


def test_a_large_mean_costs_no_accuracy():
    np.testing.assert_allclose(read(csv(FRAME + 1e9)).covariance, FRAME.cov(), rtol=1e-5)


def test_repeated_names():
    data = read(csv(FRAME.set_axis(["a", "a", "a (2)", ""], axis=1)))
    assert data.labels == ("a", "a (3)", "a (2)", "column 3")


@pytest.mark.parametrize(
    ("choice", "chosen"),
    [("a:t:1", ("a", "t:1")), ('"x,y", a,a', ("x,y", "a")), ("2:3", ("x,y", "d"))],
)
def test_choosing_columns(choice, chosen):
    frame = FRAME.set_axis(["a", "t:1", "x,y", "d"], axis=1)
    for content in (csv(frame), frame.cov().to_csv()):
        data = read(content, columns=choice)
        assert data.labels == chosen
        np.testing.assert_allclose(data.covariance, frame[list(chosen)].cov())


def test_n_can_be_set():
    data = read(csv(), n=10)
    assert (data.n, data.notes) == (10, ("n was set to 10, though the table gives 40.",))
