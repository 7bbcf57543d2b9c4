"""Titles, headers, labels and spellings, as particular programs and people write them."""

import json

import numpy as np
import pandas as pd
import pytest

from tests.io.files import SIGMA, cells, draw, notes, npy, read, refusal, text, xlsx

MATRIX = [[4, 1.5, -1], [1.5, 3, 0], [-1, 0, 2]]
X = draw(12)[:, :3].round(2)
BODY = text(cells(X, spec="g"))
FRAME = pd.DataFrame(X, columns=list("abc"))

MATRICES = {
    "R write.csv": '"","a","b","c"\n"a",4,1.5,-1\n"b",1.5,3,0\n"c",-1,0,2\n',
    "R write.table": '"a" "b" "c"\n"a" 4 1.5 -1\n"b" 1.5 3 0\n"c" -1 0 2\n',
    "printed": "     a    b    c\na  4.0  1.5 -1.0\nb  1.5  3.0  0.0\nc -1.0  0.0  2.0",
    "numpy header": "# a b c\n4 1.5 -1\n1.5 3 0\n-1 0 2\n",
    "comments": "# 3 by 3\n# a b c\n4 1.5 -1\n# checked 1 May\n1.5 3 0\n-1 0 2\n",
    "labels only": "a,4,1.5,-1\nb,1.5,3,0\nc,-1,0,2\n",
    "ragged lower": "Table 1\n\na b c\na 4\nb 1.5 3\nc -1 0 2\n",
    "ragged upper": "a b c\na 4 1.5 -1\nb 3 0\nc 2\n",
    "zeros above": "a,b,c\n4,0,0\n1.5,3,0\n-1,0,2\n",
    "numbered columns": ",1,2,3\na,4,,\nb,1.5,3,\nc,−1,0,2\n",
    "numbered, with a corner": "Variable,1,2,3\na,4,,\nb,1.5,3,\nc,−1,0,2\n",
    "shuffled columns": ",c,a,b\na,-1,4,1.5\nb,0,1.5,3\nc,2,-1,0\n",
    "labels last": "a,b,c,name\n4,1.5,-1,a\n1.5,3,0,b\n-1,0,2,c\n",
    "labels last, no header": "4,1.5,-1,a\n1.5,3,0,b\n-1,0,2,c\n",
    "right to left": "c,b,a,\n,,4,a\n,3,1.5,b\n2,0,-1,c\n",
    "Markdown": "| | a | b | c |\n|---|--:|--:|--:|\n|a|4|1.5|-1|\n|b|1.5|3|0|\n|c|-1|0|2|\n",
    "stars": ",a,b,c\na,4\nb,1.5***,3\nc,-1*,0,2\n",
    "row of means": ",a,b,c\na,4,1.5,-1\nb,1.5,3,0\nc,-1,0,2\nM,7,8,9\n",
    "Excel hint": "sep=;\na;b;c\n4;1,5;-1\n1,5;3;0\n-1;0;2\n",
    "margins": ",,,,\n,Title,,,\n,a,b,c,\n,4,1.5,-1,\n,1.5,3,0,\n,-1,0,2,\n,Note: made up,,,\n",
    "quoted commas": 'a,b,c\n4,"1,5",-1\n"1,5",3,0\n-1,0,2\n',
    "Fortran": "a b c\n4D0 1.5D+00 -1\n.15E1 +3 0\n-1. 0 2\n\x1a",
}
SAMPLES = {
    "pandas index": FRAME.to_csv(),
    "pandas twice": FRAME.reset_index(names="Unnamed: 0").to_csv(),
    "pandas printed": FRAME.to_string(),
    "dates": FRAME.set_axis(pd.date_range("2024-01-01", periods=12)).to_csv(),
    "clock": FRAME.set_axis(np.arange(12) / 250).to_csv(index_label="t"),
    "shuffled ids": FRAME.assign(subject_id=[5, 3, 9, 1] * 3).to_csv(index=False),
    "R row names": '"a","b","c"\n' + text(cells(X, labels=range(1, 13), spec="g")),
    "title": "Study 7, spring\n\nn,12\na,b,c\n" + BODY,
    "title with spaces": "My own 2024 study of things\na b c\n" + BODY.replace(",", " "),
    "units": "a,b,c\nmV,s,kg\n" + BODY,
    "dashes for units": FRAME.to_csv(index_label="id").replace("\n", "\n,-,-,-\n", 1),
    "an id is blank": FRAME.assign(id=[None, *range(11, 0, -1)]).to_csv(index=False),
    "a tick is blank": FRAME.assign(frame=[*range(11), None]).to_csv(index=False),
    "totals": FRAME.to_csv(index_label="row") + "Total,900,800,700\n",
    "text": FRAME.assign(remark='fine; "really",\nfine').to_csv(index=False),
    "trailing commas": "a,b,c\n" + BODY.replace("\n", ",\n"),
}


@pytest.mark.parametrize("name", MATRICES)
def test_matrix(name):
    data = read(MATRICES[name])
    assert (data.labels, data.covariance.tolist()) == (("a", "b", "c"), MATRIX)


@pytest.mark.parametrize("name", SAMPLES)
def test_samples(name):
    data = read(SAMPLES[name])
    assert (data.labels, data.n) == (("a", "b", "c"), 12)
    np.testing.assert_allclose(data.covariance, np.cov(X.T))


