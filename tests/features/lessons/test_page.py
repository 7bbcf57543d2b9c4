"""Each lesson's scenario shows what the lesson claims, and each preset what its name says."""

import re
from functools import cache
from urllib.parse import urlencode

import numpy as np
import pytest

from sgica.features.guarantees.theory_check import check_theory
from sgica.features.lessons.catalogue import lessons, symbol_meanings
from sgica.features.lessons.record import scenes_of
from sgica.runs.link import Link, link_from, write_link
from sgica.runs.presets import PRESETS
from sgica.runs.run import run_scenario
from sgica.theory.overlap import density
from tests.ui.driver import link_value, open_page, player_of

NUMBERS = range(1, len(lessons()) + 1)


@cache
def all_facts(number):
    return lessons()[number - 1].all_facts(lambda scenario: run_scenario(scenario, 60))


@cache
def scenes(number):
    return scenes_of(lessons()[number - 1], all_facts(number))


def words(number):
    """All that a lesson says, at every setting."""
    parts = [part for scene in scenes(number) for part in scene.get("settings", [scene])]
    return re.sub("<.*?>", "", " ".join(part["text"] for part in parts))


def found(run):
    return run.truth.score.found.sum() / run.truth.score.identifiable.sum()


def test_a_rotation_keeps_the_covariance_and_loses_the_sparsity():
    still, _, turned, quarter = all_facts(1)
    assert max(facts.turned.change for facts in all_facts(1)) < 1e-12
    assert np.mean(turned.turned.mixing != 0) > 3 * np.mean(still.turned.mixing != 0)
    assert sorted(abs(quarter.turned.mixing).T.tolist()) == sorted(
        abs(still.truth.mixing).T.tolist()
    )


def test_the_blocks_fill_sigma():
    shares = [density(facts.truth.population != 0) for facts in all_facts(2)]
    assert shares == sorted(shares)
    assert shares[0] < 0.1 < 0.7 < shares[-1]


def test_each_shared_source_draws_a_line():
    only, one, two = all_facts(3)
    assert [len(facts.context.diagnosis.shared) for facts in all_facts(3)] == [1, 1, 2]
    assert set(only.context.K) - set(only.context.L) == set(only.context.attempt.pair)
    assert one.context.L.size < one.context.K.size - 2
    assert one.context.true_column[one.context.L].all()
    x, y = two.context.residual[list(two.context.attempt.pair)][:, two.context.K]
    assert min(np.isclose(y / x, slope).sum() for slope in two.context.true_slopes()) > 15
    assert 0.1 < two.context.diagnosis.error < 1


def test_the_median_holds_until_half_are_contaminated():
    none, few, most = (facts.ratios for facts in all_facts(4))
    assert 0 == none.spoiled.mean() < few.spoiled.mean() < 0.5 < most.spoiled.mean()
    assert few.median == pytest.approx(few.true_value)
    assert few.values.mean() != pytest.approx(few.true_value, rel=0.05)
    assert most.median != pytest.approx(most.true_value, rel=0.2)


def test_one_wrong_column_spoils_the_others():
    clean, contaminated, _ = all_facts(5)
    assert clean.run.succeeded
    assert clean.scenario.problem().mixing.tolist() == contaminated.truth.mixing.tolist()
    assert contaminated.context.diagnosis.cause == "shared_sources"
    assert contaminated.context.diagnosis.wrong_accepted
    assert found(contaminated.run) < 0.5
    errors = contaminated.truth.score.estimate_error
    nearest = contaminated.truth.score.error
    assert (len(errors), sum(nearest < 0.1), sum((nearest >= 0.1) & (nearest <= 0.5))) == (23, 1, 3)
    assert "23 columns: 1 within 10% of a column of A, 3 roughly like one and 19 wrong" in words(5)


def test_at_one_c_a_hundred_times_the_samples_narrow_the_cones_tenfold():
    fewer, _, _, exact, more = all_facts(6)
    assert more.scenario.n == 100 * fewer.scenario.n
    assert (more.c, exact.c) == (fewer.c, "0")  # The stage too shows 0 for an exact Σ.
    assert fewer.run.started.epsilon / more.run.started.epsilon == pytest.approx(10, rel=0.02)
    assert 6 < fewer.typical_slope_error / more.typical_slope_error < 16
    assert set(exact.context.L) & set(more.context.K) <= set(more.context.L)


def test_the_lessons_that_seem_to_contradict_theorem_5_are_outside_it():
    for number in (4, 5):
        assert not all_facts(number)[0].overlaps.holds(0).all()
        assert "overlap condition" in words(number)


def test_overlap_is_the_limit_and_not_the_number_of_sources():
    paper, refined, dense = all_facts(7)
    assert refined.scenario.s > refined.scenario.r
    assert dense.scenario.theta == pytest.approx(3 * refined.scenario.theta)
    assert max(found(paper.run), found(dense.run)) < 0.1
    assert refined.run.succeeded


