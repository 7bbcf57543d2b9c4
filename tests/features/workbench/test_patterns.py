"""What each pattern's lesson claims, and that each challenge can be met."""

from dataclasses import replace

import numpy as np
import pytest

from sgica.features.workbench.challenges import CHALLENGES
from sgica.features.workbench.patterns import PATTERNS, PEN, drawn, pattern_of, pen
from sgica.runs.drawn_matrix import drawing
from sgica.runs.link import Link, View
from sgica.runs.run import run_scenario
from sgica.runs.scenario import Scenario
from sgica.theory.overlap import overlap_set, overlaps, shared_sources

BLOCKS, CHAIN, HUB, INSIDE, SAME, EQUAL, FIGURE = (pattern.scenario for pattern in PATTERNS)
SEEDS = 25


def runs(scenario):
    return [run_scenario(replace(scenario, seed=seed), 60) for seed in range(SEEDS)]


def successes(scenario):
    return sum(run.succeeded for run in runs(scenario))


def sharing(scenario):
    shared = shared_sources(scenario.true_mixing() != 0)
    return shared - np.diag(shared.diagonal())


def test_separate_blocks_give_a_column_at_every_attempt():
    assert (np.count_nonzero(BLOCKS.true_mixing(), axis=1) == 1).all()
    assert all(run.succeeded and run.result.attempts == 3 for run in runs(BLOCKS))


def test_the_chain_works_without_the_overlap_condition():
    supports = (CHAIN.true_mixing() != 0).astype(int)
    assert (supports.T @ supports).diagonal(1).tolist() == [2, 2]
    assert not overlaps(CHAIN.true_mixing()).holds(0).all()
    assert successes(CHAIN) == SEEDS


def test_a_hub_contaminates_nothing():
    assert sharing(HUB)[0, 1:].all()
    assert sharing(HUB).max() == 1
    assert successes(HUB) == SEEDS


def test_a_column_inside_another_depends_on_the_order():
    small = np.flatnonzero(INSIDE.true_mixing()[:, 1])
    assert (sharing(INSIDE)[small[:, None], small][np.triu_indices(small.size, 1)] == 2).all()
    assert SEEDS / 2 < successes(INSIDE) < SEEDS


def test_two_columns_on_one_support_are_never_found():
    A = SAME.true_mixing()
    assert np.array_equal(A[:, 0] != 0, A[:, 1] != 0)
    assert all(run.truth.score.found.tolist() == [False, False, True] for run in runs(SAME))


def test_equal_loadings_fail_where_unequal_ones_mostly_work():
    A = EQUAL.true_mixing()
    assert sorted(np.unique(A, axis=0, return_counts=True)[1]) == [5, 5, 8]
    assert successes(EQUAL) == 0
    assert successes(drawn(len(A), *map(np.flatnonzero, A.T))) > SEEDS / 2


def test_the_papers_figure_has_its_overlap_set():
    assert overlap_set(FIGURE.true_mixing(), j=0, i=2).tolist() == [4, 5]
    assert successes(FIGURE) == 0


def test_a_lesson_is_told_only_where_it_holds():
    assert pattern_of(replace(HUB, seed=9)).title == "One hub sensor"
    assert pattern_of(replace(HUB, n=100)) is None
    assert pattern_of(replace(HUB, method="refined")) is None


def test_the_pen_never_repeats_a_size():
    assert len(set(np.abs(PEN))) == len(PEN)


def judged(name, toggled, **changes):
    A = CHALLENGES[name].start.true_mixing()
    for i, j in toggled:
        A[i, j] = 0 if A[i, j] else pen(i, j)
    scenario = replace(CHALLENGES[name].start, **{"mixing": drawing(A)} | changes)
    return CHALLENGES[name].judge(scenario, run_scenario(scenario, 60))


@pytest.mark.parametrize(
    ("name", "solution"),
    [
        ("break", [(15, 0), (16, 0)]),
        ("repair", [(2, 0), (4, 0), (6, 0), (8, 0)]),
        ("fill", [(i, 0) for i in range(6, 18)]),
    ],
)
def test_each_challenge_can_be_met_in_as_few_moves_as_it_says(name, solution):
    assert len(solution) == CHALLENGES[name].par
    assert judged(name, []).state == judged(name, solution[1:]).state == "open"
    assert judged(name, solution).state == "solved"
    assert "equals our best" in judged(name, solution).sentence


@pytest.mark.parametrize(
    ("name", "toggled", "changes", "words"),
    [
        ("break", [(0, 0)], {}, "only be added"),
        ("repair", [(17, 0)], {}, "only be cleared"),
        ("break", [], {"n": 30}, "Only A may change"),
        ("break", [], {"mixing": HUB.mixing}, "must stay 18 × 3"),
        ("repair", [(i, 0) for i in range(10)], {}, "under three nonzeros"),
        ("fill", [], {}, "108 pairs of sensors"),
    ],
)
def test_a_short_cut_solves_nothing(name, toggled, changes, words):
    state, sentence = judged(name, toggled, **changes)
    assert state != "solved"
    assert words in sentence


def test_a_challenge_lasts_as_long_as_a_is_drawn():
    link = Link(BLOCKS, View(challenge="break"))
    assert link.changed(mixing=HUB.mixing)["challenge"] == link.changed(n=9)["challenge"] == "break"
    assert link.changed(**vars(Scenario()))["challenge"] is link.changed(r=9)["challenge"] is None
