"""The counts of an attempt against the definitions, and the sentences against the counts."""

import math
from collections import Counter

import numpy as np
import pytest

from sgica import Move, events
from sgica.features.stage.attempt_text import Counts
from sgica.features.stage.step_text import step_sentence
from sgica.runs.scenario import Scenario
from sgica.wording import counted, number
from tests.runs.small_runs import WITH_ATTEMPTS, attempts, least_nonzero, nonzeros, run_of

PAPER = [kind for kind in WITH_ATTEMPTS if kind != "refined"]


def said(plain, kind):
    """The sentence of the attempt's step of this kind, with the truth hidden."""
    told = [plain.attempt.chosen, *plain.attempt.later]
    offset = next(index for index, event in enumerate(told) if isinstance(event, kind))
    return step_sentence(plain.run.without_truth, plain.attempt.first_step + offset)


def block_counts(plain):
    """I, and the nonzeros of I × I before and after."""
    a, c = plain.column, plain.run.started.c
    I = np.flatnonzero((np.abs(np.outer(a, a)) >= c).any(axis=1))
    block = plain.R[np.ix_(I, I)]
    return I, nonzeros(block, c), nonzeros(block - np.outer(a[I], a[I]), c)


@pytest.mark.parametrize("kind", WITH_ATTEMPTS)
def test_the_pair_has_its_value_and_says_who_chose_it(kind):
    for plain in attempts(kind):
        counts, sentence = Counts.of(plain.attempt), said(plain, events.PairChosen)
        assert counts.entry == pytest.approx(plain.R[plain.i1, plain.i2], abs=1e-9), plain
        assert f"({plain.i1}, {plain.i2}), of value {number(counts.entry)}," in sentence
        by_hand = plain.attempt.chosen.attempt < len(plain.scenario.moves)
        assert ("by hand" in sentence) == by_hand
        assert by_hand or plain.nonzero[plain.i1, plain.i2]
        assert ("the method" in sentence) == plain.paper


@pytest.mark.parametrize("kind", WITH_ATTEMPTS)
def test_k_is_counted_by_the_rule_that_its_sentence_states(kind):
    for plain in attempts(kind):
        sentence = said(plain, events.SupportsIntersected)
        assert Counts.of(plain.attempt).in_K == len(plain.K), plain
        assert f" in {counted(len(plain.K), 'column')}" in sentence
        assert ("besides i₁ and i₂" in sentence) == (not plain.paper)
        if "are nonzero" in sentence:
            both = np.flatnonzero((np.abs(plain.R[[plain.i1, plain.i2]]) > 1e-9).all(axis=0))
            assert set(both) - set(plain.attempt.pair) <= set(plain.K), plain
        else:
            assert f"c = {number(plain.run.started.c)}" in sentence


@pytest.mark.parametrize("kind", PAPER)
def test_cones_and_lines_hold_the_points_that_are_said(kind):
    for plain in (plain for plain in attempts(kind) if plain.K):
        ratios = plain.R[plain.i2, plain.K] / plain.R[plain.i1, plain.K]
        if epsilon := plain.run.started.epsilon:
            below = np.floor(np.log(np.abs(ratios)) / epsilon)
            signs = ratios > 0
            bins = Counter(zip([*signs, *signs], [*below, *(below + 1)], strict=True))
        else:
            bins = Counter(tuple(plain.near(ratio)) for ratio in ratios)
        counts, fullest = Counts.of(plain.attempt), max(bins.values())
        assert (counts.candidates, counts.in_best) == (len(bins), fullest), plain
        name = counted(len(bins), "cone" if epsilon else "line")
        assert f"into {name}, and the fullest holds {fullest}." in said(plain, events.ConesCounted)


@pytest.mark.parametrize("kind", WITH_ATTEMPTS)
def test_l_is_the_points_near_the_chosen_slope(kind):
    for plain in (plain for plain in attempts(kind) if plain.K):
        counts, sentence = Counts.of(plain.attempt), said(plain, events.SetChosen)
        winners = len(plain.near(plain.slope))
        assert (counts.winners, counts.in_L) == (winners, len(plain.L)), plain
        share = f"{winners} of the {len(plain.K)} points" if plain.K[1:] else "The one point"
        assert sentence.startswith(f"{share} in K")
        if "cone" in sentence:
            assert f"it holds {len(plain.L)}: this is L" in sentence
        else:
            assert winners == len(plain.L)
        if not plain.paper:
            best = f"best of {len(plain.K)} gets {counted(winners, 'point')}."
            assert said(plain, events.ConesCounted).endswith(best)


