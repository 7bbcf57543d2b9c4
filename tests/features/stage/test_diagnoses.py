"""What the truth says of each attempt, against the definitions."""

import math
from collections import Counter

import numpy as np
import pytest

import sgica
from sgica import Move, events
from sgica.features.lessons.facts import LessonFacts
from sgica.features.stage import progress
from sgica.features.stage.step_text import step_sentence
from sgica.runs.attempt import attempt_context
from sgica.runs.link import View, link_from
from sgica.runs.scenario import Scenario
from sgica.wording import listing, number, percent
from tests.runs.small_runs import WITH_ATTEMPTS, attempts, relative_error, run_of


def truth_told(run, index):
    sentence = step_sentence(run, run.trace.attempts[index].last_step)
    return sentence[sentence.index("In truth") :]


def diagnosed(*causes):
    """Every such attempt of the runs, with its diagnosis and its sentence."""
    found = [
        (plain, diagnosis, truth_told(plain.run, plain.index))
        for kind in WITH_ATTEMPTS
        for plain in attempts(kind)
        if (diagnosis := plain.run.truth.diagnoses[plain.index]).cause in causes or not causes
    ]
    assert len(found) >= 10
    return [case for case in found if not case[1].second_copy]


def test_a_column_is_as_far_from_the_truth_as_is_said():
    for plain, diagnosis, sentence in diagnosed():
        if plain.column is None:
            assert not diagnosis.right
            assert "â is" not in sentence
            continue
        errors, j = [relative_error(plain.column, a) for a in plain.A.T], diagnosis.source
        assert diagnosis.right == (min(errors) < (1e-6 if plain.run.started.exact else 0.1)), plain
        if j is None:
            assert min(errors) >= 0.5
            assert ("near no column" in sentence) == plain.attempt.accepted
            continue
        assert diagnosis.error == pytest.approx(errors[j], abs=1e-7)
        off = percent(diagnosis.error)
        if diagnosis.right:
            closeness = "exactly" if errors[j] < 1e-6 else f"to within {off}"
            assert sentence == f"In truth â is column {j} of A, {closeness}."
        elif plain.attempt.accepted:
            assert sentence.startswith(f"In truth â is {off} off column {j} of A.")


def test_the_pair_shares_the_sources_that_are_named():
    for plain, diagnosis, sentence in diagnosed():
        held = [j for j in plain.sources if j in plain.held]
        assert (list(diagnosis.shared), list(diagnosis.held)) == (plain.shared, held), plain
        if diagnosis.right:
            continue
        assert ("no source" in sentence) == (diagnosis.cause == "no_source") == (not plain.shared)
        assert ("only source" in sentence) == (len(plain.sources) == len(plain.shared) == 1)
        assert ("the method assumes one" in sentence) == (plain.paper and len(plain.shared) > 1)
        assert (f"{listing(held, most=3)}, already in Â" in sentence) == bool(held)
        if plain.shared:
            plural = "s" if plain.shared[1:] else ""
            assert f"source{plural} {listing(plain.shared)}" in sentence


def test_an_entry_without_a_source_is_split_into_its_two_parts():
    for plain, diagnosis, sentence in diagnosed("no_source"):
        pair = plain.attempt.pair
        sampling = (plain.run.trace.covariance - plain.run.truth.population)[pair]
        parts = {"sampling": sampling, "earlier columns": plain.R[pair] - sampling}
        told = diagnosis.sampling, diagnosis.leftover
        assert told == pytest.approx(tuple(parts.values()), abs=1e-9), plain
        for origin, size in zip(parts, told, strict=True):
            assert (f"{number(size, 2)} from {origin}" in sentence) == (size != 0)
        assert sentence.endswith("Its entry is 0.") == (told == (0, 0))


def test_a_short_source_reaches_just_the_pair():
    for plain, _, sentence in diagnosed("unidentifiable"):
        [j] = plain.shared
        assert set(np.flatnonzero(plain.A[:, j])) == set(plain.attempt.pair)
        assert f"Source {j} reaches just these two rows, so off the diagonal" in sentence


def test_the_points_said_to_be_off_the_line_are_off_it():
    for plain, diagnosis, sentence in diagnosed("wrong_set"):
        [j], size = plain.shared, len(plain.L)
        off = len(set(plain.L) - set(plain.near(plain.A[plain.i2, j] / plain.A[plain.i1, j], 2)))
        assert size > 0
        assert size / 2 <= diagnosis.off_line <= off, plain
        assert diagnosis.off_line == off or not plain.paper
        share = f"{diagnosis.off_line} of the {size} points" if size > 1 else "the one point"
        assert f", but {share} in L" in sentence
        assert ("off that source's line" in sentence) == plain.run.started.exact


