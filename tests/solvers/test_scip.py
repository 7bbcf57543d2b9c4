import math

import numpy as np
import pytest

import sgica
from sgica import events
from sgica.solvers.paper.cones import count_cones, in_cone
from sgica.solvers.paper.scip import median_of_copies

# Source 0 reaches rows 0–6. Source 1 reaches rows 0, 2 and 7, so it spoils entry (0, 2).
A = np.array([[1, 2, 3, -1, 4, 2, -3, 0], [1, 0, 1, 0, 0, 0, 0, 5]], dtype=float).T
SIGMA = A @ A.T + np.eye(8)


def listen(matrix, pair, n=math.inf, **options):
    heard = []
    column = sgica.scip(matrix, pair, n, on_event=heard.append, **options)
    return column, {type(event): event for event in heard}


def test_population_scip_step_by_step():
    column, heard = listen(SIGMA, (0, 1))
    # Row 0 is (3, 2, 4, −1, 4, 2, −3, 5) and row 1 is (2, 5, 6, −2, 8, 4, −6, 0).
    assert heard[events.SupportsIntersected].K.tolist() == [0, 1, 2, 3, 4, 5, 6]
    assert heard[events.ConesCounted].slopes == pytest.approx([2 / 3, 1.5, 2, 2.5])
    assert heard[events.ConesCounted].counts.tolist() == [1, 1, 4, 1]
    assert heard[events.SetChosen].slope == 2
    assert heard[events.SetChosen].L.tolist() == [3, 4, 5, 6]
    assert column.tolist() == A[:, 0].tolist()


def test_a_pair_with_two_sources_gets_the_wrong_scale():
    column, _ = listen(SIGMA, (0, 2))
    # The direction is right, but Σ(0, 2) is 3 + 1 where source 0 gives 3.
    assert column == pytest.approx(math.sqrt(4 / 3) * A[:, 0])


def test_finite_sample_scip_picks_at_epsilon_and_keeps_at_twice_that():
    log_ratios = np.array([0.95, 0.97, 1.03, 1.05, 1.15, 0.85, 1.25])
    matrix = np.diag([0.0, 0, 1, 1, 1, 1, 1, 1, 1, 1, 1])
    matrix[0, 1] = 1
    matrix[0, 2:] = [1, 1, -1, 1, 1, 1, 1, 1, 0.1]
    matrix[1, 2:] = matrix[0, 2:] * [*np.exp(log_ratios), -math.e, math.e]
    _, heard = listen(np.triu(matrix) + np.triu(matrix, 1).T, (0, 1), c=0.5, epsilon=0.1)

    assert heard[events.SupportsIntersected].K.tolist() == list(range(2, 10))
    chosen = heard[events.SetChosen]
    assert chosen.slope == pytest.approx(math.e)
    assert chosen.winners.tolist() == [2, 3, 4, 5]
    assert chosen.L.tolist() == [2, 3, 4, 5, 6, 7]


@pytest.mark.parametrize("seed", range(3))
def test_cones_match_the_definition(seed):
    ratios, epsilon = np.random.default_rng(seed).standard_normal(40), 0.17
    grid = sorted(sign * math.exp(epsilon * m) for sign in (-1, 1) for m in range(-80, 80))

    def members(slope, width):
        return (math.exp(-width) <= ratios / slope) & (ratios / slope < math.exp(width))

    occupied = [slope for slope in grid if members(slope, epsilon).any()]
    slopes, counts = count_cones(ratios, epsilon)
    assert slopes == pytest.approx(occupied)
    assert counts.tolist() == [members(slope, epsilon).sum() for slope in occupied]
    for slope in slopes:
        assert np.array_equal(in_cone(ratios, slope, epsilon, width=2), members(slope, 2 * epsilon))


@pytest.mark.parametrize("count", range(1, 7))
def test_the_quick_median_is_numpys_to_the_last_bit(count):
    copies = np.random.default_rng(count).standard_normal((200, count))
    copies[:100] = copies[:100].round()  # ties, and zeros of both signs
    divisors = np.resize([3.0, -3.0], count)
    expected = np.median(copies / divisors, axis=1) + 0.0
    assert median_of_copies(copies.T, divisors).tobytes() == expected.tobytes()


def test_rows_with_nothing_in_common_are_rejected():
    column, heard = listen(np.eye(3), (0, 1))
    assert column is None
    assert heard[events.Rejected].reason == "empty_K"


def test_a_negative_radicand_is_rejected():
    flipped = SIGMA.copy()
    flipped[0, 1] = flipped[1, 0] = -2
    column, heard = listen(flipped, (0, 1))
    assert column is None
    assert heard[events.ColumnEstimated].scale is None
    assert heard[events.Rejected].reason == "no_scale"


@pytest.mark.parametrize("pair", [(1, 1), (0, 8), (-1, 2), (0.5, 1), (1,), None])
def test_a_bad_pair_is_refused(pair):
    with pytest.raises(ValueError, match="pair must be two"):
        sgica.scip(SIGMA, pair)