@pytest.mark.parametrize("kind", PAPER)
def test_the_scale_is_the_root_that_is_shown(kind):
    for plain in (plain for plain in attempts(kind) if plain.K):
        counts, sentence = Counts.of(plain.attempt), said(plain, events.ColumnEstimated)
        median = np.median(plain.R[plain.i2, plain.L] / plain.R[plain.i1, plain.L])
        assert counts.divisor == pytest.approx(median), plain
        if counts.entry / median > 0:
            assert counts.scale == pytest.approx(math.sqrt(counts.entry / median))
            assert f"t = {number(counts.scale)}." in sentence
        else:
            root = f"√({number(counts.entry)} / {number(counts.divisor)})"
            assert f"{root} is not a positive number" in sentence
            assert "is not positive" in said(plain, events.Rejected)


@pytest.mark.parametrize("kind", PAPER)
def test_the_test_and_its_outcome_follow_the_test_that_ran(kind):
    endings = set()
    for plain in (plain for plain in attempts(kind) if plain.column is not None):
        (I, before, after), half = block_counts(plain), plain.scenario.test == "half"
        counts, sentence = Counts.of(plain.attempt), said(plain, events.ColumnVerified)
        assert (counts.in_I, counts.test) == (I.size, (before, after)), plain
        assert f"{counted(I.size, 'row')}, the set I" in sentence
        assert f"from {before} to {after}." in sentence
        assert ("half test" in sentence) == half
        assert not half or sentence.endswith(f"allows {before // 2}.")
        if sentence.startswith("â reaches"):
            assert I.size == np.count_nonzero(np.abs(plain.column) > 1e-9), plain

        passes = after < before and (not half or after <= before / 2)
        ending = said(plain, events.Deflated | events.Rejected)
        claims = {
            "Accepted:": passes,
            "Accepted by hand, against the test": not passes,
            "would not make I × I sparser": after >= before,
            "would not halve": half and after > before / 2,
            "declined by hand": plain.attempt.chosen.by_hand,
        }
        [claim] = [claim for claim in claims if claim in ending]
        assert claims[claim], plain
        assert plain.attempt.accepted or f"({before} nonzeros before, {after} after)" in ending
        endings.add(claim)
    assert len(endings) == {"half": 3, "by hand": 5}.get(kind, 2)


def test_a_refined_attempt_ends_for_the_reason_that_is_said():
    for plain in attempts("refined"):
        ending, counts = said(plain, events.Deflated | events.Rejected), Counts.of(plain.attempt)
        assert ("K is empty" in ending) == (not plain.K)
        if "holds just one" in ending:
            assert len(plain.L) == 1 < len(plain.K)
        if plain.column is not None:
            rows = f"{np.count_nonzero(plain.column)} rows"
            assert f"keeps the {rows}" in said(plain, events.ColumnEstimated)
            before, after = counts.test
            tested = said(plain, events.ColumnVerified)
            assert tested.startswith(f"â reaches {rows}")
            assert tested.endswith(f"from {number(before)} to {number(after)} nats.")
            assert ending.startswith("Accepted:") == (after < before)


@pytest.mark.parametrize("kind", WITH_ATTEMPTS)
def test_an_accepted_column_leaves_the_nonzeros_that_are_said(kind):
    for plain in (plain for plain in attempts(kind) if plain.attempt.accepted):
        left = nonzeros(plain.R - np.outer(plain.column, plain.column), least_nonzero(plain.run))
        assert f"has {counted(left, 'nonzero')} above" in said(plain, events.Deflated), plain


def test_a_set_c_is_named_though_sigma_is_exact():
    run = run_of(Scenario(n=math.inf, c=0.5, moves=(Move((33, 39)),)))
    assert step_sentence(run, 0).endswith("where nonzero means reaching a size of c = 0.5.")
    assert step_sentence(run, 2).startswith("Both rows reach a size of c = 0.5 in")