def test_spoilt_copies_are_counted_in_the_worst_row():
    for plain, diagnosis, sentence in diagnosed("contaminated_median"):
        [j], row, size = plain.shared, diagnosis.worst_row, len(plain.L)
        a = plain.A[:, j] * np.sign(plain.column @ plain.A[:, j])
        assert row == np.abs(plain.column - a).argmax()

        count = int(plain.spoilt(j)[row].sum())
        assert diagnosis.spoiled == count >= size / 2, plain
        share = f"{count} of the {size} copies" if size > 1 else "the one copy"
        assert f", but {share} in row {row}," in sentence


def test_errors_that_are_named_are_in_the_entries():
    for plain, diagnosis, sentence in diagnosed("perturbed"):
        if not plain.L or diagnosis.source != plain.shared[0]:
            assert "off by" not in sentence
            continue
        sampling = plain.run.trace.covariance - plain.run.truth.population
        leftover = plain.A[:, plain.held] @ plain.A[:, plain.held].T
        leftover -= plain.estimate @ plain.estimate.T
        rows = {plain.i1, plain.i2, diagnosis.worst_row} - {None}
        entries = [(i, k) for i in rows for k in {*plain.L, plain.i1, plain.i2} - {i}]
        for origin, errors, told in [
            ("sampling", sampling, abs(diagnosis.sampling)),
            ("earlier columns", leftover, abs(diagnosis.leftover)),
        ]:
            assert told == pytest.approx(max(abs(errors[entry]) for entry in entries), abs=1e-9), (
                plain
            )
            assert (f"{number(told, 2)} from {origin}" in sentence) == (told > 0)


def test_with_exact_entries_every_failure_of_scip_has_a_count_to_show():
    """The converse of the paper's proof: one source, its line and clean medians give the column."""
    for plain, diagnosis, _ in diagnosed("perturbed"):
        if plain.paper and plain.scenario.n == math.inf and plain.run.started.exact and plain.L:
            assert diagnosis.leftover or diagnosis.source not in plain.shared, plain


def test_an_attempt_is_marked_by_its_end_and_only_the_truth_marks_it_as_not_right():
    seen = Counter()
    for plain, diagnosis, _ in diagnosed():
        blind = progress.ACCEPTED if plain.attempt.accepted else progress.REJECTED
        seeing = progress.WRONG if plain.attempt.accepted and not diagnosis.right else blind
        assert progress.attempt_marks(plain.run.without_truth)[plain.index] == blind
        assert progress.attempt_marks(plain.run)[plain.index] == seeing
        seen[seeing] += 1
    assert len(seen) == 3


@pytest.mark.parametrize(
    ("link", "index", "told"),
    [
        (
            "r=21&s=18&theta=0.15&n=inf&noise=0&seed=7",
            3,
            "In truth the pair shares only source 16",
        ),
        (
            "r=16&s=12&theta=0.24&n=1000&noise=1&seed=71",
            4,
            "In truth the pair shares only source 2.",
        ),
    ],
)
def test_links_that_were_once_told_wrongly(link, index, told):
    run = run_of(link_from(link).scenario)
    assert truth_told(run, index).startswith(told)
    assert ("in L" in truth_told(run, index)) <= (run.truth.diagnoses[index].in_L > 0)


def test_a_short_column_is_found_where_d_is_zero():
    scenario = link_from("r=43&s=4&theta=0.07&n=inf&noise=0&seed=31").scenario
    assert truth_told(run_of(scenario), 2) == "In truth â is column 3 of A, exactly."


def test_clean_ratios_are_the_true_value_and_contaminated_ones_are_not():
    run = run_of(scenario := Scenario(n=math.inf))
    rows = [LessonFacts(scenario, run, View(row=row)).ratios for row in range(60)]
    for ratios in rows:
        assert np.array_equal(~np.isclose(ratios.values, ratios.true_value), ratios.spoiled)
        assert np.median(ratios.values) == pytest.approx(ratios.median)
    assert any(ratios.spoiled.any() for ratios in rows)


def test_without_sensor_noise_the_diagonal_is_clean():
    for noise in (0, 0.01):
        run = run_of(scenario := Scenario(n=10**5, noise=noise, moves=(Move((33, 39)),)))
        context = attempt_context(run, 1)
        [i] = {33, 39} & set(context.L)
        ratios = LessonFacts(scenario, run, View(row=i)).ratios
        assert ratios.spoiled[i == context.L].tolist() == [noise > 0]


def test_a_second_copy_is_not_right():
    a = np.array([1.0, 2, 3, 4, 5])
    trace = sgica.Trace(np.outer(a, a))
    sgica.recover(trace.covariance, math.inf, "paper", on_event=trace.record)
    twice = sgica.Trace(trace.covariance)
    for event in [*trace.events[:-1], *trace.events[1:-2], events.Deflated(1, a, 10)]:
        twice.record(event)
    first, second = sgica.diagnose(twice, a[:, None])
    assert (first.right, second.second_copy, second.wrong_accepted) == (True, True, True)


def test_a_noise_variance_of_the_wrong_length_is_refused():
    with pytest.raises(ValueError, match="noise_variance must be one number or 2"):
        sgica.diagnose(sgica.Trace(np.eye(2)), np.eye(2), noise_variance=[1, 2, 3])
