import pytest

from sgica.caches import Cache, size_of
from sgica.features.lessons.catalogue import lessons
from sgica.features.stage.panel import LONG_TRACE
from sgica.features.workbench.frame import detailed_frame
from sgica.runs.labels import changed_settings
from sgica.runs.link import Link
from sgica.runs.presets import PRESETS
from sgica.runs.run import run_scenario
from sgica.runs.scenario import OPENING, Scenario
from sgica.solvers.methods import METHODS
from sgica.ui.jobs import PAGES, run_job
from sgica.ui.scheduler import scheduler
from tests.features.stage.reader import shown
from tests.ui.driver import (
    address,
    checked,
    gesture,
    link_value,
    open_page,
    pictures,
    press,
    setting,
    stage_of,
    verdict_of,
    workbench_of,
)

MAIN_FIGURE = {
    "home": "covariance",
    **dict.fromkeys(["covariance", "cones", "l_sets", "deflation"], "stage"),
}


@pytest.fixture(params=["home", "cones"])
def page(request):
    """The four views are one page, so one stands for all where their figures do not matter."""
    return request.param


@pytest.mark.parametrize("page", MAIN_FIGURE)
@pytest.mark.parametrize(("step", "truth"), [(0, 1), (14, 0)])
def test_every_page_draws_at_the_cursor(page, step, truth):
    app = open_page(page, step=step, truth=truth)
    assert MAIN_FIGURE[page] in pictures(app)
    assert len(app.warning) == 0
    assert link_value(app, "step") == str(step)
    if page != "home":
        assert (app.session_state["session"].page, stage_of(app)["embed"]) == (page, "page")
    if not truth:
        assert "truth" not in pictures(app)
        assert "In truth" not in str(pictures(app))
        assert "true slope" not in str(pictures(app))


@pytest.mark.parametrize(
    "query",
    [
        {"r": 2, "s": 1, "theta": 1, "n": "inf", "noise": 0},
        {"r": 3, "s": 4000, "theta": 1, "n": "inf"},
        {"r": 200, "s": 200, "theta": 0.05, "n": "inf", "step": 900},
        {"r": 40, "s": 40, "theta": 1, "n": "inf", "truth": 0},
        {"n": 10**12, "noise": 0, "reorder": 1, "source": 2},
        {"moves": "1,2", "noise": 0, "n": "inf"},
        {"c": 1e-300, "epsilon": 1e-300, "n": 2},
        {"epsilon": 3, "try_c": 1e6, "row": 59},
        {"method": "refined", "step": 5},
        {"method": "refined", "r": 40, "s": 45, "theta": 0.12, "step": 200, "truth": 0},
        {"method": "refined", "r": 2, "s": 1, "theta": 1, "n": "inf", "noise": 0},
    ],
)
def test_extreme_scenarios_show_a_picture(query):
    assert "covariance" in pictures(open_page(**query))
    app = open_page("covariance", **query)
    assert "stage" in pictures(app)
    link = app.session_state["session"].link
    run = run_scenario(link.scenario, 60)
    run = run if link.view.truth else run.without_truth
    views = ("covariance", "cones", "l_sets", "deflation")
    for seen in shown((run, {"view": view, "step": link.view.step}) for view in views):
        assert seen["shapes"]
        assert seen["readout"]


@pytest.mark.parametrize("page", ["home", "covariance", "deflation", "play"])
@pytest.mark.parametrize(
    "query",
    [
        {"method": "auto", "s": 12, "theta": 0.5, "step": 5},
        {"method": "rotation", "theta": 1e-9, "truth": 0},
    ],
)
def test_every_page_opens_on_a_run_of_the_rotation_method(page, query):
    app = open_page(page, **query)
    assert pictures(app) or app.info


@pytest.mark.parametrize(
    ("query", "reason", "explained"),
    [
        ({"theta": 1e-9}, "Raise θ or r", False),
        ({"n": 2}, "no entry off the diagonal reaches", True),
        ({"c": 100, "truth": 0}, "c = 100", False),
    ],
)
def test_a_diagonal_sigma_says_why(query, reason, explained):
    app = open_page("cones", **query)
    assert reason in app.info[0].value
    assert (verdict_of(app) is not None) == explained