def test_a_wrong_column_passes_although_the_overlap_condition_holds():
    clean, shared, halved = all_facts(8)
    assert holds_for_every_margin(shared.scenario)
    assert [len(facts.context.diagnosis.shared) for facts in all_facts(8)] == [1, 2, 2]
    assert (shared.h_clean, shared.room_for_h, shared.h_printed) == ("0", "8", "38")
    assert check_theory(shared.scenario).theory.long_enough.all()
    assert shared.context.diagnosis.wrong_accepted
    assert shared.verified.before - shared.verified.after == 1
    assert shared.truth.distance == pytest.approx(4.77, abs=0.005)
    assert max(clean.truth.distance, halved.truth.distance) < 1e-12


def test_only_turning_finds_a_dense_matrix():
    assert [found(facts.run) for facts in all_facts(9)] == [0, 0, 1, 0]
    assert density(all_facts(9)[0].truth.population != 0) > 0.95


def test_the_open_problem_leads_to_its_own_run_and_to_the_frontiers():
    turning, sweep = player_of(open_page("lessons", lesson=9))["scenes"][-1]["ways"]
    link = link_from(urlencode({name: text for name, text in turning["values"].items() if text}))
    assert (link.scenario, link.view.step) == (all_facts(9)[2].scenario, 0)
    assert (sweep["page"], sweep["values"]["sweep"]) == ("experiments", "frontier")


@pytest.mark.parametrize("number", NUMBERS)
def test_a_lesson_defines_every_symbol_that_it_uses(number):
    lesson, known = lessons()[number - 1], symbol_meanings()
    said = re.sub("A (copy|clean|true|sweep)", "", f"{words(number)} {lesson.dial}")
    used = {symbol for symbol in known if re.search(rf"(?<![\w']){symbol}(?![\w\u0304])", said)}
    assert used - {"a"} <= set(lesson.symbols) <= known.keys()


@pytest.mark.parametrize("number", NUMBERS)
def test_a_prediction_is_asked_before_its_picture_shows(number):
    (place,) = (place for place, scene in enumerate(scenes(number)) if "choices" in scene)
    *before, answer = scenes(number)[: place + 2]
    assert answer["link"] not in [scene["link"] for scene in before]


@pytest.mark.parametrize("number", NUMBERS)
def test_a_scene_is_a_few_sentences_with_no_undefined_number(number):
    assert not re.search(r"∞%|\bnan\b|None", words(number))
    assert max(len(scene["text"].split()) for scene in scenes(number)) <= 50


@pytest.mark.parametrize(
    ("query", "lesson", "tour"),
    [
        ({"v": None}, None, "mix"),
        ({"tour": "median", "method": "paper"}, None, "median"),
        ({"lesson": 1, "dial": 2}, 1, None),
        ({"dial": 2}, 1, None),
        ({"dial": 0, "v": None}, 1, None),
        ({"turn": 20}, 1, None),
        (write_link(Link()), 1, None),  # lesson 1 at its first setting, as it was released
    ],
)
def test_a_link_opens_the_tour_unless_it_is_to_a_lesson(query, lesson, tour):
    app = open_page("lessons", **query)
    view = app.session_state["session"].link.view
    assert (view.lesson, view.tour, view.dial) == (lesson, tour, query.get("dial", 0))
    assert ("1. Why ICA fails" in player_of(app)["title"]) == (lesson == 1)
    assert len(app.warning) == 0


def test_an_unknown_step_of_the_tour_is_named():
    app = open_page("lessons", tour="banana")
    assert "banana" in app.warning[0].value
    assert link_value(app, "tour") == "mix"


def holds_for_every_margin(scenario):
    theory = check_theory(scenario).theory
    return all(theory.overlaps.holds(theory.h(h)).all() for h in ("chance", "theorem"))


CLAIMS = {
    "The first example": lambda scenario, run: run.succeeded and run.result.attempts > scenario.s,
    "The worked example": lambda _, run: run.succeeded and run.trace[6].after == 2,
    "Tiny: read the numbers": lambda scenario, run: run.succeeded and scenario.r <= 12,
    "A clean success": lambda scenario, run: (
        run.truth.distance < 1e-9 and run.result.attempts == scenario.s
    ),
    "Too few samples": lambda scenario, run: found(run) < 0.5,
    "Too dense": lambda scenario, run: found(run) < 0.2 and scenario.s * scenario.theta**2 > 1,
    "The sparser test fooled": lambda scenario, run: run.truth.diagnoses[0].wrong_accepted,
    "Overcomplete": lambda scenario, run: run.succeeded and scenario.s > scenario.r,
    "The overlap condition holds": lambda scenario, run: (
        run.succeeded and holds_for_every_margin(scenario)
    ),
}


@pytest.mark.parametrize("name", PRESETS)
def test_a_preset_shows_what_its_name_says(name):
    assert CLAIMS[name](PRESETS[name], run_scenario(PRESETS[name], 60))
