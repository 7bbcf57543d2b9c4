"""The 20-minute demo, played by clicker. Each scene's claim is checked on that scene's own seed."""

import re

import numpy as np
from playwright.sync_api import expect

from sgica.features.lessons.tour import tour_record
from sgica.runs.link import link_from
from sgica.runs.run import run_scenario
from sgica.talks.file import demo, place_of
from sgica.theory.alignment import alignments
from sgica.theory.overlap import density, overlaps, shared_sources
from tests.browser.harness import slider, stage, stop_of, workbench

ATTEMPTS = "root => root.stage.run.recording.attempts.map(({ outcome }) => outcome)"
ATTEMPT = "({ stage: { facts } }) => [facts.attempt.outcome, ...facts.attempt.test]"
SPREAD_OF_SLOPES = """({ stage: { facts: { attempt, matrix } } }) => {
    const slopes = [...attempt.L].map((k) => matrix.at(attempt.i2, k) / matrix.at(attempt.i1, k));
    return Math.max(...slopes) / Math.min(...slopes) - 1;
}"""


def brought_back(page):
    """How many pictures our method and FastICA recover, by the correlations under them."""
    labels = (page.locator(f".sgica-unmix .{name} .label") for name in ("ours", "fastica"))
    return [sum(float(text) >= 0.95 for text in each.all_inner_texts()) for each in labels]


def run_on_stage(page):
    return run_scenario(link_from(stage(page).get_attribute("data-shown")).scenario, 60)


def plain_pictures(page):
    expect(page.locator(".sgica-unmix")).to_have_attribute("data-drawn", "pictures,0,0")
    expect(page.locator(".sgica-unmix")).to_contain_text("of the 40 sensors")
    assert brought_back(page) == [4, 4]


def gaussian_pictures(page):
    expect(page.locator(".sgica-unmix")).to_have_attribute("data-drawn", "pictures,1,0")
    assert brought_back(page) == [4, 0]


def bad_pair(page):
    assert stage(page).evaluate(ATTEMPT) == ["wrong", 36, 35]


def both_kinds_of_entry(page):
    shared = np.triu(shared_sources(run_on_stage(page).truth.mixing != 0), 1)
    assert (shared == 1).any() and (shared > 1).any()
    expect(page.get_by_role("button", name="Pull apart")).to_be_visible()


def blurred_line(page):
    epsilon = "({ stage }) => stage.facts.choice.epsilon"
    before = stage(page).evaluate(epsilon)
    assert stage(page).evaluate(SPREAD_OF_SLOPES) > 0.01
    page.locator('[data-ahead="done"]').wait_for()
    page.mouse.click(*stop_of(slider(page, "n"), int(slider(page, "n").input_value()) + 1))
    expect(stage(page)).not_to_have_attribute("data-shown", re.compile("n=100000&"))
    assert 0 < stage(page).evaluate(epsilon) < before


def whole_run(page):
    assert sorted(stage(page).evaluate(ATTEMPTS)) == ["accepted"] * 3 + ["rejected"]
    page.keyboard.press("Space")
    expect(stage(page)).not_to_have_attribute("data-step", "0")


def home(page):
    workbench(page)
    verdict = page.locator(".sgica-verdict")
    expect(verdict).to_have_attribute("data-level", "success")
    slider(page, "s").click()
    slider(page, "s").press("End")
    expect(verdict).to_have_attribute("data-level", "failure")


def gap(page):
    A = run_on_stage(page).truth.mixing
    assert overlaps(A).holds(alignments(A, [0]).clean.h[0]).all()
    assert stage(page).evaluate(ATTEMPT) == ["wrong", 820, 819]


def half_test(page):
    assert stage(page).evaluate(ATTEMPT) == ["rejected", 820, 819]
    assert run_on_stage(page).succeeded


def columns_found(method, shape, found, of, least_density=0):
    def check(page):
        run = run_on_stage(page)
        score, A = run.truth.score, run.truth.mixing
        assert (run.result.method, A.shape) == (method, shape)
        assert (score.found.sum(), score.identifiable.sum()) == (found, of)
        assert density(A @ A.T != 0) > least_density
        expect(stage(page)).to_have_attribute("data-step", str(len(run.trace) - 1))

    return check


# By how each scene's text begins. The tour's own words are checked in its tests, on the same runs.
CLAIMS = {
    "Four pictures are mixed": plain_pictures,
    "Give them Gaussian": gaussian_pictures,
    "A contaminated entry": bad_pair,
    "Now a random A": both_kinds_of_entry,
    "With samples": blurred_line,
    "Press Space": whole_run,
    "Here the method": home,
    "This A meets": gap,
    "The half test": half_test,
    "With 100 sources": columns_found("paper", (80, 100), 0, 99),
    "The refined method": columns_found("refined", (80, 100), 99, 99),
    "The open problem": columns_found("rotation", (60, 12), 12, 12, least_density=0.95),
}


def test_the_demo_is_one_click_from_lessons_and_each_scene_shows_what_it_says(page, address):
    tour = {scene["name"]: re.sub("<.*?>", "", scene["text"]) for scene in tour_record()["scenes"]}
    page.emulate_media(reduced_motion="reduce")
    page.goto(f"{address}/lessons")
    page.get_by_role("button", name="20-minute demo").click()
    expect(page.get_by_role("heading", name=demo().title)).to_be_visible()
    page.get_by_role("button", name="Present").click()
    for scene in demo().scenes:
        words = scene.text or tour[place_of(scene.link).link.view.tour]
        expect(page.locator(".presenting [data-caption]")).to_have_text(words, timeout=60_000)
        page.locator(".player-exhibit").wait_for(timeout=60_000)
        if scene.text:
            (check,) = (check for start, check in CLAIMS.items() if scene.text.startswith(start))
            check(page)
        else:
            stage(page)
        page.keyboard.press("PageDown")