def test_the_settings_change_the_run_and_the_link():
    app = open_page("play", moves="33,39")
    gesture(app, r=80, typed=True)
    assert link_value(app, "r") == "80"
    assert "moves" not in address(app)
    assert ["rθ", "20", "nonzeros a column"] in setting(app, "")["rows"]
    gesture(app, n="exact", typed=True)
    assert link_value(app, "n") == "inf"
    assert stage_of(app)["run"]["epsilon"] == 0


def test_a_typed_value_past_the_limit_gets_a_notice():
    app = gesture(open_page("play", level="own"), theta="1,5", typed=True)
    assert "Using theta = 1." in app.warning[0].value
    assert link_value(app, "theta") == "1"


def test_a_bad_link_names_each_parameter_and_the_value_used(page):
    notice = open_page(page, s="many", step=999, source=7).warning[0].value
    assert all(part in notice for part in ("Using s = 5", "Using step = 43", "**source**"))


def test_the_stage_keeps_its_place_when_a_long_run_is_recorded():
    """If it moved, the browser could show two stages for a moment."""
    apps = [open_page("cones", s=s, truth=0) for s in (5, 12)]
    short, long = (len(stage_of(app)["run"]["steps"]["view"]) for app in apps)
    assert short < LONG_TRACE < long
    places = [
        [place for place, child in app.main.children.items() if child.type == "bidi_component"][:3]
        for app in apps
    ]
    assert places[0] == places[1]


def test_a_tried_c_can_be_used_for_the_whole_run():
    app = gesture(open_page("cones", step=4, try_c=1), c=1)
    assert (link_value(app, "c"), stage_of(app)["run"]["c"]) == ("1", 1)
    assert "try_c" not in address(app)


@pytest.mark.parametrize("values", [{"moves": "4,4"}, {"moves": "0,60"}, {"row": "<b>"}])
def test_a_change_that_cannot_be_used_changes_nothing_and_says_so(values):
    app = gesture(open_page("covariance"), **values)
    assert app.session_state["session"].link == Link()
    assert f"**{next(iter(values))}** must be" in app.warning[0].value


def test_changes_are_applied_in_order_and_once():
    app = open_page()
    changes = [{"number": 1, "values": {"s": "4"}}, {"number": 2, "values": {"theta": "0.1"}}]
    for sent in (changes[:1], changes, changes[:1]):
        app.session_state["shell"] = {"changes": sent}
        checked(app.run())
    assert (link_value(app, "s"), link_value(app, "theta")) == ("4", "0.1")


def test_a_setting_that_is_off_its_default_is_named_on_the_menu():
    assert changed_settings(Link(OPENING)) == []
    changed = Link(OPENING).changed(test="half", truth=False, seed=5)
    assert changed_settings(changed) == ["half test", "truth hidden", "seed 5"]
    assert changed_settings(Link(OPENING).changed(s=9), sizes=("r", "s")) == ["s = 9"]


def test_a_new_variant_of_the_papers_method_is_named_on_the_menu(monkeypatch):
    monkeypatch.setitem(METHODS, "variant", METHODS["paper"])
    assert changed_settings(Link(OPENING).changed(method="variant")) == ["variant method"]


def test_resetting_the_settings_keeps_the_sliders_that_are_in_view():
    app = open_page(s=4, method="refined", truth=0, c=0.3)
    gesture(app, **setting(app, "Reset these")["values"])
    link = app.session_state["session"].link
    assert (changed_settings(link), link.scenario.s, link.view.truth) == ([], 4, True)


def test_a_failure_asks_for_experiments_unless_the_truth_is_hidden():
    assert "s%3D12" in verdict_of(open_page("cones", s=12))["stream"]
    assert verdict_of(open_page("cones", s=12, truth=0))["stream"] is None


def test_a_run_that_is_out_of_time_can_be_explored(monkeypatch, page):
    monkeypatch.setattr("sgica.ui.jobs.TIME_BUDGET", 0.3)
    app = open_page(page, r=700, s=700, theta=0.02, n=10**9, seed=77)
    assert "time budget" in app.info[0].value
    assert MAIN_FIGURE[page] in pictures(app)


