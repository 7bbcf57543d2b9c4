"""What the tour says, against plain arithmetic on the worked example."""

import itertools
import re
from dataclasses import replace

import numpy as np
import pytest

from sgica.events import ColumnEstimated, Rejected, SetChosen
from sgica.features.lessons.tour import (
    BAD_STARTS,
    SAMPLED,
    SQUARE_REACH,
    clouds,
    suggestion,
    tour_record,
)
from sgica.model.turning import rotate
from sgica.runs.attempt import attempt_context
from sgica.runs.link import link_from
from sgica.runs.run import run_scenario
from sgica.runs.scenario import OPENING, WORKED_EXAMPLE
from sgica.theory.overlap import shared_sources

A = WORKED_EXAMPLE.true_mixing()
SIGMA = A @ A.T
L = list(range(5, 12))
RELEASED_STEPS = (
    "mix covariance rotate sparse blocks sum shuffle points line off pair vote lift copies median "
    "scale subtract repeat noise cone samples end"
)
# Five minutes at 125 words a minute, which is half the speed of reading, so as to look and act.
MOST_WORDS = 625


def step(name):
    return next(step for step in tour_record()["scenes"] if step["name"] == name)


def cursor(name):
    return link_from(step(name)["link"]).view.step


def angle_of(name):
    return link_from(step(name)["link"]).view.angle


def said(name):
    parts = [
        step(name)["text"],
        *step(name).get("choices", {}).values(),
        *step(name).get("replies", {}).values(),
    ]
    return re.sub("<.*?>", "", " ".join(parts))


def test_released_steps_keep_their_names_and_their_order():
    names = [step["name"] for step in tour_record()["scenes"]]
    released = RELEASED_STEPS.split()
    assert [name for name in names if name in released] == released


def test_the_tour_can_be_read_in_five_minutes():
    def words(text):
        return len(text.split())

    steps = tour_record()["scenes"]
    longest_replies = [
        max(map(words, step.get("replies", {}).values()), default=0) for step in steps
    ]
    assert sum(words(step["text"]) for step in steps) + sum(longest_replies) <= MOST_WORDS


@pytest.mark.parametrize(
    ("name", "event"),
    {
        "points": "PairChosen",
        "vote": "SetChosen",
        "median": "ColumnEstimated",
        "subtract": "Deflated",
        "repeat": "RunFinished",
        "cone": "ConesCounted",
        "double": "SetChosen",
    }.items(),
)
def test_a_scene_stands_on_the_event_that_it_tells_of(name, event):
    trace = run_scenario(link_from(step(name)["link"]).scenario, 60).trace
    assert [type(each).__name__ for each in trace].index(event) == cursor(name)


def share_outside(cloud, angle):
    return (np.abs(rotate(np.array(cloud), angle)) > SQUARE_REACH).any(axis=1).mean()


def test_only_the_square_cloud_gives_its_rotation_away_and_sigma_never_does():
    angle = angle_of("clouds")
    for shown in [tour_record()["exhibits"]["tour"]["data"]["clouds"], *map(clouds, range(100))]:
        assert share_outside(shown["square"], 0) == 0
        assert share_outside(shown["square"], angle) > 0.12
        before, after = (share_outside(shown["round"], turn) for turn in (0, angle))
        assert after == pytest.approx(before, abs=0.03)
        for name, turn in itertools.product(("square", "round"), (0, angle)):
            covariance = np.cov(rotate(np.array(shown[name]), turn).T)
            assert covariance == pytest.approx(np.eye(2), abs=0.15)


def test_the_rotation_keeps_sigma_and_loses_the_zeros():
    assert "15 sensors hear a mix of 3" in said("mix")
    for angle in range(1, angle_of("rotate") + 1):
        turned = rotate(A, angle)
        assert turned @ turned.T == pytest.approx(SIGMA)
        assert (turned == 0).sum() < (A == 0).sum() / 2


def test_the_line_is_source_1s_and_source_0_moves_the_other_points():
    points = SIGMA[[7, 4]].T
    on_line = [k for k, (x, y) in enumerate(points) if x and x == 2 * y]
    assert on_line == L
    assert (points[L] == np.outer(A[L, 1], A[[7, 4], 1])).all()
    assert all(A[k, 0] for k in range(15) if k not in L and points[k].any())
    assert re.search(r"source 1, so 7 of the points .* \(2, 1\)", said("line"))
    assert "source 0, which row 4 hears" in said("off")
    assert re.search(f"The {points.all(axis=1).sum()} points .* its 7 columns", said("vote"))


def test_every_pair_draws_as_many_lines_as_it_shares_sources():
    for i, k in itertools.permutations(range(15), 2):
        x, y = SIGMA[[i, k]][:, SIGMA[[i, k]].all(axis=0)]
        _, counts = np.unique((y / x).round(9), return_counts=True)
        shared = np.count_nonzero(A[i] * A[k])
        assert (counts >= 3).sum() == shared, (i, k)
        assert (SIGMA[i, k] == 0) == (shared == 0)


def test_the_median_and_the_scale_give_source_1s_column():
    copies = SIGMA[:, L] / SIGMA[7, L]
    assert sorted(copies[10]) == [-2, -1, -1, -1, -1, -1, 2]
    assert all(A[k, 2] for k, ratio in zip(L, copies[10], strict=True) if ratio != -1)
    assert "In row 10, source 2 has spoilt 2 of the 7" in said("median")
    assert "average, −0.71 The middle one, −1 The largest, 2" in said("median")
    assert (2 * np.median(copies, axis=1) == A[:, 1]).all()
    assert re.search(r"Σ\(7, 4\) = 2\. .* at 2 times .* source 1", said("scale"))