@pytest.mark.parametrize("index", [True, False])
@pytest.mark.parametrize("names", [[0, 1, 2], [400, 410, 425]])
def test_numbers_as_names(names, index):
    matrix = read(pd.DataFrame(MATRIX, names, names).to_csv(index=index))
    samples = read(pd.DataFrame(X, columns=names).to_csv(index=index))
    assert matrix.labels == samples.labels == tuple(map(str, names))
    assert matrix.covariance.tolist() == MATRIX
    np.testing.assert_allclose(samples.covariance, np.cov(X.T))


def test_a_first_row_that_happens_to_count_is_data():
    assert read("1,2,3\n2,5.5,6\n3,6,11\n").covariance[0].tolist() == [1, 2, 3]
    answers = "1,2,3\n2,2,1\n5,1,4\n3,3,3\n4,1,1\n"
    assert (read(answers).n, read(answers, header=True).n) == (5, 4)
    assert "set header" in notes(read(answers))


def test_a_text_column_does_not_make_samples_a_matrix():
    data = read(FRAME[:3].assign(town=["x", "y", "z"]).to_csv(index=False))
    assert (data.kind, data.n) == ("samples", 3)


def test_skipped_lines_are_reported():
    assert "line 1 (“Study 7 spring”) and line 3 (“n 12”)" in notes(read(SAMPLES["title"]))
    assert "line 14 (“Total 900 800 700”)" in notes(read(SAMPLES["totals"]))


@pytest.mark.parametrize(
    "show", [str, repr, lambda M: str(M.tolist()), lambda M: json.dumps(M.tolist(), indent=1)]
)
def test_an_array_pasted_from_python(show):
    data = read(show(SIGMA.astype("f4")))
    assert (data.kind, data.notes) == ("covariance", ())
    np.testing.assert_allclose(data.covariance, SIGMA, atol=1e-6)
    np.testing.assert_allclose(read(show(X)).covariance, np.cov(X.T))


def test_a_journals_table_with_stars():
    data = read(",1,2,3\n1. Fear,—,,\n2. Joy,-.45**,—,\n3. Rage,.31*,-.52***,—\n")
    assert data.labels == ("Fear", "Joy", "Rage")
    assert data.covariance.tolist() == [[1, -0.45, 0.31], [-0.45, 1, -0.52], [0.31, -0.52, 1]]


def test_a_matrix_inside_an_R_object():
    data = read("rownames,cov.a,cov.b.c,center,n.obs\na,1,0.3,0,145\nb c,0.3,1,0,145\n")
    assert (data.kind, data.labels, data.n) == ("correlation", ("a", "b c"), 145)
    assert data.covariance.tolist() == [[1, 0.3], [0.3, 1]]


@pytest.mark.parametrize("diagonal", ["—", ""])
def test_correlations_without_a_diagonal(diagonal):
    data = read(",a,b,c\na,_,,\nb,.5,_,\nc,.2,-.1,_\n".replace("_", diagonal))
    assert data.covariance.tolist() == [[1, 0.5, 0.2], [0.5, 1, -0.1], [0.2, -0.1, 1]]


@pytest.mark.parametrize("big", ["1,234.5", "1 234.5", "1'234.5", "1.234,5", "1\u202f234,5"])
def test_thousands(big):
    assert read(f"{big}\t1\n1\t2").covariance[0, 0] == 1234.5


def test_a_mark_that_could_be_either_is_not_guessed():
    content = "a\tb\n1,234\t12\n12\t2,500\n"
    assert "“1,234” may be a fraction or a number of thousands" in refusal(content)
    assert read(content, decimal="point").covariance[0, 0] == 1234
    assert read(content, decimal=",").covariance[0, 0] == 1.234


def test_encodings():
    content = "Größe,€\n2,1\n1,3.5\n"
    assert "Windows-1252" in notes(read(content.encode("cp1252")))
    assert read("żółć,b\n2,1\n1,3".encode("cp1250"), encoding="cp1250").labels[0] == "żółć"
    assert "no text encoding named 'hex'" in refusal(content, encoding="hex")


def test_sheets():
    book = xlsx(Cover=[["Study", 2024]], First=MATRIX, Second=[[1.234, 1], [1, 2]])
    assert read(book).covariance.tolist() == MATRIX
    assert "Read sheet “First”" in notes(read(book))
    assert read(book, sheet="Second").covariance[0, 0] == 1.234
    assert "one of “Cover”, “First” and “Second”" in refusal(book, sheet="Third")


def test_a_formula_without_a_value_is_not_a_gap():
    assert read(xlsx(S=[["=1+1", "b", "c"], *MATRIX])).labels[0] == "=1+1"
    assert "row 13, column 0" in refusal(xlsx(S=[*X.tolist(), ["=A1", 1, 2]]))


@pytest.mark.parametrize("dtype", ["<f4", ">f8", "i2"])
def test_npy(dtype):
    stored = np.asfortranarray(X).astype(dtype)
    np.testing.assert_allclose(read(npy(stored)).covariance, np.cov(stored.T.astype(float)))


@pytest.mark.parametrize("header", [True, False])
def test_transpose(header):
    data = read(FRAME.T.to_csv(header=header), transpose=True, columns="c,a")
    assert (data.labels, data.n, data.available_columns) == (("c", "a"), 12, ("a", "b", "c"))
    np.testing.assert_allclose(data.covariance, np.cov(X.T[[2, 0]]))
