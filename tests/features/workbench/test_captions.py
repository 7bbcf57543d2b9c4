"""The pages' captions against plain counts."""

import numpy as np
import pytest

from sgica.features.workbench import text
from sgica.model.turning import rotation
from sgica.wording import percent
from tests.runs.small_runs import runs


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
