"""The pages' captions against plain counts."""

import numpy as np
import pytest

from sgica.features.workbench import text
from sgica.model.turning import rotation
from sgica.runs.attempt import attempt_context, rebin
from sgica.wording import percent
from tests.runs.small_runs import attempts, runs


def scenes(kind):
    return [
        (plain, attempt_context(plain.run, plain.attempt.first_step)) for plain in attempts(kind)
    ]


def test_binning_again_counts_with_the_new_c():
    for plain, context in scenes("paper")[::5]:
        clear = (np.abs(plain.R[[plain.i1, plain.i2]]) >= 0.3).all(axis=0)
        assert rebin(context, 0.3, None).K.tolist() == np.flatnonzero(clear).tolist(), plain


@pytest.mark.parametrize("angle", [0, 20, 90])
def test_a_rotation_changes_what_is_said_and_no_more(angle):
    for _, run in runs("paper"):
        A = run.truth.mixing
        turned = rotation(A, angle, run.noise_variance())
        caption = text.rotation_caption("A", A, turned, angle)
        if A.shape[1] == 1:
            assert "Raise s" in caption
            assert "Raise s" not in text.rotation_caption("Â", A, turned, angle)
            continue
        after, before = (percent((M != 0).mean()) for M in (turned.mixing, A))
        assert f"AQ is {after} nonzero, where A is {before}." in caption
        assert np.abs(turned.mixing @ turned.mixing.T - A @ A.T).max() < 1e-12
        if "only reorders" in caption:
            assert sorted(np.abs(turned.mixing).T.tolist()) == sorted(np.abs(A).T.tolist())
