"""Further ways in which programs and people write the same tables."""

import numpy as np
import pandas as pd
import pytest

from tests.io.files import LABELS, SIGMA, R, answers, cells, draw, notes, read, refusal, xlsx

SCORES = answers(200, 1, 5)
AGREEMENT = "Strongly disagree,Disagree,Neutral,Agree,Strongly agree"
LONG = pd.DataFrame(R, LABELS, LABELS).stack()
MATRIX_FILE = [
    ["ROWTYPE_", "VARNAME_", *LABELS],
    ["N", "", *["200"] * 15],
    *(["CORR", *row] for row in cells(R, labels=LABELS)),
]


def worded(scale):
    words = scale.split(",")
    return [LABELS, *([words[int(score) - 1] for score in row] for row in SCORES)]


@pytest.mark.parametrize(
    "content",
    [
        worded("Disagree strongly,Disagree a little,Neutral; no opinion,Agree a little,Agree"),
        worded("1 Never,2 Rarely,3 Sometimes,4 Often,5 Always"),
        worded("Never true,Rarely true,Sometimes true,Often true,Always true"),
        xlsx(About=[["A survey"], ["of 200 people"]], Answers=worded(AGREEMENT)),
    ],
    ids=["a semicolon in an answer", "numbered", "true", "a workbook without any number"],
)
def test_answers_in_words(content):
    np.testing.assert_allclose(read(content).covariance, np.cov(SCORES.T))


def test_other_words_are_listed_from_a_workbook_too():
    assert "“2 years”" in refusal(xlsx(S=worded("1 week,1 month,6 months,2 years,5 years")))


@pytest.mark.parametrize(
    ("content", "n"),
    [
        (LONG.to_csv(), None),
        (LONG.rename_axis(["a", "b"]).rename("r").to_csv().replace("\n", "\n-,-,-\n", 1), None),
        (
            [
                ["Correlation Matrix"],
                ["", "", *LABELS],
                *(
                    [statistic, *row]
                    for statistic, row in zip(
                        ["Correlation", *[""] * 14], cells(R, labels=LABELS), strict=True
                    )
                ),
            ],
            None,
        ),
        ([["Rowtype", "Varname", *LABELS], *MATRIX_FILE[1:]], 200),
        ([[*row, "remark"] for row in MATRIX_FILE], 200),
        ([row[::-1] for row in MATRIX_FILE], 200),
    ],
    ids=["pandas' stack", "units", "SPSS's FACTOR", "renamed", "one more column", "reversed"],
)
def test_correlations(content, n):
    data = read(content, columns=",".join(LABELS))
    assert (data.kind, data.n, data.labels, data.warnings) == ("correlation", n, LABELS, ())
    np.testing.assert_allclose(data.covariance, R)


def test_a_matrix_file_that_lacks_a_row_is_refused():
    assert "14 rows of the type CORR for 15 variables" in refusal(MATRIX_FILE[:-1])


def test_the_least_and_the_greatest_values_are_a_summary():
    X = draw(100)
    labels = [*(f"p{i}" for i in range(100)), "Min", "Max"]
    data = read(cells(np.vstack([X, X.min(axis=0), X.max(axis=0)]), LABELS, labels))
    assert "Left out as a summary" in notes(data)
    np.testing.assert_allclose(data.covariance, np.cov(X.T))


def test_the_net_catches_covariances_one_under_the_other():
    assert "make a symmetric matrix" in read(cells(np.vstack([SIGMA] * 3), LABELS)).warnings[0]


def test_the_net_comes_before_the_search_for_codes():
    rows = [[name.upper() for name in ("", *LABELS)]]
    for row in cells(R, labels=LABELS):
        rows += [row, ["N", *["2000"] * 15]]
    assert "labelled like the columns" in read(rows).warnings[0]
