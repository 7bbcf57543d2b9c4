"""Each lesson's scenario shows what the lesson claims, and each preset what its name says."""

import re
from functools import cache

import numpy as np
import pytest

from sgica.features.guarantees.theory_check import check_theory
from sgica.features.lessons.catalogue import lessons, symbol_meanings
from sgica.runs.link import Link, write_link
from sgica.runs.presets import PRESETS
from sgica.runs.run import run_scenario
from sgica.theory.overlap import density
from tests.ui.driver import (
    address,
    checked,
    link_value,
    open_page,
    press,
    prose,
    stage_of,
)

NUMBERS = range(1, len(lessons()) + 1)


@cache
def all_facts(number):
    return lessons()[number - 1].all_facts(lambda scenario: run_scenario(scenario, 60))


def words(number, setting=0):
    return lessons()[number - 1].words(all_facts(number), setting)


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


def test_at_one_c_a_hundred_times_the_samples_narrow_the_cones_tenfold():
    fewer, _, _, exact, more = all_facts(6)
    assert more.scenario.n == 100 * fewer.scenario.n
    assert more.c == fewer.c
    assert fewer.run.started.epsilon / more.run.started.epsilon == pytest.approx(10, rel=0.02)
    assert 6 < fewer.typical_slope_error / more.typical_slope_error < 16
    assert set(exact.context.L) & set(more.context.K) <= set(more.context.L)


def test_the_lessons_that_seem_to_contradict_theorem_5_are_outside_it():
    for number in (4, 5):
        assert not all_facts(number)[0].overlaps.holds(0).all()
        assert "overlap condition" in words(number).answer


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


def test_the_open_problem_leads_to_its_own_run(monkeypatch):
    monkeypatch.setattr("streamlit.switch_page", lambda page: None)
    link = press(open_page("lessons", lesson=9), "Watch it turn").session_state["session"].link
    assert (link.scenario, link.view.step) == (all_facts(9)[2].scenario, 0)


def test_the_open_problem_leads_to_the_frontiers(monkeypatch):
    opened = []
    monkeypatch.setattr("streamlit.switch_page", opened.append)
    app = press(open_page("lessons", lesson=9), "Sweep the frontiers")
    assert opened == ["pages/experiments.py"]
    assert app.session_state["session"].link.view.sweep == "frontier"


@pytest.mark.parametrize("number", NUMBERS)
def test_a_lesson_defines_every_symbol_that_it_uses(number):
    lesson, known = lessons()[number - 1], symbol_meanings()
    said = re.sub("A (copy|clean|true|repair)", "", " ".join([*words(number), lesson.dial]))
    used = {symbol for symbol in known if re.search(rf"(?<![\w']){symbol}(?![\w\u0304])", said)}
    assert used - {"a"} <= set(lesson.symbols) <= known.keys()


@pytest.mark.parametrize("number", NUMBERS)
def test_a_lesson_hides_its_answer_until_a_prediction_is_made(number):
    lesson = lessons()[number - 1]
    app = open_page("lessons", lesson=number)
    assert len(app.success) == len(app.info) == 0
    checked(app.radio(key=f"guess: {lesson.title}").set_value(lesson.choices[lesson.right]).run())
    assert app.success[0].value == f"**Yes.** {words(number).answer}"
    assert link_value(app, "dial") == str(lesson.answer_setting)
    if lesson.view is None:
        return  # its dial is in the browser

    pictures = set()
    for setting in range(len(lesson.settings)):
        checked(app.radio(key="dial").set_value(setting).run())
        shown = stage_of(app)
        assert words(number, setting).caption in prose(app)
        assert shown["view"] == lesson.view
        pictures.add((str(shown["run"]), str(shown["openings"])))
    assert len(pictures) == len(lesson.settings)
    press(app, "Open in the explorer")
    assert app.session_state["session"].link.scenario == all_facts(number)[-1].scenario


@pytest.mark.parametrize("number", NUMBERS)
def test_no_number_in_a_lesson_is_undefined(number):
    lesson = lessons()[number - 1]
    for setting in range(len(lesson.settings)):
        assert not re.search(r"∞%|\bnan\b|None", " ".join(words(number, setting)))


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
    assert ("1. Why ICA fails" in prose(app)) == (lesson == 1)
    assert len(app.warning) == 0


def test_an_unknown_step_of_the_tour_is_named():
    app = open_page("lessons", tour="banana")
    assert "banana" in app.warning[0].value
    assert link_value(app, "tour") == "mix"


def test_the_next_lesson_starts_at_its_first_setting():
    app = press(open_page("lessons", lesson=2, dial=3), "Next lesson")
    assert link_value(app, "lesson") == "3"
    assert "dial" not in address(app)


def test_the_explorer_opens_at_the_angle_that_lesson_1_was_dragged_to():
    app = press(open_page("lessons", lesson=1, dial=1, turn=64), "Open in the explorer")
    assert app.session_state["session"].link.view.angle == 64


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
