"""The static site, built from the wheel with no Streamlit, in a subfolder and from file://."""

import io
import os
import re
import subprocess
import sys
from functools import cache, partial
from urllib.parse import parse_qsl

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from sgica.features.lessons.catalogue import lessons
from sgica.features.verdict.text import verdict
from sgica.runs.link import link_from
from sgica.runs.run import run_scenario
from sgica.runs.scenario import OPENING
from tests.browser.axe import violations
from tests.browser.harness import chart, stage, static_host, unpack_wheel, workbench
from tests.browser.walk import SiteWalk

OWN = "r=30&s=3&theta=0.3&n=100&seed=1"
LINKS = [f"http://localhost:8501/deflation?{OWN}&step=3", "r=400&s=2&theta=0.05&truth=0"]
TALK = f"""format = "sgica-talk"
version = 1
title = "Week 7"
scene = [{{ link = "cones?{OWN}", text = "<i>Look</i>" }}, {{ link = "home?{OWN}" }}]
"""
PAGES = [
    "index",
    "tour",
    "demo",
    "talk-1",
    "unmix",
    "frontier",
    "exponents",
    "run-1",
    "run-2",
    "covariance",
    "cones",
    "l_sets",
    "deflation",
]
PAGES += [f"lesson-{number}" for number in range(1, len(lessons()) + 1)]

# The real command, on fewer seeds, a smaller sweep and a shorter demo.
# benchmarks/site.py builds it in full.
QUICK_BUILD = """
import sys
from dataclasses import replace
sys.modules["streamlit"] = None
from sgica.cli import main
from sgica.features.sweeps import site as frontier
from sgica.features.sweeps.ready_made import READY_MADE
from sgica.features.stage import prefetch
from sgica.features.workbench import site as bench
from sgica.export import site
from sgica.talks.file import Talk, demo
site.demo = lambda: Talk(demo().title, demo().scenes[2:4])
assert "wheel" in bench.__file__
prefetch.CURVE_SEEDS = frontier.MAX_WORKERS = 1
bench.FRAME_EXPERIMENT_SECONDS, bench.FRAMES_SECONDS, bench.EXPERIMENT_SECONDS = 0.03, 0.2, 0.3
full = READY_MADE["frontier"]
small = replace(full.sweep_text, vary=["s=3,6", "theta=0.2,0.4"], seeds=1)
READY_MADE["frontier"] = full._replace(sweep_text=small)
main()
"""

DRAWN = "[data-ready].sgica-stage, [data-drawn], [data-shown]"

run_of = cache(partial(run_scenario, time_limit=60))


@pytest.fixture(scope="module")
def folder(browser, tmp_path_factory):
    wheel, folder = (
        tmp_path_factory.mktemp("wheel"),
        tmp_path_factory.mktemp("www") / "a course/ica",
    )
    unpack_wheel(wheel)
    links = [f"--link={link}" for link in LINKS]
    (wheel / "talk.toml").write_text(TALK)
    done = subprocess.run(
        [sys.executable, "-c", QUICK_BUILD, "site", folder, *links, "--talk=talk.toml"],
        cwd=wheel,
        env=os.environ | {"PYTHONPATH": str(wheel)},
        capture_output=True,
        encoding="utf-8",
    )
    assert done.returncode == 0, done.stderr
    assert "100%|" in done.stderr
    return folder


@pytest.fixture(scope="module")
def hosted(folder):
    with static_host(folder.parents[1]) as address:
        yield f"{address}/a%20course/ica"


@pytest.fixture
def site(request, page, folder, hosted):
    """Its address. Every request must be answered, and from within the site's own folder."""
    base = folder.as_uri() if getattr(request, "param", None) == "file" else hosted
    asked, failed = [], []
    page.on("request", lambda request: asked.append(request.url))
    page.on("response", lambda response: response.status >= 400 and failed.append(response.url))
    page.on("console", lambda message: message.type == "error" and failed.append(message.text))
    yield base
    assert [url for url in asked if not url.startswith((f"{base}/", "data:", "blob:"))] == []
    assert failed == []


def shown(page):
    return link_from(workbench(page).get_attribute("data-shown")).scenario


def slide_to(page, name, key):
    page.locator(f'input[type="range"][data-slider="{name}"]').press(key)


def brightness(page):
    return np.asarray(Image.open(io.BytesIO(page.screenshot())).convert("L")).mean()