def test_the_cache_keeps_to_its_budget(monkeypatch):
    cache = Cache(int(2.5 * size_of(run_job(Scenario(), detailed_frame).work())))
    monkeypatch.setitem(scheduler.caches, PAGES, cache)
    for n in range(10**5, 10**5 + 5):
        open_page(n=n)
    assert len(cache.keys()) == 2


def test_a_failure_is_explained_on_every_page(page):
    app = open_page(page, s=12)
    verdict = (
        workbench_of(app)["frame"]["verdict"] if page == "home" else verdict_of(app)["verdict"]
    )
    assert verdict["level"] == "failure"


def test_a_preset_sets_the_whole_scenario():
    app = open_page(c=0.3)
    gesture(app, **setting(app, "Preset")["presets"]["Overcomplete"])
    assert app.session_state["session"].link.scenario == PRESETS["Overcomplete"]
    assert (link_value(app, "method"), link_value(app, "s")) == ("refined", "130")
    assert "c" not in address(app)


def test_sources_that_need_real_samples_limit_n():
    assert "Using n = 1538461" in open_page(sources="sign", n=10**9, r=60, s=5).warning[0].value


def test_visitors_share_runs_and_nothing_else(monkeypatch):
    made = []
    cache, put = scheduler.caches[PAGES], scheduler.caches[PAGES].put
    monkeypatch.setattr(cache, "put", lambda key, *run: made.append(key) or put(key, *run))
    first, second = open_page("cones", seed=4242), open_page("cones", seed=4242)
    assert made == [Scenario(seed=4242)]
    assert link_value(gesture(first, step=9), "step") == "9"
    assert "step" not in address(checked(second.run()))


def test_an_unidentifiable_column_does_not_count_against_an_exact_recovery():
    app = open_page(r=100, s=130, theta=0.08, n="inf", seed=0, method="refined")
    frame = workbench_of(app)["frame"]
    assert frame["verdict"]["headline"] == "Recovered 129 counted columns"
    assert "d(Â, A) = 0.64. Not counted, except in d: 1 column" in frame["verdict"]["detail"]
    assert frame["statuses"].count("uncounted") == 1


@pytest.mark.parametrize(
    ("page", "name", "text", "used"),
    [
        ("lessons", "lesson", "99", f"lesson = {len(lessons())}"),
        ("lessons", "dial", "9", "dial = 3"),
        ("experiments", "design", "s=x|r=9|1|paper", "the default"),
        ("experiments", "sweep", "all", "the default"),
    ],
)
def test_a_page_checks_the_parameters_that_are_its_own(page, name, text, used):
    notice = open_page(page, **{name: text}).warning[0].value
    assert notice.startswith(f"**{name}** must be")
    assert notice.endswith(f"Using {used}.")


def test_a_links_text_stays_text():
    notices = open_page(**{"r": "`![x](y)\n<b>z", "**a**": "1", "v": "2"}).warning[0].value
    assert all(part in notices for part in ("`?![x](y)?<b>z`", "`**a**`", "format v = `2`"))


def test_only_a_new_visit_gets_the_opening_scene():
    assert open_page("cones", v=None).session_state["session"].link.scenario == OPENING
    assert open_page("cones", v=None, step=3).session_state["session"].link.scenario == Scenario()


def test_the_half_test_is_a_switch():
    app = open_page("cones")
    switch = setting(app, "The half test")
    assert stage_of(gesture(app, test=switch["on"]))["run"]["halfTest"]
    assert "test" not in address(gesture(app, test=switch["off"]))


@pytest.mark.parametrize("page", ["cones", "play"])
@pytest.mark.parametrize(
    ("method", "words"), [("rotation", "The rotation"), ("auto", "Auto chose")]
)
def test_a_page_says_what_the_rotation_lacks_and_offers_a_method_that_has_it(page, method, words):
    app = open_page(page, method=method, s=12, theta=0.5)
    assert any(words in info.value and "has no" in info.value for info in app.info)
    app = press(app, "Switch to the paper's method")
    assert link_value(app, "method") == "paper"
    assert stage_of(app)["run"]["method"] == "paper"
