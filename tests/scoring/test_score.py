import numpy as np
import pytest

from sgica.scoring.score import score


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