@pytest.mark.parametrize("site", ["subfolder", "file"], indirect=True)
def test_a_visitor_walks_through_every_kind_of_page(page, site):
    def follow(name):
        page.get_by_role("link", name=name, exact=True).click()

    page.goto(f"{site}/index.html")
    assert shown(page) == OPENING
    follow("Cones")
    stage(page).get_by_role("button", name="Worked example").click()
    expect(stage(page)).to_have_attribute("data-l", "5,6,7,8,9,10,11")
    page.locator('[data-slider="epsilon"]').press("End")
    expect(stage(page)).to_have_attribute("data-l", "3,4,5,6,7,8,9,10,11")
    follow("L sets")
    expect(page).to_have_url(re.compile("l_sets"))
    page.reload()
    expect(stage(page)).to_have_attribute("data-stage", "l_sets")
    expect(stage(page)).to_have_attribute("data-l", "5,6,7,8,9,10,11")
    follow("Unmix")
    expect(page.locator(".sgica-unmix .ours canvas")).to_have_count(OPENING.s)
    follow("Lessons")
    page.get_by_role("button", name="Noise").click()
    page.keyboard.press("ArrowRight")
    expect(page).to_have_url(re.compile("tour.html#tour=cone"))
    page.reload()
    stage(page)
    page.get_by_role("button", name="Show me").click()
    expect(page.locator("[data-caption]")).to_contain_text("the method picks this cone too")
    follow(f"{len(lessons()) - 1}. {lessons()[-2].title}")
    page.get_by_role("button", name="Try it").click()
    page.get_by_role("button", name="Next lesson").click()
    expect(page).to_have_url(re.compile("lesson-9"))
    expect(stage(page)).to_have_attribute("data-stage", "deflation")
    page.get_by_label("Scene").press("End")
    follow("Sweep the frontiers")
    expect(chart(page, "frontier")).to_contain_text("Rotation")
    expect(page.get_by_role("status")).to_contain_text("12 runs")
    expect(page.get_by_role("status")).to_contain_text("s = 3 and 6, each at θ = 0.2 and 0.4")
    follow("Talks")
    expect(page.locator("[data-caption]")).to_have_text("<i>Look</i>")
    page.keyboard.press("ArrowRight")
    assert shown(page) == link_from(OWN).scenario
    follow("Runs")
    assert shown(page) == link_from(OWN).scenario
    expect(stage(page)).to_have_attribute("data-step", "3")
    expect(page.locator("#bench .causes")).to_contain_text("Each change was run")
    expect(page.locator("footer")).to_contain_text("get the full app")


def test_an_impatient_visitor_walks_through_the_site(page, site):
    SiteWalk(page, site).take()


def test_a_second_slider_puts_the_first_back_and_the_address_follows(page, site):
    page.goto(f"{site}/")
    workbench(page)
    slide_to(page, "s", "End")
    assert (shown(page).s, shown(page).n) == (20, OPENING.n)
    slide_to(page, "n", "Home")
    scenario = shown(page)
    assert (scenario.s, scenario.n) == (OPENING.s, 30)
    expect(page.locator('[data-name="s"] output')).to_have_text(str(OPENING.s))
    expect(page.locator("#bench .words")).to_contain_text(verdict(run_of(scenario))["headline"])
    expect(page.locator("#bench .causes")).to_contain_text("Each change was run")
    assert page.url == f"{site}/#n=30"
    page.reload()
    assert shown(page) == scenario
    page.goto(f"{site}/#n=banana")
    expect(workbench(page)).to_have_attribute("data-shown", re.compile(f"n={OPENING.n}&"))


@pytest.mark.parametrize("name", ["index", "run-1", "run-2"])
def test_no_control_waits_for_python(page, site, name):
    page.goto(f"{site}/{name}.html")
    page.locator('#bench [data-ahead="done"]').wait_for()
    sliders = page.locator("#bench [data-slider]").all()
    assert sliders
    for slider in sliders:
        expect(slider).to_have_attribute("data-ready", re.compile("^11+$"))
    expect(page.locator("#bench :is(button, select, input[type=text]):visible")).to_have_count(0)
    assert (page.locator("#bench .curve .tried").count() > 0) == (name == "index")


def test_a_run_whose_truth_is_hidden_keeps_it_hidden(page, site):
    page.goto(f"{site}/run-2.html")
    expect(workbench(page).locator("canvas:visible")).to_have_count(2)
    expect(page.locator("#bench .words")).to_contain_text("Returned")
    expect(stage(page)).not_to_contain_text(re.compile(r"In truth|[Ss]ource \d"))


def test_the_address_holds_lesson_1s_angle_until_a_setting_turns_it(page, site):
    page.goto(f"{site}/lesson-1.html#turn=20")
    expect(page.locator("[data-readout]")).to_contain_text("At 20°")
    slide_to(page, "turn", "ArrowRight")
    expect(page).to_have_url(re.compile("turn=21"))
    page.get_by_role("button", name="45°").click()
    expect(page.locator("[data-readout]")).to_contain_text("At 45°")
    page.goto(f"{site}/lesson-1.html#step=3")
    expect(page.locator('[data-embed="scene"]')).to_have_attribute("data-step", "3")


