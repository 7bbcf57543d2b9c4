import numpy as np
import pytest

from sgica.scoring.score import Prospects, recovered, score


@pytest.mark.parametrize("at_once", [3, 250])
@pytest.mark.parametrize("seed", range(5))
def test_each_column_is_set_beside_its_nearest(seed, at_once, monkeypatch):
    monkeypatch.setattr("sgica.scoring.score.SOURCES_AT_ONCE", at_once)
    rng = np.random.default_rng(seed)
    A, A_hat = rng.standard_normal((6, 10)), rng.standard_normal((6, 7))
    misfits = np.array([[[sign * b - a for sign in (1, -1)] for b in A_hat.T] for a in A.T])
    errors = np.linalg.norm(misfits, axis=3) / np.linalg.norm(A, axis=0)[:, None, None]

    scored = score(A_hat, A)
    for j in range(10):
        k, side = np.unravel_index(errors[j].argmin(), (7, 2))
        assert scored.error[j] == pytest.approx(errors[j, k, side])
        assert scored.entry_error[j] == pytest.approx(np.abs(misfits[j, k, side]).max())
    for k in range(7):
        j, side = np.unravel_index(errors[:, k].argmin(), (10, 2))
        assert (scored.source[k], scored.sign[k]) == (j, (1, -1)[side])
        assert scored.estimate_error[k] == pytest.approx(errors[j, k, side])


A = np.array([[1.0, 2, 3, 0, 0, 0], [0, 0, 1, 2, 2, 0], [0, 0, 0, 0, 3, 1]]).T
TWINS = np.column_stack([A[:, 0], 1.1 * A[:, 0]])


@pytest.mark.parametrize(
    ("truth", "columns", "is_ended"),
    [
        pytest.param(A, [A[:, 0], -1.05 * A[:, 1]], False, id="right columns"),
        pytest.param(A, [np.ones(6)], True, id="a wrong one"),
        pytest.param(A, [1.2 * A[:, 0]], True, id="a rough one"),
        pytest.param(A, [A[:, 0], -A[:, 0]], True, id="a second copy"),
        pytest.param(A, [[0, 0, 0, 0, 1, 3]], False, id="a guess at a source of two rows"),
        pytest.param(A, [[0, 0, 0, 1, 3, 1]], False, id="a rough copy of that source"),
        pytest.param(TWINS, [0.85 * A[:, 0]], False, id="a rough copy of a twin"),
    ],
)
def test_a_run_is_given_up_only_if_no_later_column_can_save_it(truth, columns, is_ended):
    prospects = Prospects(truth)
    assert any(prospects.are_ended_by(np.array(column)) for column in columns) == is_ended

    # These are the best columns that the run could go on to find.
    later = [1.08 * A[:, 0]] if truth is TWINS else list(A.T[:2])
    endings = [later[k:end] for k in range(3) for end in range(k, 3)]
    estimates = [np.column_stack([*columns, *ending]) for ending in endings]
    assert any(recovered(score(each, truth), each, truth) for each in estimates) != is_ended
