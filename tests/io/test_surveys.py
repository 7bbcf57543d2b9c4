"""Samples as surveys and spreadsheets save them: codes, words, marks and rows of summaries."""

import numpy as np
import pandas as pd
import pytest

from sgica.io import ReadError
from tests.io.files import LABELS, answers, cells, draw, notes, read, refusal, text, xlsx

AGREE = ["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"]
SCALES = [
    AGREE,
    ["STRONGLY DISAGREE", "DISAGREE", "AGREE", "STRONGLY AGREE"],
    ["disagree strongly", "disagree a little", "neither", "agree a little", "agree strongly"],
    [*AGREE[:2], "Somewhat disagree", "Neither agree nor disagree", "Somewhat agree", *AGREE[3:]],
    ["Completely Disagree", "Mostly Disagree", "Slightly Disagree", "Slightly Agree"],
    ["Never", "Rarely", "Sometimes", "Often", "Always"],
    ["Never", "Seldom", "Occasionally", "Frequently", "Very frequently"],
    ["never", "almost never", "sometimes", "fairly often", "very often"],
    ["Never", "Sometimes", "About half the time", "Most of the time", "Always"],
    ["1 - Poor", "2", "3", "4", "5 - Excellent"],
    ["Low (1)", "Middling (2)", "High (3)"],
]


def with_gaps(X, fillings, count=30):
    """The table with these in some cells, and the same with gaps."""
    rng = np.random.default_rng(1)
    rows, clean = cells(X, LABELS, spec=".6g"), X.copy()
    for k, place in enumerate(rng.choice(X.size, count, replace=False)):
        i, j = divmod(place, 15)
        rows[i + 1][j], clean[i, j] = fillings[k % len(fillings)], np.nan
    return rows, pd.DataFrame(clean).dropna()


def check(data, X):
    assert (data.labels, data.n, data.warnings) == (LABELS, len(X), ())
    np.testing.assert_allclose(data.covariance, np.cov(np.transpose(X)), atol=1e-4)


@pytest.mark.parametrize(
    ("X", "codes"),
    [
        *((answers(), [code]) for code in ["99", "-9", "9", "-1", "999", "-99", "88", "255"]),
        (answers(), ["98", "99"]),
        (answers(), ["-9", "-8", "77"]),
        (answers(high=5), ["8", "9"]),
        (answers(low=0, high=10), ["77", "88", "99"]),
        (answers(low=0, high=1), ["9"]),
        (answers(low=0, high=100), ["-9"]),
        (answers(low=-3, high=3), ["-9"]),
        (draw(300).round(2), ["-999"]),
        (draw(300).round(2), ["999.9"]),
    ],
)
def test_codes_for_missing_values(X, codes):
    rows, complete = with_gaps(X, codes)
    with pytest.raises(ReadError, match=r"“ch\d+”.*Set missing") as refused:
        read(rows)
    assert (refused.value.option, refused.value.values) == ("missing", tuple(codes))
    check(read(rows, missing=codes), complete)
    assert read(rows, missing="none").n == 300


@pytest.mark.parametrize("code", ["99", "-9", "-999"])
def test_a_code_in_one_cell(code):
    assert f"{code} looks like a code" in refusal(with_gaps(answers(), [code], count=1)[0])


def test_a_second_code_is_still_found():
    assert "98 looks like" in refusal(with_gaps(answers(), ["98", "99"])[0], missing="99")


@pytest.mark.parametrize(
    "error", ["#NULL!", "#DIV/0!", "#VALUE!", "#NAME?", "#N/A", "#WERT!", "Err:502", "#¡NUM!"]
)
def test_error_cells(error):
    rows, complete = with_gaps(answers(), [error])
    for content in rows, xlsx(S=rows) if error == "#NULL!" else rows:
        data = read(content)
        check(data, complete)
        assert f"error cells were read as missing: “{error}”" in notes(data)


def worded(X, scale):
    return [list(LABELS), *([scale[int(x) - 1] for x in row] for row in X)]


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("scale", SCALES, ids=lambda scale: scale[1])
def test_answers_in_words(scale, delimiter):
    X = answers(150, high=len(scale))
    data = read(text(worded(X, scale), delimiter))
    check(data, X)
    assert f"{scale[0]} = 1, " in notes(data)
    assert f"{scale[-1]} = {len(scale)}." in notes(data)


