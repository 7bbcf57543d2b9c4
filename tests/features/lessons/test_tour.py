"""What the tour says, against plain arithmetic on the worked example."""

import itertools
import re
from dataclasses import replace

import numpy as np
import pytest

from sgica.features.lessons.facts import LessonFacts
from sgica.features.lessons.tour import SAMPLED, tour_record
from sgica.model.turning import rotate
from sgica.runs.attempt import attempt_context
from sgica.runs.link import View, link_from
from sgica.runs.run import run_scenario
from sgica.runs.scenario import OPENING, WORKED_EXAMPLE
from tests.features.lessons.claims import demo_rows

A = WORKED_EXAMPLE.true_mixing()
SIGMA = A @ A.T
L = list(range(5, 12))


def step(name):
    return next(step for step in tour_record()["steps"] if step["name"] == name)


def said(name):
    parts = [step(name)["text"], *step(name)["choices"].values(), *step(name)["replies"].values()]
    return re.sub("<.*?>", "", " ".join(parts))


def test_the_rotation_keeps_sigma_and_loses_the_zeros():
    assert "15 sensors hear a mix of 3" in said("mix")
    for angle in range(1, step("rotate")["angle"] + 1):
        turned = rotate(A, angle)
        assert turned @ turned.T == pytest.approx(SIGMA)
        assert (turned == 0).sum() < (A == 0).sum() / 2


def test_the_line_is_source_1s_and_source_0_moves_the_other_points():
    points = SIGMA[[7, 4]].T
    on_line = [k for k, (x, y) in enumerate(points) if x and x == 2 * y]
    assert on_line == L
    assert (points[L] == np.outer(A[L, 1], A[[7, 4], 1])).all()
    assert all(A[k, 0] for k in range(15) if k not in L and points[k].any())
    assert re.search(r"7 of the points .* source 1, .* \(2, 1\)", said("line"))
    assert "source 0, which row 4 hears" in said("off")
    assert re.search(f"the {points.all(axis=1).sum()} points .* its 7 columns", said("vote"))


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


def test_the_demos_bad_pair_gets_a_wrong_column_in():
    _, query, words = demo_rows()["A bad pair"]
    scenario = link_from(query).scenario
    facts = LessonFacts(scenario, run_scenario(scenario, 60), View())
    assert scenario.mixing == WORKED_EXAMPLE.mixing
    assert facts.context.diagnosis.wrong_accepted
    assert f"from {facts.before} nonzeros to {facts.after}," in words


def test_the_sample_blurs_the_line_and_one_cone_is_fullest():
    run = run_scenario(SAMPLED, 60)
    sample, K = run.trace.covariance, attempt_context(run, 0).K
    slopes = sample[4] / sample[7]
    assert sample.all() and len(set(slopes[L].round(2))) > 5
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


def test_more_sources_break_the_opening_scene():
    assert run_scenario(OPENING, 60).succeeded
    assert not any(run_scenario(replace(OPENING, s=s), 60).succeeded for s in (20, 40))


@pytest.mark.parametrize(
    ("term", "shown_in"),
    {
        "Σ": "covariance",
        "sparse": "sparse",
        "blocks?": "blocks",
        "clean|contaminated": "sum",
        "K|L": "vote",
        "copies": "copies",
        "ã|median": "median",
        "â": "scale",
        "Â": "subtract",
        "samples": "noise",
        "c|cone": "cone",
        "ε|n": "samples",
    }.items(),
)
def test_no_term_comes_before_the_step_that_shows_it(term, shown_in):
    names = [step["name"] for step in tour_record()["steps"]]
    assert next(name for name in names if re.search(rf"\b({term})\b", said(name))) == shown_in
