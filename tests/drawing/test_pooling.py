"""Where cells share a pixel, neither sign wins."""

import numpy as np
import pytest

from sgica.drawing.shading import Scale, signed_cells


def test_a_dense_matrix_keeps_its_share_of_each_sign():
    values = np.random.default_rng(0).standard_normal((1000, 2000))
    codes = signed_cells(values, Scale(2, "")).pooled(130, 170)
    assert codes.shape == (130, 170)
    assert np.mean(codes % 2 == 0) == pytest.approx(0.5, abs=0.02)
