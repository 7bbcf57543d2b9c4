"""A link must show the same picture on every machine, and with every release of NumPy."""

import os
import platform
import subprocess
import sys

import numpy as np
import pytest

import sgica

PINNED = [
    ((60, 5, 0.25, 1e5, 0.5, 232), {}, 47.36208721960881, 506.07795392562105),
    ((20, 30, 0.5, 10, 0, 3), {}, 251.65141900256276, 2140.826128185246),
    ((30, 40, 0.05, 1000, 0, 1), {}, 44.06441847346328, 120.32924168704909),
    ((12, 3, 0.4, 500, 0.5, 5), {"sources": "laplace"}, 10.17218060482334, 36.577851898724305),
    ((80, 4, 0.2, 1e6, 0.25, 0), {"nested": True}, 66.47962993144277, 1134.2327680326614),
]

SUMS_OF_SINGULAR_DRAWS = """
import sgica
for seed in range(20):
    print(abs(sgica.simulate(30, 40, 0.05, n=1000, noise=0, seed=seed).covariance).sum())
"""


@pytest.mark.parametrize(("arguments", "options", "mixing", "covariance"), PINNED)
def test_a_draw_keeps_its_values(arguments, options, mixing, covariance):
    problem = sgica.simulate(*arguments, **options)
    assert np.abs(problem.mixing).sum() == pytest.approx(mixing, rel=1e-12)
    assert np.abs(problem.covariance).sum() == pytest.approx(covariance, rel=1e-10)


@pytest.mark.skipif(platform.machine() != "x86_64", reason="the kernel is one of x86")
def test_a_singular_draw_does_not_depend_on_the_blas_kernel():
    def sums(**kernel):
        command = [sys.executable, "-c", SUMS_OF_SINGULAR_DRAWS]
        return np.array(subprocess.check_output(command, env=os.environ | kernel).split(), float)

    np.testing.assert_allclose(sums(OPENBLAS_CORETYPE="Nehalem"), sums(), rtol=1e-10)
