"""The last net catches what no layout knows, and stays quiet on clean samples."""

import numpy as np
import pytest

from tests.io.files import LABELS, A, R, answers, cells, draw, npy, read

LAWS = {
    "Laplace": lambda rng, size: rng.laplace(size=size),
    "t3": lambda rng, size: rng.standard_t(3, size),
    "t2": lambda rng, size: rng.standard_t(2, size),
    "Cauchy": lambda rng, size: rng.standard_cauchy(size),
    "lognormal": lambda rng, size: rng.lognormal(0, 1.5, size),
    "spikes": lambda rng, size: rng.normal(0, 10, size) * (rng.random(size) < 0.05),
}
COUNTS = {
    "Poisson": lambda rng, size: rng.poisson(rng.uniform(0.3, 4, size[1]), size),
    "geometric": lambda rng, size: rng.geometric(0.5, size),
    "lognormal": lambda rng, size: rng.lognormal(1, 1.2, size).round(),
    "rounded t3": lambda rng, size: rng.standard_t(3, size).round(),
}


def warning(content, **options):
    [said] = read(content, **options).warnings
    return said


@pytest.mark.parametrize("X", [draw(1000), answers(1000), draw(40)], ids=len)
@pytest.mark.parametrize("factor", [10, 1000, -10])
def test_a_wild_row_is_named_by_its_line(X, factor):
    X = X + 0.01
    X[32] *= factor
    assert warning([["A title"], *cells(X, LABELS)]).startswith("Warning: line 35 lies far from")


@pytest.mark.parametrize("n", [100, 300, 1000])
def test_a_slip_is_caught_whatever_the_seed(n):
    for seed in range(4):
        for X in draw(n, seed=seed), answers(n, seed=seed):
            X[5] *= 10
            assert "row 5 (counting from 0) lies far" in warning(npy(X))


def test_a_few_wild_rows_and_their_share():
    X = draw(500)
    X[[7, 300, 499]] *= 10
    squares = (X - np.median(X, axis=0)) ** 2
    share = (squares[[7, 300, 499]].sum(axis=0) / squares.sum(axis=0)).mean()
    assert f"line 8, line 301 and line 500 lie far from all other rows, and carry {share:.0%}" in (
        warning(cells(X))
    )


def test_a_wild_cell():
    X = draw(500).round(2)
    X[10, 3] = 4198.3
    assert "4198.3 in “ch3” at line 12" in warning(cells(X, LABELS))


@pytest.mark.parametrize(
    ("content", "sign"),
    [
        (cells(np.vstack([R, R[::-1] * 0.9, R * 0.8])[1:]), "every value lies within ±1"),
        (cells(R[7:, :7] + R[:8, :7] / 9, LABELS[:7], LABELS[7:]), "every value lies within ±1"),
        (
            cells(np.vstack([R[::-1] * 3, R * 2]), LABELS, [*LABELS[::-1], *LABELS]),
            "labelled like the columns",
        ),
    ],
    ids=["stacked", "a corner", "labelled"],
)
def test_a_matrix_in_an_unknown_layout(content, sign):
    assert sign in read(content).warnings[0]
    assert sign not in " ".join(read(content, kind="samples").notes)


@pytest.mark.parametrize("law", LAWS)
def test_it_is_quiet_on_heavy_tails(law):
    rng = np.random.default_rng(0)
    for n in [100, 300, 1000] * 2:
        mixed = LAWS[law](rng, (n, 3)) @ A.T + 0.5 * rng.normal(size=(n, 15))
        together = draw(n) - draw(n).mean(axis=0)
        for X in mixed, LAWS[law](rng, (n, 15)), together * LAWS[law](rng, (n, 1)):
            assert read(npy(X)).warnings == ()


@pytest.mark.parametrize("law", COUNTS)
def test_it_is_quiet_on_counts(law):
    rng = np.random.default_rng(0)
    for size in [(100, 10), (300, 40), (2000, 15)] * 2:
        assert read(npy(COUNTS[law](rng, size))).warnings == ()


@pytest.mark.parametrize(
    "X",
    [draw(1000) / 100, draw(30) / 1e6, np.tanh(draw(500) - draw(500).mean(0)), answers(40, 0, 1)],
    ids=["proportions", "small units", "bounded", "yes or no"],
)
def test_it_is_quiet_on_small_values(X):
    assert read(cells(X, LABELS)).warnings == ()
