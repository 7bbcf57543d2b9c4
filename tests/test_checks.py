import warnings

import numpy as np
import pytest
from scipy import sparse

import sgica
from sgica.cli import main

PROBLEM = sgica.simulate(30, 3, 0.3, noise=0.5)
SIGMA = PROBLEM.covariance
INDEFINITE = np.array([[1, 0.9, -0.9], [0.9, 1, 0.9], [-0.9, 0.9, 1]])
CALLS = {
    "recover": sgica.recover,
    "scip": lambda matrix: sgica.scip(matrix, (0, 1)),
    "Trace": sgica.Trace,
    "distance": lambda matrix: sgica.distance(matrix, SIGMA),
    "match_columns": lambda matrix: sgica.match_columns(SIGMA, matrix),
    "overlap_set": lambda matrix: sgica.overlap_set(matrix, 0, 0),
    "a list of rows": lambda matrix: sgica.recover(list(matrix)),
}


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
def test_a_masked_entry_is_never_read(call):
    matrix = np.ma.array(SIGMA)
    matrix[2, 5] = matrix[5, 2] = np.ma.masked
    with pytest.raises(ValueError, match=r"entry \(2, 5\) is masked"):
        call(matrix)


def test_a_masked_noise_level_is_never_read():
    with pytest.raises(ValueError, match="noise"):
        sgica.simulate(3, 1, 0.5, noise=np.ma.array([1, 2, 3], mask=[0, 1, 0]))


@pytest.mark.parametrize("kind", [sparse.csr_matrix, sparse.coo_array, np.ma.array])
def test_other_kinds_of_matrix_give_the_same_result(kind):
    np.testing.assert_array_equal(sgica.recover(kind(SIGMA)).mixing, sgica.recover(SIGMA).mixing)


def test_a_sparse_matrix_that_is_too_large_to_make_dense_is_refused():
    with pytest.raises(ValueError, match=r"100,000 × 100,000 takes 80\.0 GB\. The limit is 20,000"):
        sgica.recover(sparse.eye_array(100_000))


@pytest.mark.parametrize("method", ["paper", "refined"])
def test_a_matrix_that_is_not_semidefinite_gets_a_warning(method):
    with pytest.warns(UserWarning, match="smallest eigenvalue is -0.8") as caught:
        sgica.recover(INDEFINITE, method=method)
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_a_singular_covariance_gets_none(dtype):
    sgica.recover(sgica.simulate(100, 5, 0.2, n=3).covariance.astype(dtype), 3, "paper")


def test_the_command_warns_once(tmp_path, capsys):
    np.savetxt(tmp_path / "matrix.csv", INDEFINITE, delimiter=",")
    with warnings.catch_warnings(record=True, action="always") as caught:
        main(["recover", str(tmp_path / "matrix.csv")])
    assert (capsys.readouterr().out.count("semidefinite"), caught) == (1, [])
