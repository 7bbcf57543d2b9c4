"""A refusal names the cause, the place, and the option that settles it."""

import pickle

import numpy as np
import pytest

from sgica.io import limits
from tests.io.files import SIGMA, cells, npy, read, refusal, xlsx

ROWS = "a,b\n1.5,2\n4,1\n0,7\n"
REFUSALS = [
    ("", "The file is empty."),
    ("\ufeff \n,,\n", "The file is empty."),
    ("a,b\n", "No rows of numbers were found"),
    ("a,b,c\n1,2,3.5\n", "at least 2 rows"),
    ("a\n1\n5\n2\n", "At least 2 variables"),
    (ROWS + "\n3,-Inf\n2,2", "At line 6, column “b”, “-Inf” is infinite"),
    (ROWS + "1e999,2", "At line 5, column “a”, “1e999” is infinite"),
    (ROWS + "1e200,2", "“1e200” is too large"),
    ("a,b\n1e-200,1\n3e-200,4\n0,2", "“a” are too small"),
    (ROWS + "3,12..5\n2,2", "At line 5, column “b”, “12..5” is not a number"),
    (ROWS + "3,oops", "At line 5, column “b”, “oops” is not a number"),
    ("a,b\n3,oops\n1,2\n4,1\n0,7", "At line 2, column “b”, “oops” is not a number"),
    (ROWS + "a,b\n3,3", "At line 5, column “a”, “a” is not a number"),
    (ROWS + '"3,5",2\n2.5,1', "“3,5” is not a number"),
    (ROWS + "3,5,2\n2,2", "line 5 has 3 cells, and most have 2"),
    ("a b c\n1 2 3\n4 5\n7 8 8\n1 1 1", "line 3 has 2 cells, and most have 3"),
    ("a,b\n1,5,2,5\n3,1,4,2\n0,9,1,7\n5,5,6,1\n2,2,8,3", "line 1 has 2 names for rows of 4"),
    (ROWS + '"3,4\n2,2', "Line 5 opens a quote"),
    (",a,b,c\na,1,0,\nb,0,1,0\nc,.5,0,1", "no entry for (“a”, “c”)"),
    (",a,b\na,1,0\nb,0,-2", "“b” a negative variance, -2"),
    (cells(SIGMA[:-1]), "begin like a symmetric matrix, but there are 14 rows and 15 columns"),
    (npy(np.array([[1, np.inf], [0, 1]])), "At entry (0, 1), “inf” is infinite"),
    (npy(np.ones((2, 2, 2))), "its shape is (2, 2, 2)"),
    (npy(np.eye(2) * 1j), "complex128"),
    (npy(np.eye(2, dtype=object)), "never unpickled"),
    (npy(SIGMA)[:-8], "cut short"),
    (pickle.dumps(SIGMA), "a pickle"),
    (xlsx(S=SIGMA.tolist())[:-40], "not a readable .xlsx"),
    (bytes(range(256)), "not text"),
    (b"1,2\n\x00\x01\x02", "binary data: line 2 has the control character U+0000"),
    (b"a,b\r\n1,2\r\n\x1b[1m3,4", "line 3 has the control character U+001B"),
    (",a,b,c\na,oops\nb,1,3\nc,0,1,2", "At line 2, column “a”, “oops” is not a number"),
    (",a,b,c\na,#DIV/0!\nb,1,3\nc,0,1,2", "no entry for (“a”, “a”)"),
    (",a,b,c\nb,.4,1,.5\nc,.3,.5,1\nd,.1,.3,.2", "Give “a” and “d” both a row and a column"),
    (str(np.eye(40)), "printed with “...”"),
    ("[[1, 2],\n [2, 5],\n [3,", "After line 2, the brackets"),
    ("[[1, 2], [2, 5]]\n[[1, 0], [0, 1]]", "After line 1, the brackets"),
    ("[[1 2]\n [2 inf]]", "At line 2, column 1 (counting from 0), “inf” is infinite"),
    (xlsx(S=[["a", "b"]]), "no table of numbers in any visible sheet"),
]


@pytest.mark.parametrize(("content", "message"), REFUSALS, ids=[pair[1] for pair in REFUSALS])
def test_bad_files(content, message):
    assert message in refusal(content)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"kind": "covariance"}, "must be square, but there are 3 rows and 2 columns"),
        ({"kind": "table"}, "kind must be one of"),
        ({"delimiter": "::"}, "delimiter must be one of"),
        ({"n": 2.5}, "n must be a whole number"),
        ({"columns": "a,z"}, "“z” is not a column or a range of columns. Set columns from “a”"),
        ({"columns": "b:a"}, "runs backwards"),
    ],
)
def test_bad_options(options, message):
    assert message in refusal(ROWS, **options)


def test_the_most_variables():
    X = np.random.default_rng(0).normal(size=(3, 2001))
    assert "2,001 columns, and the limit is 2,000" in refusal(cells(X))
    assert "2,001 columns" in refusal(npy(X.T), transpose=True)
    assert len(read(cells(X), columns="1:2000").labels) == 2000


def test_a_wide_file_is_refused_at_its_first_line():
    assert "limit is 2,000" in refusal("1," * 3000 + '\n"never reached')


def test_the_most_bytes():
    assert "larger than the limit of 200 MB" in refusal(bytes(limits.MAX_BYTES + 1))


def test_padding_cannot_make_a_small_file_huge():
    assert "100,001 columns is past the limit" in refusal("1" + "," * 100_000 + "\n1" * 2000)
    huge = npy(np.eye(2)).replace(b"(2, 2), }" + b" " * 9, b"(9999999999, 2), }")
    assert "9,999,999,999 rows" in refusal(huge)