def test_an_export_with_two_scales_and_all_that_comes_with_it():
    X = np.hstack([answers(high=5)[:, :5], answers()[:, 5:10], answers(high=5)[:, 10:]])
    scales = [AGREE] * 5 + [SCALES[3]] * 5 + [SCALES[5]] * 5
    rows = [
        ["Timestamp", "id", *LABELS],
        ["When", "Who", *(f"I like {label}." for label in LABELS)],
    ]
    for i, row in enumerate(X.astype(int)):
        words = [scale[x - 1] for scale, x in zip(scales, row, strict=True)]
        rows += [[f"2024/01/01 10:{i}", i, *(word.upper() if i % 2 else word for word in words)]]
    rows[5][4], rows[6][5] = "Don't know", ""
    data = read(rows)
    check(data, np.delete(X, [3, 4], axis=0))
    assert "Read as missing: “Don't know”" in notes(data)


@pytest.mark.parametrize("with_ids", [False, True])
@pytest.mark.parametrize("scale", [["None", "Mild", "Very bad"], ["nie", "selten", "oft", "immer"]])
def test_other_words_need_their_order(scale, with_ids):
    X = answers(high=len(scale))
    rows = [[i or "id"] * with_ids + row for i, row in enumerate(worded(X, scale))]
    message = refusal(rows)
    assert all(f"“{word}”" in message for word in scale)
    assert "Set levels" in message
    check(read(rows, levels=", ".join(scale).upper()), X)


def test_a_word_that_is_not_on_the_scale():
    X = answers(high=5)
    rows = worded(X, AGREE)
    rows[9][2] = "It depends"
    assert "At line 10, column “ch2”, “It depends” is not on the scale" in refusal(rows)
    check(read(rows, missing="it depends"), np.delete(X, 8, axis=0))


def test_words_only_at_a_scales_ends_are_not_scored_as_neighbours():
    X, scale = answers(high=5), [AGREE[0], "2", "3", "4", AGREE[-1]]
    assert "Set levels" in refusal(worded(X, scale))
    check(read(worded(X, scale), levels=",".join(scale)), X)


@pytest.mark.parametrize(("form", "delimiter"), [("{}%", ","), ("{} %", ";"), ("${}", "\t")])
def test_percent_and_currency_signs(form, delimiter):
    X = (draw(50) - 20).round(2)
    rows = [LABELS, *([form.format(x) for x in row] for row in X)]
    content = text(rows, delimiter)
    check(read(content.replace(".", ",") if delimiter == ";" else content), X)


def test_fractions_among_percentages():
    assert "“0.07” has no percent sign" in refusal("a,b\n5%,1\n0.07,2\n6%,4\n9%,3")


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("mark", ".,'")
def test_thousands(mark, delimiter):
    X = (200 * (draw(100) - draw(100).mean(axis=0)) + np.linspace(1200, 9000, 15)).round()
    rows = [LABELS, *([f"{x:,.0f}".replace(",", mark) for x in row] for row in X)]
    check(read(text(rows, delimiter)), X)
    if mark == ".":
        assert "thousands" in refusal(text(rows, delimiter).replace("0" + delimiter, delimiter))
        beside_fractions = [[*row, i / 4] for i, row in enumerate(rows[1:])]
        assert "thousands" in refusal(text(beside_fractions, delimiter))


def test_three_decimals_beside_a_count_are_fractions():
    X = np.column_stack([draw(60)[:, :14].round(3) + 10, np.arange(60) * 37 % 800 + 100])
    check(read(text(cells(X, LABELS, spec=".3f")).replace(".000\n", "\n")), X)


@pytest.mark.parametrize(
    "summaries",
    [
        {"Mean": "mean", "SD": "std", "N": "count"},
        {"N": "count", "M": "mean", "Std. Deviation": "std", "Min": "min", "Max": "max"},
        {"count": "count", "50%": "median"},
        {"Mittelwert": "mean", "Streuung": "std", "Anzahl": "count"},
        {"": "sum"},
        {"n": "count"},
    ],
    ids=" ".join,
)
@pytest.mark.parametrize("ids", ["p{}", "{}"])
@pytest.mark.parametrize("X", [draw(100).round(3), answers(100)], ids=["measures", "answers"])
def test_summaries_under_the_data(X, ids, summaries):
    below = pd.DataFrame(X).agg(list(summaries.values())).to_numpy().round(2)
    rows = cells(X, LABELS, map(ids.format, range(100))) + cells(below, None, summaries)
    data = read(rows)
    check(data, X)
    assert "Left out as a summary of the other rows: line 102" in notes(data)


def test_summaries_above_the_data():
    X = draw(100)
    header, *body = cells(X, LABELS, range(100))
    check(read([header, *cells([X.mean(0), X.std(0)], None, ["Mean", "SD"]), *body]), X)


@pytest.mark.parametrize("words", [("F", "M"), ("Y", "N"), ("Good", "Average"), ("TN", "SD")])
def test_an_observation_is_not_taken_for_a_summary(words):
    X = answers(100)
    X[-1] = 4  # as close to the mean as an answer can be
    check(read(cells(X, LABELS, words * 50)), X)