def test_a_link_names_a_lesson_and_a_step(page, site):
    page.goto(f"{site}/lesson-5.html#dial=1&step=12")
    expect(page.get_by_role("button", name="Contaminated", pressed=True)).to_be_visible()
    expect(stage(page)).to_have_attribute("data-step", "12")
    expect(stage(page)).to_be_in_viewport(ratio=0.9)
    page.keyboard.press("ArrowDown")
    expect(page).to_have_url(re.compile("lesson-5.html#.*dial=1&.*step=13"))
    page.goto(f"{site}/lesson-5.html#dial=1&guess=1")
    expect(page.locator("[data-caption]")).to_contain_text("Yes. This â is")

    first = run_of(lessons()[4].link_at(0).scenario)
    page.goto(f"{site}/lesson-5.html#dial=banana&step=999999")
    expect(stage(page)).to_have_attribute("data-step", str(len(first.trace) - 1))


def test_space_scrolls_the_page_until_the_stage_is_in_view(page, site):
    page.goto(f"{site}/run-2.html")
    play = stage(page).locator('[data-part="play"]')
    page.keyboard.press("Space")
    expect(play).to_have_text("Play")
    expect(stage(page)).to_be_in_viewport(ratio=0.7)
    page.keyboard.press("Space")
    expect(play).to_have_text("Pause")


def test_the_address_holds_unmixs_switches_and_stage(page, site):
    page.goto(f"{site}/unmix.html#medium=sounds&stage=2")
    unmix = page.locator(".sgica-unmix")
    expect(unmix).to_have_attribute("data-drawn", "sounds,1,0")
    page.get_by_label("Gaussian sources").uncheck()
    page.keyboard.press("ArrowRight")
    state = dict(parse_qsl(page.url.partition("#")[2]))
    assert state == {"medium": "sounds", "gaussian": "0", "stage": "3"}
    page.reload()
    expect(unmix).to_have_attribute("data-drawn", "sounds,0,0")
    expect(unmix).to_have_attribute("data-stage", "3")


def test_every_page_fits_a_phone_and_leads_only_to_pages_that_exist(page, site, folder):
    assert sorted(file.stem for file in folder.glob("*.html")) == sorted(PAGES)
    page.set_viewport_size({"width": 360, "height": 640})
    targets = set()
    for name in PAGES:
        page.goto(f"{site}/{name}.html")
        page.locator(DRAWN).filter(visible=True).first.wait_for()
        assert page.evaluate("document.documentElement.scrollWidth") == 360, name
        # Formulas are plain Unicode. One in TeX would need a renderer that the site has not.
        assert not re.search(r"[$\\]|\*\*", page.locator("main").inner_text()), name
        targets |= {*page.locator("a:not(footer *)").evaluate_all("all => all.map(a => a.href)")}
    assert targets == {f"{site}/{name}.html" for name in PAGES}


def test_no_kind_of_page_breaks_a_rule_of_accessibility(page, site):
    found = {}
    for name in PAGES:
        if not re.fullmatch(r"(lesson|run)-[2346-9]", name):
            page.goto(f"{site}/{name}.html")
            page.locator(DRAWN).filter(visible=True).first.wait_for()
            for scheme in ("dark", "light"):
                page.emulate_media(color_scheme=scheme, reduced_motion="reduce")
                expect(page.locator("html")).to_have_attribute("data-theme", scheme)
                found[name, scheme] = violations(page)
    assert {name: rules for name, rules in found.items() if rules} == {}


def test_the_frontiers_are_sketched_before_plotly_has_come(page, site):
    page.route("**/plotly.min.js", lambda _: None)  # The request stays unanswered.
    page.goto(f"{site}/frontier.html", wait_until="domcontentloaded")
    sketch = page.locator(".sketch")
    expect(sketch).to_contain_text("s, sources")
    assert sketch.locator("polyline, .mark").count() > 0
    page.unroute("**/plotly.min.js")
    page.reload()
    chart(page, "frontier")
    expect(sketch).to_have_count(0)


def test_the_theme_is_the_systems_until_another_is_chosen(page, site):
    page.emulate_media(color_scheme="dark")
    page.goto(f"{site}/frontier.html")
    label = chart(page, "frontier").locator(".xtitle")
    expect(label).to_have_css("fill", "rgb(250, 250, 250)")
    assert brightness(page) < 60
    page.get_by_role("button", name="light and dark").click()
    expect(label).to_have_css("fill", "rgb(49, 51, 63)")
    page.get_by_role("link", name="Home").click()
    workbench(page)
    assert brightness(page) > 200