def test_deflation_leaves_nothing_and_finds_every_column():
    found = run_scenario(WORKED_EXAMPLE, 60).result.mixing
    assert found @ found.T == pytest.approx(SIGMA)
    assert all(any(np.allclose(a, sign * b) for b in found.T for sign in (1, -1)) for a in A.T)


def test_no_stretch_fits_the_first_bad_start():
    trace = run_scenario(BAD_STARTS, 60).trace
    attempt = trace.attempts[0]
    direction = attempt.find(ColumnEstimated).direction
    assert attempt.pair == (10, 11) and np.count_nonzero(A[10] * A[11]) == 2
    assert direction[10] * direction[11] < 0 < SIGMA[10, 11]
    assert attempt.find(Rejected).reason == "no_scale"
    assert trace[cursor("reject")].scale is None
    assert f"Σ(10, 11) = {SIGMA[10, 11]:.0f}," in said("reject")


def test_only_the_half_test_rejects_the_second_bad_start():
    run = run_scenario(BAD_STARTS, 60)
    attempt = run.trace.attempts[1]
    column = attempt.find(ColumnEstimated).column
    assert attempt.pair == (3, 4) and np.count_nonzero(A[3] * A[4]) == 2
    assert column == pytest.approx(-np.sqrt(2.5) * A[:, 1])
    block = tuple(np.transpose(list(itertools.combinations(np.flatnonzero(column), 2))))
    left = SIGMA - np.outer(column, column)
    before, after = (np.count_nonzero(matrix[block].round(9)) for matrix in (SIGMA, left))
    assert f"Σ(3, 4), â is too large: {after} of {before} entries stay" in said("test")
    assert run.trace[cursor("test")] == Rejected("not_halved")
    assert run_scenario(replace(BAD_STARTS, test="sparser"), 60).trace.attempts[1].accepted


def test_doubling_the_cone_catches_points_of_the_line_that_it_missed():
    run = run_scenario(SAMPLED, 60)
    slope = run.trace.attempts[0].find(SetChosen).slope
    slopes = run.trace.covariance[4] / run.trace.covariance[7]
    K = attempt_context(run, 0).K
    widths = np.abs(np.log(slopes[K] / slope)) / SAMPLED.epsilon
    cone, doubled = (K[widths < most].tolist() for most in (1, 2))
    assert set(cone) < set(doubled) and doubled == L
    # Being off centre is to blame: a cone of the same width round the true line holds them all.
    assert np.abs(np.log(slopes[L] / (A[4, 1] / A[7, 1]))).max() < SAMPLED.epsilon
    assert f"{len(doubled)} points, not {len(cone)}" in said("double")


def test_the_cone_misses_points_of_the_line_on_many_seeds():
    caught = 0
    for seed in range(100):
        chosen = run_scenario(replace(SAMPLED, seed=seed), 60).trace.attempts[0].find(SetChosen)
        caught += bool((set(chosen.L) - set(chosen.winners)) & set(L))
    assert caught >= 40


def test_the_sample_blurs_the_line_and_one_cone_is_fullest():
    run = run_scenario(SAMPLED, 60)
    sample, K = run.trace.covariance, attempt_context(run, 0).K
    slopes = sample[4] / sample[7]
    assert sample.all() and len(set(slopes[L].round(4))) == len(L)
    assert slopes[L].max() > 1.5 * slopes[L].min()
    sectors = np.floor(np.log(slopes[K]) / SAMPLED.epsilon)
    *_, second, best = sorted(np.isin(sectors, [m - 1, m]).sum() for m in range(-20, 20))
    assert second < best
    assert f"{best} votes" in said("cone")
    assert "200 noisy samples" in said("noise")


def test_more_samples_shrink_the_blur():
    def blur(n, seed):
        sample = replace(SAMPLED, n=n, seed=seed).problem().covariance
        return np.std([sample[4, k] / sample[7, k] for k in L if k != 7])

    assert all(blur(10**5, seed) < blur(SAMPLED.n, seed) / 3 for seed in range(30))


def test_the_suggestion_ends_the_tour_and_more_sources_make_blocks_collide():
    def contaminated_share(s, seed):
        shared = shared_sources(replace(OPENING, s=s, seed=seed).true_mixing() != 0)
        pairs = shared[np.triu_indices(OPENING.r, 1)]
        return (pairs > 1).sum() / (pairs > 0).sum()

    assert said("end").endswith(suggestion())
    for seed in (OPENING.seed, *range(30)):
        assert contaminated_share(20, seed) > contaminated_share(OPENING.s, seed) + 0.1


def test_more_sources_break_the_opening_scene():
    assert run_scenario(OPENING, 60).succeeded
    assert not any(run_scenario(replace(OPENING, s=s), 60).succeeded for s in (20, 40))


@pytest.mark.parametrize(
    ("term", "shown_in"),
    {
        "Σ": "covariance",
        "Gaussian": "clouds",
        "sparse": "sparse",
        "blocks?": "blocks",
        "clean|contaminated": "sum",
        "K|L": "vote",
        "copies": "copies",
        "median": "median",
        "ã": "scale",
        "â": "scale",
        "Â": "subtract",
        "deflation": "repeat",
        "rejected|attempt": "reject",
        "half test": "test",
        "samples": "noise",
        "c|cone": "cone",
        "double": "double",
        "ε|n": "samples",
    }.items(),
)
def test_no_term_comes_before_the_step_that_shows_it(term, shown_in):
    names = [step["name"] for step in tour_record()["scenes"]]
    assert next(name for name in names if re.search(rf"\b({term})\b", said(name))) == shown_in
